"""The diagram on the screen: its symbols, and what the mouse does to them."""
