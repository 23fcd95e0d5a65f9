"""The schedule in the window and in print."""
