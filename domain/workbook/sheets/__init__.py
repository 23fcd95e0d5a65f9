"""One table as one sheet: read, written anew, or rewritten around what the user added."""
