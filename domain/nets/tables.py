"""The sheets and settings of the stochastic nets."""

from domain.core.columns import MONEY, Column, Setting
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import TableSpec
from domain.system.tables import LONGEST_H, PER_HOUR

IMMEDIATE, EXPONENTIAL, WEIBULL, LOGNORMAL, FIXED, LIFE, REPAIR = DELAYS = (
    "immediate", "exponential", "weibull", "lognormal", "fixed", "life", "repair",
)  # fmt: skip
DELAY_LABELS = ("Immediate", "Exponential", "Weibull", "Lognormal", "Fixed", "Linked life", "Linked repair time")
CREW, SPARE, READY, WAITING, IN_REPAIR = ROLES = ("crew", "spare", "ready", "waiting", "repair")
ROLE_LABELS = ("Free crews", "Spares in stock", "Ready to start", "Failed and waiting", "Under repair")
MOST_TOKENS = 1_000_000

_YEARLY = Column(
    "",
    "",
    unit=f"{MONEY}/year",
    minimum=0,
    maximum=1e12,
    help="For the what-if. If empty, it says what the most is that this may cost.",
)
_NET = Column("", "Net", refers_to="nets", width=18)
_ID = Column("", "Id", required=True, width=22, help="Its name among the places and transitions of its net.")
_UNIT = Column("", "Unit", help="The machine that it belongs to. The what-if copies a unit to make a standby.")
_HELP = "Make or draw a net in the Petri nets panel."


class NetRow(Row):
    net: Cell[str] = cell("Net", required=True, width=26)
    down: Cell[str] = cell(
        "Down when", width=40, help="When the system is down, such as Running < 1, or Failed >= 2 and Buffer = 0."
    )
    stop_cost_h: Cell[float] = cell("Cost of an hour down", f"{MONEY}/h", minimum=0, maximum=1e12)
    crew_cost: Cell[float] = like(_YEARLY, label="One more crew")
    spare_cost: Cell[float] = like(_YEARLY, label="One more spare")
    standby_cost: Cell[float] = like(_YEARLY, label="A standby unit")


class PlaceRow(Row):
    net: Cell[str] = like(_NET)
    id: Cell[str] = like(_ID)
    name: Cell[str] = cell("Name", width=22, help="Shown in place of its id.")
    tokens: Cell[int] = cell("Tokens", minimum=0, maximum=MOST_TOKENS, help="At the start.")
    capacity: Cell[int] = cell("Capacity", minimum=1, maximum=MOST_TOKENS, help="If empty, any number of tokens fits.")
    role: Cell[str] = cell(
        "Stands for", choices=ROLES, choice_labels=ROLE_LABELS, help="For crew use, causes and the what-if."
    )
    unit: Cell[str] = like(_UNIT)
    x: Cell[float] = cell("x", minimum=-1e7, maximum=1e7)
    y: Cell[float] = cell("y", minimum=-1e7, maximum=1e7)


class TransitionRow(Row):
    net: Cell[str] = like(_NET)
    id: Cell[str] = like(_ID)
    name: Cell[str] = like(PlaceRow.name)
    delay: Cell[str] = cell("Delay", choices=DELAYS, choice_labels=DELAY_LABELS, help="If empty, exponential.")
    mean_h: Cell[float] = cell("Mean time", "h", minimum=1e-9, maximum=LONGEST_H)
    rate: Cell[float] = cell(
        "Rate", PER_HOUR, minimum=0, maximum=1e9, help="Of an exponential delay, in place of its mean time."
    )
    shape: Cell[float] = cell(
        "Shape",
        minimum=0.05,
        maximum=1_000,
        help="The Weibull shape, or the standard deviation of a lognormal delay's logarithm.",
    )
    servers: Cell[int] = cell(
        "Servers",
        minimum=0,
        maximum=MOST_TOKENS,
        help="How many tokens it works on at once: 1 if empty, and 0 for all.",
    )
    pace: Cell[str] = cell("Times the tokens in", help="A place whose tokens multiply an exponential rate.")
    weight: Cell[float] = cell(
        "Weight", minimum=0, maximum=1e9, help="Its odds against other immediate transitions; 1 if empty."
    )
    priority: Cell[int] = cell("Priority", minimum=0, maximum=1_000, help="The highest goes first; 1 if empty.")
    asset: Cell[str] = cell("Asset", refers_to="assets", help="Whose life or repair time a linked delay follows.")
    component: Cell[str] = cell("Part")
    mode_id: Cell[str] = cell("Failure mode", refers_to="fmea")
    share: Cell[float] = cell(
        "Share of the rate", minimum=0, maximum=1, percent=True, help="Of a linked life, as for a warm standby."
    )
    unit: Cell[str] = like(_UNIT)
    x: Cell[float] = like(PlaceRow.x)
    y: Cell[float] = like(PlaceRow.y)


class ArcRow(Row):
    net: Cell[str] = like(_NET)
    source: Cell[str] = cell("From", required=True, width=22)
    target: Cell[str] = cell("To", required=True, width=22)
    weight: Cell[int] = cell("Weight", minimum=1, maximum=MOST_TOKENS, help="How many tokens; 1 if empty.")
    inhibits: Cell[bool] = cell("Inhibits", help="Yes bars the transition while the place holds that many tokens.")


NETS = TableSpec.of(NetRow, "nets", "Nets", key="net", help=_HELP)
PLACES = TableSpec.of(PlaceRow, "net_places", "Net places", help=_HELP)
TRANSITIONS = TableSpec.of(TransitionRow, "net_transitions", "Net transitions", help=_HELP)
ARCS = TableSpec.of(ArcRow, "net_arcs", "Net arcs", help=_HELP)
SHEETS: tuple[TableSpec, ...] = (NETS, PLACES, TRANSITIONS, ARCS)

NET = Setting("net", "Net", refers_to="nets", help="The net to analyse; the first if empty.")
