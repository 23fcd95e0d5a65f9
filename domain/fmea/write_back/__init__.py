"""Writing the changes into a copy of the file that an FMEA was imported from."""
