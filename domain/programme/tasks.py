"""The plant's list of recurring tasks."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from algorithms.policy.decision import Policy
from domain.core.columns import LONG_TIME, MONEY
from domain.core.errors import Problem
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import Table, TableSpec
from domain.fmea.worksheet import FMEA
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
    help="Import your PM list, accept changes in the Programme step, or type a task here.",
)
TASK_SOURCES = (TASKS, (FMEA, ("id", "asset")))


@dataclass(frozen=True)
class Task:
    id: str
    row: int  # in TASKS
    mode_id: str | None
    asset: str | None  # None where the FMEA row names no asset; the task is still work to be done
    text: str
    policy: Policy | None
    interval_h: float
    trade: str | None
    duration_h: float | None
    cost: float | None  # of doing it once, any planned stop included
    governs_renewal: bool  # true of at most one task of an asset
    first_due: date | None


def _listed_tasks(project: Project) -> Iterator[Task]:
    fmea = project[FMEA]
    for row, cells in enumerate(project[TASKS].rows()):
        if cells["interval_h"] is None:
            continue
        mode_row = None if cells["mode_id"] is None else fmea.find(cells["mode_id"])
        asset = cells["asset"] or (None if mode_row is None else fmea["asset"][mode_row])
        name = cells["id"] or f"row {row + 2}"
        yield Task(
            id=name,
            row=row,
            mode_id=cells["mode_id"],
            asset=asset,
            text=cells["text"] or f"Task {name}",
            policy=cells["policy"] and Policy(cells["policy"]),
            interval_h=cells["interval_h"],
            trade=cells["trade"],
            duration_h=cells["duration_h"],
            cost=cells["cost"],
            governs_renewal=bool(cells["renews_asset"] and asset),
            first_due=cells["first_due"],
        )


def asset_renewals(project: Project) -> Mapping[str, Sequence[Task]]:
    """By asset, the tasks that renew all of it, in the sheet's order."""
    renewals: dict[str, list[Task]] = {}
    for task in _listed_tasks(project):
        if task.governs_renewal and task.asset:
            renewals.setdefault(task.asset, []).append(task)
    return renewals


@remembered(*TASK_SOURCES)
def governing_tasks(project: Project) -> Mapping[str, Task]:
    """By asset, the task whose fixed interval governs its renewal. The optimiser governs every other asset's."""
    return {asset: min(tasks, key=lambda task: task.interval_h) for asset, tasks in asset_renewals(project).items()}


def _done_by(task: Task, governing: Mapping[str, Task]) -> Task | None:
    """The task that already does this one's work, by renewing its whole asset at least as often."""
    whole = governing.get(task.asset or "")
    renews = task.governs_renewal or task.policy is Policy.RENEW
    return whole if whole and renews and whole.row != task.row and whole.interval_h <= task.interval_h else None


@remembered(*TASK_SOURCES)
def accepted_tasks(project: Project) -> tuple[Task, ...]:
    """The tasks to plan, with no work in them twice."""
    governing = governing_tasks(project)
    return tuple(task for task in _listed_tasks(project) if not _done_by(task, governing))


def task_problems(project: Project) -> Iterator[Problem]:
    table, governing = project[TASKS], governing_tasks(project)
    for task in _listed_tasks(project):
        if whole := _done_by(task, governing):
            message = f"{whole.id} already renews {task.asset} at least as often, so the plan leaves this task out"
            yield Problem(message, table.place(task.row, "interval_h"), is_error=False)
            continue
        for name, total in (("cost", "budget"), ("duration_h", "crew hours")):
            if getattr(task, name) is None:
                yield Problem(f"empty, so the task adds nothing to the {total}", table.place(task.row, name), False)


def with_tasks(project: Project, changes: Sequence[tuple[int | None, Mapping[str, Any]]]) -> Project:
    """Write each task over its row, or as a new one. While its policy stays, so does what the user added to it."""
    table = project[TASKS]
    new = [cells for row, cells in changes if row is None]
    added = [{"id": key, **cells} for key, cells in zip(table.new_keys(len(new)), new, strict=True)]
    written = {
        (row, name): value
        for row, cells in changes
        for name, value in cells.items()
        if row is not None and (value is not None or table["policy"][row] != cells["policy"])
    }
    return project.with_tables(table.with_cells(written).appended(Table.from_rows(TASKS, added)))
