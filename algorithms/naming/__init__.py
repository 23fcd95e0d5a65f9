"""Reading a part, its position, its problem and what was done from a work order's text."""
