"""The paper's genetic solvers."""
