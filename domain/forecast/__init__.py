"""Failures, downtime and cost to come, tested on the past."""
