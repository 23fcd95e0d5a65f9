"""What importing adds to the program."""

from domain.core.subject import Subject
from domain.importing.assigning import rule_problems
from domain.importing.command import IMPORT
from domain.importing.observed import OVERLAYS
from domain.importing.rules import RULES

SUBJECT = Subject(tables=(RULES,), commands=(IMPORT,), overlays=OVERLAYS, checks=(rule_problems,))
