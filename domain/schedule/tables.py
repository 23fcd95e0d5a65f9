"""The schedule's sheets."""

from dataclasses import replace

from domain.core.columns import MONEY, Column, Kind
from domain.core.table import TableSpec
from domain.schedule.settings import LIMITS, PERIOD_LIMIT_SETTINGS

ACTIONS = ("inspect", "repair", "replace", "none")  # in the order of algorithms.schedule.problem.Action
ACTION_WORDS = ("Inspect", "Repair", "Replace", "No work")

ASSET = Column("asset", "Asset", refers_to="assets", required=True, width=18)
ACTION = Column("action", "Action", choices=ACTIONS, choice_labels=ACTION_WORDS, required=True)
PERIOD = Column("period", "Period", Kind.INTEGER, minimum=1, width=6, help="It places a job that has no date.")
DUE = Column("due", "Due by", Kind.DATE, help="It places the job, in the period that holds this day.")


def money(name: str, label: str, help: str = "") -> Column:
    return Column(name, label, Kind.NUMBER, MONEY, help=help)


PLAN = TableSpec(
    "plan",
    "Plan",
    (ASSET, PERIOD, ACTION, DUE),
    help="Optimise the schedule to fill this in.",
)

PINS = TableSpec(
    "pins",
    "Pinned jobs",
    (ASSET, PERIOD, ACTION, DUE),
    help="Drag a job on the Gantt, or change or pin it there. The optimiser keeps what is pinned.",
)

DATED_LIMITS = TableSpec(
    "dated_limits",
    "Limits by date",
    (
        Column("first_day", "From", Kind.DATE, required=True),
        Column("last_day", "To", Kind.DATE, help="The row holds in every period that these dates touch."),
        Column("closed", "Closed to work", Kind.BOOLEAN),
        *(
            Column(limit.name, limit.label, limit.kind, limit.unit, 0, limit.maximum, percent=limit.percent, width=11)
            for limit in PERIOD_LIMIT_SETTINGS
        ),
        Column("reason", "Reason", width=28),
    ),
    help="Type a row for dates with other limits, such as holidays or a shutdown. An empty cell keeps the usual limit.",
)

NAMED_PLANS = TableSpec(
    "named_plans",
    "Named plans",
    (
        Column("name", "Plan", required=True, width=22),
        replace(ASSET, required=False),
        PERIOD,
        replace(ACTION, required=False),
        DUE,
        Column("pinned", "Pinned", Kind.BOOLEAN),
    ),
    help="Under Schedule ▸ Compare, keep a plan under a name.",
)

LIMIT_COSTS = TableSpec(
    "limit_costs",
    "What the limits cost",
    (
        Column(
            "limit",
            "Limit",
            choices=tuple(LIMITS),
            choice_labels=tuple(setting.label for setting in LIMITS.values()),
            width=18,
        ),
        Column("periods", "Binds in", width=24),
        Column("easing", "If it allowed", width=32),
        money("estimated_saving", "Estimated saving", "From the limit's dual prices."),
        money("confirmed_saving", "Confirmed saving", "From solving again with the limit eased."),
    ),
    help="After optimising, the limits that cost money are listed here, dearest first.",
)
