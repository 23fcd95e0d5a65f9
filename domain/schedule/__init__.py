"""The inspect / repair / replace plan."""
