"""Reading the spreadsheets that plants have."""
