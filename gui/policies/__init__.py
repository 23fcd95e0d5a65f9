"""The Policies panel."""
