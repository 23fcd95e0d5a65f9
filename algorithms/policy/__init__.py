"""Choosing maintenance policies and their intervals, and designing a control chart with them."""
