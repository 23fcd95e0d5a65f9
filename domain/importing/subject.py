"""What importing adds to the program."""

from domain.core.subject import Subject
from domain.importing.rules import RULES

SUBJECT = Subject(tables=(RULES,))
