"""The window and printing. Private."""
