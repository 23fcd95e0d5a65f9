"""What the monthly round adds to the program."""

from domain.subject import Subject

SUBJECT = Subject()
