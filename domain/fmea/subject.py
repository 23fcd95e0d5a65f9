"""What the FMEA worksheet adds to the program."""

from domain.core.subject import Subject
from domain.fmea.worksheet import FMEA, PRIORITY_OVERLAY, SCALE_TOP

SUBJECT = Subject(tables=(FMEA,), settings=(SCALE_TOP,), overlays=(PRIORITY_OVERLAY,))
