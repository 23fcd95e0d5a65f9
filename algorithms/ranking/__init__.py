"""Risk scores from ratings, and ranks from scores. Factors are always in the order S, O, D."""
