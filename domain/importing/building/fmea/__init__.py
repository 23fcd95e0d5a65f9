"""FMEA rows."""
