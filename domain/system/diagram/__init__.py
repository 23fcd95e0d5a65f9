"""A fault tree as it is drawn, apart from Qt."""
