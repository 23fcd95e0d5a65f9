"""What a plan comes to, in sentences."""
