"""The small forms that the Schedule panel opens."""
