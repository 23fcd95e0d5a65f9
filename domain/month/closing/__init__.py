"""Closing a month with its export."""
