"""Reports cut into pages, and sent to a PDF, a printer or the preview."""
