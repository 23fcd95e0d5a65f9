"""Opening, saving and recovering the project from the window."""
