"""The maintenance schedule: one action for each asset at the end of each period, at least cost within limits."""
