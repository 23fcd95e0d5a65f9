"""What was due, what is overdue, and what is waiting."""
