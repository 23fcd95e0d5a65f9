"""Rows that need no typing: from a type, another project, the library or the logbook."""
