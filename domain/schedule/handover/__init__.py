"""What the crew is handed: work lists and calendar files."""
