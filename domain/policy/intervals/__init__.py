"""Trading cost against unavailability and reliability, by the assets' renewal intervals."""
