"""The parts of an xlsx file, and its cells as XML."""
