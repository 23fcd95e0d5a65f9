"""The sheets that a crew works from."""
