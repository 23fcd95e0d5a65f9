"""The plant's list of recurring tasks."""

from datetime import date

from domain.core.columns import LONG_TIME, MONEY
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import TableSpec
from domain.plant.assets import USAGE_UNITS
from domain.plant.parts import Part
from domain.programme.answers import KIND_OF_POLICY, LONGEST_H, MOST_MONEY, policy_column

KINDS = ("renew", "check", "test", "service")


class TaskRow(Row):
    id: Cell[str] = cell("Id", required=True, width=6)
    mode_id: Cell[str] = cell(
        "Failure mode", refers_to="fmea", width=8, help="The FMEA row that the task guards against."
    )
    asset: Cell[str] = cell("Asset", refers_to="assets", width=14, help="If empty, the asset of the failure mode.")
    text: Cell[str] = cell("Task", width=44)
    policy: Cell[str] = like(policy_column("Policy", KIND_OF_POLICY))
    interval_h: Cell[float] = cell("Interval", LONG_TIME, minimum=1, maximum=LONGEST_H)
    trade: Cell[str] = cell("Trade", width=12, follows=("trades",))
    duration_h: Cell[float] = cell("Duration", "h", minimum=0, maximum=1e5)
    cost: Cell[float] = cell(
        "Cost each time",
        MONEY,
        minimum=0,
        maximum=MOST_MONEY,
        help="Lost production is added only if “Needs a stop” is yes.",
    )
    renews_asset: Cell[bool] = cell(
        "Renews the asset",
        help="Yes if the whole asset is as new afterwards. This interval then governs the asset's renewal, "
        "and the optimiser plans no repair or replacement of it.",
    )
    first_due: Cell[date] = cell("First due", help="If empty, the plan chooses.")
    source: Cell[str] = cell(
        "Set by",
        choices=("policy", "intervals", "chart-design"),
        choice_labels=("Policy", "Interval trade-off", "Control chart"),
        help="That analysis then proposes the task's changes. If empty, the audit does.",
    )
    basis: Cell[str] = cell("Basis", width=44, help="Where the task and its interval came from.")
    component: Cell[str] = cell("Part", width=16)
    kind: Cell[str] = cell("Kind", choices=KINDS, choice_labels=("Renew", "Check", "Test", "Service"))
    interval_usage: Cell[float] = cell(
        "Interval in usage", above=0, maximum=1e12, help="With both intervals, whichever comes first."
    )
    usage_unit: Cell[str] = cell("Usage unit", choices=USAGE_UNITS)
    max_interval_h: Cell[float] = cell("Longest interval", LONG_TIME, minimum=1, maximum=LONGEST_H)
    tolerance_h: Cell[float] = cell("May move by", LONG_TIME, minimum=0, maximum=LONGEST_H)
    fixed_dates: Cell[bool] = cell("On fixed dates", help="If empty, the interval counts from the last job.")
    last_done: Cell[date] = cell("Last done")
    since_h: Cell[float] = cell("Since last done, at plan start", LONG_TIME, minimum=0, maximum=LONGEST_H)
    statutory: Cell[bool] = cell("Statutory")
    needs_stop: Cell[bool] = cell("Needs a stop")
    shutdown_only: Cell[bool] = cell("Only in a shutdown")
    includes: Cell[str] = cell("Includes task", refers_to="tasks", help="A shorter task that this one replaces.")
    steps: Cell[str] = cell("Steps", width=44)
    spares: Cell[str] = cell("Spares", width=22)
    shape: Cell[float] = like(Part.shape)
    scale_h: Cell[float] = like(Part.scale_h)
    failure_cost: Cell[float] = like(Part.failure_cost)
    renewal_cost: Cell[float] = like(Part.renewal_cost)
    pf_interval_h: Cell[float] = like(Part.pf_interval_h)
    detection_probability: Cell[float] = like(Part.detection_probability)
    demand_h: Cell[float] = like(Part.demand_h)
    position: Cell[str] = cell("Position", help="Which one of several, such as left or drive end.")
    guards_harm: Cell[bool] = cell("Guards against harm", help="Such a task is never stretched or dropped.")


TASKS = TableSpec.of(
    TaskRow,
    "tasks",
    "Accepted tasks",
    key="id",
    id_prefix="T",
    help="Import your PM list, accept what the audit proposes under Changes, or type a task here.",
)
