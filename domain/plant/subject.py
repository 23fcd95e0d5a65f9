"""What the plant's own data adds to the program."""

from domain.core.settings import NOTES, PROJECT_SETTINGS
from domain.plant.assets import ASSETS
from domain.plant.calendar import CALENDAR_SETTINGS, LEAVE, SHUTDOWNS
from domain.plant.logbook import LIFE_DATA, LOGBOOK
from domain.plant.meters import METERS, meter_problems
from domain.plant.parts import PART_LIST
from domain.plant.trades import TRADES
from domain.subject import Subject

SUBJECT = Subject(
    tables=(NOTES, ASSETS, LOGBOOK, LIFE_DATA, PART_LIST, METERS, TRADES, LEAVE, SHUTDOWNS),
    settings=(*PROJECT_SETTINGS, *CALENDAR_SETTINGS),
    checks=(meter_problems,),
)
