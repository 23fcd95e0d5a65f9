"""The Parts screen."""
