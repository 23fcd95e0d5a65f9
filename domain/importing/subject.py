"""What importing adds to the program."""

from domain.importing.command import IMPORT
from domain.subject import Subject

SUBJECT = Subject(commands=(IMPORT,))
