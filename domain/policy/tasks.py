"""The recurring tasks that the user has accepted, which the plan carries out."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from algorithms.policy.decision import Policy
from domain.core.columns import LONG_TIME, MONEY, Column, Kind
from domain.core.errors import Problem
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.table import Table, TableSpec
from domain.fmea.worksheet import FMEA
from domain.policy.kinds import RECURRING, policy_column

TASKS = TableSpec(
    "tasks",
    "Accepted tasks",
    (
        Column("id", "Id", required=True, width=6),
        Column("mode_id", "Failure mode", refers_to="fmea", width=8, help="The FMEA row that the task guards against."),
        Column("asset", "Asset", refers_to="assets", width=14, help="If empty, the asset of the failure mode."),
        Column("text", "Task", width=44),
        policy_column("policy", "Policy", RECURRING),
        Column("interval_h", "Interval", Kind.NUMBER, LONG_TIME, minimum=1, required=True),
        Column("trade", "Trade", width=12),
        Column("duration_h", "Duration", Kind.NUMBER, "h", minimum=0),
        Column("cost", "Cost each time", Kind.NUMBER, MONEY, minimum=0, help="Any planned stop included."),
        Column(
            "renews_asset",
            "Renews the asset",
            Kind.BOOLEAN,
            help="Yes if the whole asset is as new afterwards. This interval then governs the asset's renewal, "
            "and the optimiser plans no repair or replacement of it.",
        ),
        Column("first_due", "First due", Kind.DATE, help="If empty, the plan chooses."),
        Column(
            "source",
            "Set by",
            choices=("policy", "intervals"),
            choice_labels=("Policy", "Interval trade-off"),
            help="Accepting again replaces the task. Empty for a task of your own, which only an applied interval "
            "replaces, and only if it renews the asset.",
        ),
        Column("basis", "Basis", width=44, help="Where the task and its interval came from."),
    ),
    key="id",
    id_prefix="T",
    help="Accept a task under Decision tree, apply a point under Intervals, or type a task of your own here.",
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
