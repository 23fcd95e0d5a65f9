"""Designing an X-bar chart together with the preventive maintenance interval."""
