"""The worksheet itself: a grid with merged cells."""
