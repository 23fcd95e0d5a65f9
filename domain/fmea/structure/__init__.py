"""The worksheet as a tree: part, function, mode, effects, causes and actions."""
