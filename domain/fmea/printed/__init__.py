"""The FMEA on paper."""
