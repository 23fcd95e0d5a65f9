"""Triangular fuzzy numbers and Mamdani inference."""
