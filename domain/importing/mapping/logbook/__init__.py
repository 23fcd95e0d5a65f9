"""Mapping a logbook."""
