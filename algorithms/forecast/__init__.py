"""Forecasting failure counts by month, and testing the forecast on the past."""
