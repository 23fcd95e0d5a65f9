"""Recurring tasks, planned period by period under the trades' hours, with a proven bound."""
