"""Stochastic Petri nets: standby, repair crews and spares."""
