"""Logbook rows: their times, their kinds and their statuses."""
