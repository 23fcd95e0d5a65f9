"""Nets made from a short form, so that nobody has to draw one."""
