"""The import wizard, and the rules that assign logbook rows."""
