"""The plant: its assets, its logbook and the project-wide settings."""
