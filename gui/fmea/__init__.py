"""The FMEA panel."""
