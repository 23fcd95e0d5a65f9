"""Nets in and out, in the Petri Net Markup Language as PIPE writes it."""
