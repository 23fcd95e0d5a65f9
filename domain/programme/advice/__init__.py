"""Judging each task and each unguarded part."""
