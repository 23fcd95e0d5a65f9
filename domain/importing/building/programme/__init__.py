"""The tasks of a PM list."""
