"""The experts, their scales and their ratings."""
