"""Working out what the plant does today, from its task list and its logbook."""
