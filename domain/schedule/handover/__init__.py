"""What the crew is handed: work packs, the year planner, work lists and calendar files."""
