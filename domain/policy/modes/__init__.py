"""A policy and a task for each failure mode."""
