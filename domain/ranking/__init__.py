"""The expert panel and the ranking of failure modes."""
