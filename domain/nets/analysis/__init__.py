"""What a net comes to."""
