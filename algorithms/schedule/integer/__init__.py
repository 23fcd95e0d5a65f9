"""From the priced blend of plans to one whole plan for each asset."""
