"""What importing adds to the program."""

from domain.fmea.observed import OVERLAYS
from domain.importing.command import IMPORT
from domain.plant.naming.rule_trials import rule_problems
from domain.plant.naming.rules import RULES
from domain.subject import Subject

SUBJECT = Subject(tables=(RULES,), commands=(IMPORT,), overlays=OVERLAYS, checks=(rule_problems,))
