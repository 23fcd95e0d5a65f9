"""Which column holds what, going by its header and its values."""
