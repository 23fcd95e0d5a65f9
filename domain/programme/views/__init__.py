"""The audit as tables, charts and print."""
