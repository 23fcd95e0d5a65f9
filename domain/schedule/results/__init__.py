"""What a plan comes to, as figures, tables and charts."""
