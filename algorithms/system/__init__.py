"""Fault trees: exact probability, cut sets, importance and fuzzy lambda-tau."""
