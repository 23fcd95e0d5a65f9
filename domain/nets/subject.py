"""What stochastic nets add to the program."""

from domain.subject import Subject

SUBJECT = Subject()
