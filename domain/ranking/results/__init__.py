"""The ranking as people read it: in the worksheet, in charts and in print."""
