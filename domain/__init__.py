"""The project, its edits, analyses, files and report contents: no Qt. Private."""
