"""What this subject adds to the program."""

from domain.core.subject import Subject

SUBJECT = Subject()
