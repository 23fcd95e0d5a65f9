"""What the expert panel and risk ranking add to the program."""

from domain.core.subject import Subject
from domain.ranking.tables import TABLES

SUBJECT = Subject(tables=TABLES)
