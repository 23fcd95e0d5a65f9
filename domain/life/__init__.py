"""Life models fitted from the logbook and from life data."""
