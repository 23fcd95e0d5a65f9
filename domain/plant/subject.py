"""What the plant's own data adds to the program."""

from domain.core.settings import NOTES, PROJECT_SETTINGS
from domain.plant.assets import ASSETS
from domain.plant.logbook import LIFE_DATA, LOGBOOK
from domain.plant.meters import METERS, meter_problems
from domain.plant.naming.choices import NAME_CHOICES
from domain.plant.naming.command import NAME_PART
from domain.plant.naming.rule_trials import rule_problems
from domain.plant.naming.rules import RULES
from domain.plant.overlays import OVERLAYS
from domain.plant.parts import PART_LIST
from domain.plant.trades import TRADES
from domain.plant.tree import register_problems
from domain.subject import Subject

SUBJECT = Subject(
    tables=(NOTES, ASSETS, LOGBOOK, LIFE_DATA, PART_LIST, NAME_CHOICES, RULES, METERS, TRADES),
    settings=PROJECT_SETTINGS,
    commands=(NAME_PART,),
    overlays=OVERLAYS,
    checks=(
        register_problems,
        rule_problems,
        meter_problems,
    ),
)
