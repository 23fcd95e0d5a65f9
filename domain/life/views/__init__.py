"""What the window and the reports show of the lives."""
