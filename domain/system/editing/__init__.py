"""Edits of a fault tree."""
