"""The project as one Excel workbook."""
