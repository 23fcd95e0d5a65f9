"""Reading dates, numbers and durations as people and other programs spell them."""
