"""The settings and results of the analysis `tree`."""

from dataclasses import replace

from algorithms.system.solving import MAX_NODES, Limits
from domain.core.analysis import Result
from domain.core.columns import LONG_TIME, Column, Kind, Setting
from domain.core.rows import Cell, Row, cell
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
    maximum=1e6,
    scope="tree",
    default=float(Limits.seconds),
    help="A tree that is not solved by then gets bounds.",
)

TARGET = Setting(
    "target_probability",
    "Target mean",
    Kind.NUMBER,
    minimum=1e-12,
    below=1,
    scope="tree",
    help="For tested events: the mean probability that the longest test interval must meet. If empty, the limit "
    "of today's SIL band.",
)
SAMPLES = Setting(
    "samples",
    "Samples",
    Kind.INTEGER,
    minimum=0,
    maximum=100_000,
    scope="tree",
    default=2_000,
    help="How many sets of plausible rates to draw for the percentiles; 0 for none.",
)
PERCENTILES = (5, 50, 95)

SUMMARY = (
    Column("mean_probability", "Mean probability", Kind.NUMBER),
    Column("peak_probability", "Peak probability", Kind.NUMBER),
    Column("sil", "SIL band", Kind.INTEGER),
    Column("longest_test_h", "Longest test interval", Kind.NUMBER, LONG_TIME),
    Column("target_probability", "Target mean", Kind.NUMBER),
    Column("probability", "Top event probability", Kind.NUMBER),
    Column("probability_p5", "5th percentile", Kind.NUMBER),
    Column("probability_p50", "Median", Kind.NUMBER),
    Column("probability_p95", "95th percentile", Kind.NUMBER),
    Column("mean_probability_p5", "Mean, 5th percentile", Kind.NUMBER),
    Column("mean_probability_p50", "Mean, median", Kind.NUMBER),
    Column("mean_probability_p95", "Mean, 95th percentile", Kind.NUMBER),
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


class CutSetRow(Row):
    rank: Cell[int] = cell("Rank", width=5)
    description: Cell[str] = cell("Failures", width=24)
    probability: Cell[float] = cell("Probability")
    share: Cell[float] = cell(
        "Share",
        percent=True,
        width=8,
        help="Its probability over the top event's. Cut sets overlap, so the shares can add up to more than 100 %.",
    )
    order: Cell[int] = cell("Order", width=5, help="How many events must all happen.")
    events: Cell[str] = cell("Events", width=16)
    mean_probability: Cell[float] = cell("Mean probability", help="Over the mission, where any event is tested.")


CUT_SETS = TableSpec.of(
    CutSetRow,
    "cut_sets",
    "Cut sets",
    help="Analyse a fault tree to list the combinations of failures that cause its top event.",
)


class ImportanceRow(Row):
    id: Cell[str] = cell("Event")
    description: Cell[str] = cell("Description", width=26)
    criticality: Cell[float] = cell(
        "Criticality", percent=True, help="How much less likely the top event would be if this event could not happen."
    )
    probability: Cell[float] = cell("Probability")
    fussell_vesely: Cell[float] = cell(
        "Fussell-Vesely",
        percent=True,
        help="The chance that a cut set with this event has failed, over the chance of the top event.",
    )
    birnbaum: Cell[float] = cell(
        "Birnbaum", help="The top event's probability with this event failed, less that with it working."
    )
    raw: Cell[float] = cell("RAW", help="Risk achievement worth: how many times the risk grows if it fails.")
    rrw: Cell[float] = cell(
        "RRW", help="Risk reduction worth: how many times the risk falls if it cannot fail. Empty if no risk is left."
    )
    single_point: Cell[bool] = cell("Single point", help="Whether it causes the top event by itself.")
    mean_probability: Cell[float] = cell("Mean probability", help="Over the mission, where any event is tested.")


IMPORTANCE = TableSpec.of(
    ImportanceRow, "importance", "Importance", key="id", help="Analyse a fault tree to see which part to improve first."
)


def importance_rows(result: Result) -> list[ImportanceRow]:
    return [row for table in result.tables if table.spec is IMPORTANCE for row in table.records]


class IntervalRow(Row):
    id: Cell[str] = cell("Event")
    description: Cell[str] = cell("Description", width=26)
    task: Cell[str] = cell("Task")
    interval_h: Cell[float] = cell("Tested every", LONG_TIME)
    together_h: Cell[float] = cell("Longest", LONG_TIME, help="If all intervals are changed in the same proportion.")
    alone_h: Cell[float] = cell(
        "Longest, alone",
        LONG_TIME,
        help="If the other tests stay as they are. Empty if none meets the target, or if it shares a cause.",
    )


TEST_INTERVALS = TableSpec.of(
    IntervalRow,
    "test_intervals",
    "Test intervals",
    key="id",
    help="Analyse a fault tree with tested events to see how far apart the tests may be.",
)


class CurvePoint(Row):
    time_h: Cell[float] = cell("Time", LONG_TIME)
    probability: Cell[float] = cell("Probability")


CURVE = TableSpec.of(
    CurvePoint,
    "tree_curve",
    "Tree over time",
    help="Analyse a fault tree with tested events to see its top probability over time.",
)


def without_curve(result: Result) -> Result:
    return replace(result, tables=[table for table in result.tables if table.spec is not CURVE])


def headline(result: Result) -> list[Column]:
    """Where there is a mean, the probability at one instant would only mislead."""
    names = [
        "probability",
        "lower_bound",
        "upper_bound",
        "simulated_low",
        "simulated_high",
        "cut_sets",
        "single_points",
    ]
    if result.summary.get("mean_probability") is not None:
        names = ["mean_probability", "peak_probability", "sil", "longest_test_h"]
    return [column for column in SUMMARY if column.name in names]
