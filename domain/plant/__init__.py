"""The plant: its assets, parts, logbook, meters, trades and calendar."""
