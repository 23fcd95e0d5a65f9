"""What the Gantt shows, apart from how it is drawn."""
