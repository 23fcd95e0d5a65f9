"""The project as a problem for the solvers."""
