"""What a printed report holds, apart from how it is drawn."""
