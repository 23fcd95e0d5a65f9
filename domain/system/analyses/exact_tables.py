"""The settings and results of the analysis `tree`."""

from algorithms.system.solving import MAX_NODES, Limits
from domain.core.columns import LONG_TIME, Column, Kind, Setting
from domain.core.table import TableSpec

WITH_CUT_SETS = Setting(
    "cut_sets",
    "Cut sets and importance",
    Kind.BOOLEAN,
    scope="tree",
    default=True,
    help="No gives the probability alone, which is quicker for a very large tree.",
)
SORT_BY = Setting(
    "sort_by",
    "List first",
    choices=("probability", "order"),
    choice_labels=("Most probable", "Fewest events"),
    scope="tree",
    default="probability",
)
LISTED = Setting("listed", "Cut sets to list", Kind.INTEGER, minimum=1, maximum=100_000, scope="tree", default=200)
NODE_LIMIT = Setting(
    "node_limit",
    "Node limit",
    Kind.INTEGER,
    minimum=1_000,
    maximum=8 * MAX_NODES,
    scope="tree",
    default=MAX_NODES,
    help="The room for the decision diagram. The default needs under 2 GB. A tree that does not fit gets bounds.",
)
TIME_LIMIT = Setting(
    "time_limit_s",
    "Time limit",
    Kind.NUMBER,
    "s",
    above=0,
    scope="tree",
    default=float(Limits.seconds),
    help="A tree that is not solved by then gets bounds.",
)

SUMMARY = (
    Column("probability", "Top event probability", Kind.NUMBER),
    Column("lower_bound", "Certain lower bound", Kind.NUMBER),
    Column("upper_bound", "Certain upper bound", Kind.NUMBER),
    Column("simulated_low", "Simulated, at least", Kind.NUMBER),
    Column("simulated_high", "Simulated, at most", Kind.NUMBER),
    Column("cut_sets", "Minimal cut sets", Kind.INTEGER),
    Column("single_points", "Single points of failure", Kind.INTEGER),
    Column("events", "Basic events", Kind.INTEGER),
    Column("mission_h", "Mission time", Kind.NUMBER, LONG_TIME),
    Column("tree", "Tree"),
)

CUT_SETS = TableSpec(
    "cut_sets",
    "Cut sets",
    (
        Column("rank", "Rank", Kind.INTEGER, width=5),
        Column("description", "Failures", width=24),
        Column("probability", "Probability", Kind.NUMBER),
        Column(
            "share",
            "Share",
            Kind.NUMBER,
            percent=True,
            width=8,
            help="Its probability over the top event's. Cut sets overlap, so the shares can add up to more than 100 %.",
        ),
        Column("order", "Order", Kind.INTEGER, width=5, help="How many events must all happen."),
        Column("events", "Events", width=16),
    ),
    help="Analyse a fault tree to list the combinations of failures that cause its top event.",
)

IMPORTANCE = TableSpec(
    "importance",
    "Importance",
    (
        Column("id", "Event"),
        Column("description", "Description", width=26),
        Column(
            "criticality",
            "Criticality",
            Kind.NUMBER,
            percent=True,
            help="How much less likely the top event would be if this event could not happen.",
        ),
        Column("probability", "Probability", Kind.NUMBER),
        Column(
            "fussell_vesely",
            "Fussell-Vesely",
            Kind.NUMBER,
            percent=True,
            help="The chance that a cut set with this event has failed, over the chance of the top event.",
        ),
        Column(
            "birnbaum",
            "Birnbaum",
            Kind.NUMBER,
            help="The top event's probability with this event failed, less that with it working.",
        ),
        Column("raw", "RAW", Kind.NUMBER, help="Risk achievement worth: how many times the risk grows if it fails."),
        Column(
            "rrw",
            "RRW",
            Kind.NUMBER,
            help="Risk reduction worth: how many times the risk falls if it cannot fail. Empty if no risk is left.",
        ),
        Column("single_point", "Single point", Kind.BOOLEAN, help="Whether it causes the top event by itself."),
    ),
    key="id",
    help="Analyse a fault tree to see which part to improve first.",
)
