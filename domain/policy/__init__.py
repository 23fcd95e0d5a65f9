"""Maintenance policies, intervals and control charts."""
