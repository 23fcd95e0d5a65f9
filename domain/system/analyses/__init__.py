"""What a fault tree comes to."""
