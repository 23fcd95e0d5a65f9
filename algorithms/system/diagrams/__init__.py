"""From a fault tree to its binary decision diagrams."""
