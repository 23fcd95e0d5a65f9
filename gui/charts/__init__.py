"""Charts, drawn by one painter in the window, in print and in exported pictures."""
