"""From the logbook and the life data to the law that each item is planned with."""
