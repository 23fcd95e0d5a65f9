"""Prices on the limits, and the lower bound that they prove."""
