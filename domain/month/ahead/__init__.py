"""The year ahead: its spares and its budget."""
