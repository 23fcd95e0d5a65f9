"""The stored plan, its jobs, and the planner's changes to it."""
