"""The Programme step."""
