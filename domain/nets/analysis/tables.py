"""The settings and results of the analysis `net`."""

from domain.core.columns import LONG_TIME, MONEY, Column, Kind, Setting
from domain.core.rows import Cell, Row, cell
from domain.core.table import TableSpec

AUTOMATIC, SIMULATE = "automatic", "simulate"
METHOD = Setting(
    "method",
    "Method",
    choices=(AUTOMATIC, SIMULATE),
    choice_labels=("Exact where possible", "Always simulate"),
    scope="net",
    default=AUTOMATIC,
)
MOST_MARKINGS = Setting(
    "max_markings",
    "Most markings",
    Kind.INTEGER,
    minimum=1,
    maximum=5_000_000,
    scope="net",
    default=500_000,
    help="A net with more is simulated.",
)
FIRINGS = Setting(
    "firings",
    "Firings to simulate",
    Kind.INTEGER,
    minimum=10_000,
    maximum=10**10,
    scope="net",
    default=4_000_000,
    help="Four times as many halve the margins.",
)
SEED = Setting("seed", "Seed", Kind.INTEGER, minimum=0, maximum=2**32, scope="net", default=0)
WHAT_IF = Setting(
    "what_if",
    "What if",
    Kind.BOOLEAN,
    scope="net",
    default=True,
    help="Also try one more crew, one more spare and a standby unit.",
)

HEADLINE = (
    Column("availability", "Availability", Kind.NUMBER, percent=True),
    Column("stops_per_year", "Stops a year", Kind.NUMBER),
    Column("downtime_h_per_year", "Downtime a year", Kind.NUMBER, "h"),
    Column("first_stop_h", "Mean time to the first stop", Kind.NUMBER, LONG_TIME),
    Column("crew_use", "Crew use", Kind.NUMBER, percent=True),
)
SUMMARY = (
    *HEADLINE,
    Column("unavailability", "Unavailability", Kind.NUMBER),
    Column("availability_low", "Availability, at least", Kind.NUMBER, percent=True),
    Column("availability_high", "Availability, at most", Kind.NUMBER, percent=True),
    Column("stops_per_year_low", "Stops a year, at least", Kind.NUMBER),
    Column("stops_per_year_high", "Stops a year, at most", Kind.NUMBER),
    Column("first_stop_h_low", "First stop, at least", Kind.NUMBER, LONG_TIME),
    Column("first_stop_h_high", "First stop, at most", Kind.NUMBER, LONG_TIME),
    Column("exact", "Exact", Kind.BOOLEAN),
    Column("markings", "Markings", Kind.INTEGER),
    Column("net", "Net"),
)
_HELP = "Analyse a net in the Petri nets panel."


class PlaceFigures(Row):
    place: Cell[str] = cell("Place", width=26)
    name: Cell[str] = cell("Name", width=20)
    mean_tokens: Cell[float] = cell("Mean tokens", help="In the long run. Empty if they keep growing.")
    low: Cell[float] = cell("At least", help="With 95 % confidence, if simulated.")
    high: Cell[float] = cell("At most")
    while_down: Cell[float] = cell("While down", help="The mean number of tokens while the system is down.")


class TransitionFigures(Row):
    transition: Cell[str] = cell("Transition", width=26)
    name: Cell[str] = cell("Name", width=20)
    firings_per_year: Cell[float] = cell("Firings a year")


class CauseRow(Row):
    cause: Cell[str] = cell("Cause", width=30, help="What sets off the stop.")
    downtime_h_per_year: Cell[float] = cell("Downtime a year", "h")
    share: Cell[float] = cell("Share", percent=True)


class OptionRow(Row):
    option: Cell[str] = cell("What if", width=26)
    saving: Cell[float] = cell("Saving", f"{MONEY}/year", decimals=0, help="In downtime; so the most that it may cost.")
    price: Cell[float] = cell("Price", f"{MONEY}/year", decimals=0)
    gain: Cell[float] = cell("Gain", f"{MONEY}/year", decimals=0)
    availability: Cell[float] = cell("Availability", percent=True)
    stops_per_year: Cell[float] = cell("Stops a year")
    downtime_h_per_year: Cell[float] = cell("Downtime a year", "h")
    downtime_cost: Cell[float] = cell("Downtime cost", f"{MONEY}/year", decimals=0)
    margin: Cell[float] = cell(
        "Margin of the saving", f"{MONEY}/year", decimals=0, help="With 95 % confidence, if simulated."
    )


class FaultRow(Row):
    fault: Cell[str] = cell(
        "Fault",
        choices=("timeless", "unbounded", "deadlock"),
        choice_labels=("Time never passes", "Unbounded", "Deadlock"),
    )
    places: Cell[str] = cell("Places", width=24)
    firings: Cell[str] = cell("Firings that lead there", width=40)
    loop: Cell[str] = cell("Then, for ever", width=24)


PLACE_FIGURES = TableSpec.of(PlaceFigures, "places", "Tokens by place", key="place", help=_HELP)
TRANSITION_FIGURES = TableSpec.of(
    TransitionFigures, "transitions", "Firings by transition", key="transition", help=_HELP
)
CAUSES = TableSpec.of(CauseRow, "downtime_causes", "Causes of downtime", key="cause", help=_HELP)
OPTIONS = TableSpec.of(OptionRow, "net_what_if", "Net what-if", key="option", help=_HELP)
FAULTS = TableSpec.of(FaultRow, "net_faults", "Net faults", help=_HELP)
