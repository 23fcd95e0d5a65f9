"""The monthly round: what was done, what is overdue, what it cost and which spares to hold."""
