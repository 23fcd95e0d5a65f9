"""The Schedule panel's tabs and their pages."""
