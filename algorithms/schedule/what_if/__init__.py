"""A plan against its alternatives: other limits, other prices and other futures."""
