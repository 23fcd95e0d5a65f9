"""The Reliability panel."""
