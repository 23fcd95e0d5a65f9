"""Stochastic Petri nets: their markings, exact long-run figures and simulation."""
