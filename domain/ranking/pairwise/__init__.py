"""Weights from pairwise comparisons, and the networks built on them."""
