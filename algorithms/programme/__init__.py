"""Finding recurring jobs, and what a task costs and prevents in the long run."""
