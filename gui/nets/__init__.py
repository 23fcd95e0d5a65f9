"""The editor and the results of stochastic nets."""
