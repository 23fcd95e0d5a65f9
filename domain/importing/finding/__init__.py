"""Finding the table among a file's titles, totals, side tables and other sheets."""
