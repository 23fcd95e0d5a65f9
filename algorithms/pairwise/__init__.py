"""Weights from pairwise judgements: crisp, fuzzy and hesitant comparison, DEMATEL and ANP."""
