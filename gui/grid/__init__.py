"""The spreadsheet-like grid."""
