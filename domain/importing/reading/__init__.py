"""From a file or pasted text to sheets of raw cells. Nothing here knows what a table or a date is."""
