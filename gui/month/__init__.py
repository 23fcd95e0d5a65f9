"""The screens of the monthly round."""
