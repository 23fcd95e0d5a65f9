"""What the forecast adds to the program."""

from domain.forecast.analysis import FORECAST
from domain.subject import Subject

SUBJECT = Subject(tables=FORECAST.stores, analyses=(FORECAST,))
