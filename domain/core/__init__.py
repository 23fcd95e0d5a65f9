"""What every subject is built from: tables, the project, edits and analyses."""
