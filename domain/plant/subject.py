"""What the plant's own data adds to the program."""

from domain.core.subject import Subject
from domain.plant.assets import ASSETS
from domain.plant.logbook import LIFE_DATA, LOGBOOK
from domain.plant.settings import NOTES, PROJECT_SETTINGS

SUBJECT = Subject(tables=(NOTES, ASSETS, LOGBOOK, LIFE_DATA), settings=PROJECT_SETTINGS)
