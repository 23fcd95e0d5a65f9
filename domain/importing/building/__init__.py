"""From mapped columns to rows of a Millwright table."""
