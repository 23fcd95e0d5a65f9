"""The fault-tree and Petri-net editor."""
