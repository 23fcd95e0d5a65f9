"""What the schedule adds to the program."""

from domain.core.subject import Subject
from domain.schedule.prices import PRICE_OVERLAY, PRICE_SETTINGS

SUBJECT = Subject(settings=PRICE_SETTINGS, overlays=(PRICE_OVERLAY,))
