"""Which part each logbook row is about."""
