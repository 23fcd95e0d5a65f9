"""Fault trees in and out, in the Open-PSA Model Exchange Format."""
