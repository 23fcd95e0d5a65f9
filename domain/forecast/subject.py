"""What the forecast adds to the program."""

from domain.subject import Subject

SUBJECT = Subject()
