"""The settings and results of the analysis `lambda-tau`."""

from domain.core.columns import LONG_TIME, Column, Kind, Setting
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import TableSpec
from domain.system.tables import PER_HOUR

SPREADS = Setting(
    "spreads",
    "Spreads",
    unit="± %",
    scope="lambda-tau",
    default="15, 25, 60",
    help="How far each failure rate and repair time may be out. Give one or several.",
)
INTERVALS = Setting(
    "intervals",
    "Ranges",
    choices=("true", "arithmetic"),
    choice_labels=("True range", "Interval arithmetic (wider)"),
    scope="lambda-tau",
    default="true",
    help="Interval arithmetic is the method of Gopal and Panchal (2021). It overstates the ranges.",
)

INDICES = (
    Column("failure_rate", "Failure rate", Kind.NUMBER, PER_HOUR),
    Column("repair_time_h", "Repair time", Kind.NUMBER, "h"),
    Column("mtbf_h", "MTBF", Kind.NUMBER, LONG_TIME),
    Column("reliability", "Reliability", Kind.NUMBER, percent=True),
    Column("availability", "Availability", Kind.NUMBER, percent=True),
    Column("expected_failures", "Expected failures", Kind.NUMBER),
)
SUMMARY = (*INDICES, Column("mission_h", "Mission time", Kind.NUMBER, LONG_TIME), Column("tree", "Tree"))

_INDEX = Column(
    "index",
    "Figure",
    choices=tuple(column.name for column in INDICES),
    choice_labels=tuple(column.header() for column in INDICES),
    width=18,
)
_HELP = "Work out a tree's reliability and availability in the System model panel."


class Defuzzified(Row):
    index: Cell[str] = like(_INDEX)
    spread: Cell[float] = cell("Spread", percent=True)
    crisp: Cell[float] = cell("As entered", help="The crisp value, with no spread.")
    defuzzified: Cell[float] = cell("Defuzzified", help="The centre of area of its membership curve.")
    low: Cell[float] = cell("Lowest")
    high: Cell[float] = cell("Highest")


DEFUZZIFIED = TableSpec.of(Defuzzified, "defuzzified", "System figures", help=_HELP)


class Membership(Row):
    index: Cell[str] = like(_INDEX)
    spread: Cell[float] = cell("Spread", percent=True)
    alpha: Cell[float] = cell("Membership")
    low: Cell[float] = cell("Lowest")
    high: Cell[float] = cell("Highest")


MEMBERSHIP = TableSpec.of(Membership, "membership", "System ranges", help=_HELP)
