"""A workbook for each expert to fill in away from the project."""
