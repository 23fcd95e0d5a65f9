"""The Assets, Logbook and project panels."""
