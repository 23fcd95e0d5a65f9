"""The record of every change that was accepted, altered or declined."""

from collections.abc import Mapping
from datetime import date

from domain.core.columns import LONG_TIME, MONEY
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import TableSpec
from domain.programme.answers import LONGEST_H, MOST_MONEY
from domain.programme.tasks import TaskRow

VERDICTS = ("keep", "shorten", "stretch", "drop", "add")


class Decided(Row):
    task: Cell[str] = cell("Task id", follows=("tasks",), required=True, width=10)
    asset: Cell[str] = cell("Asset", follows=("assets",), width=14)
    component: Cell[str] = like(TaskRow.component)
    position: Cell[str] = like(TaskRow.position)
    kind: Cell[str] = like(TaskRow.kind)
    text: Cell[str] = like(TaskRow.text, width=34)
    verdict: Cell[str] = cell(
        "Change", choices=VERDICTS, choice_labels=("Keep", "Shorten", "Stretch", "Drop", "Add"), width=8
    )
    decision: Cell[str] = cell(
        "Decision", choices=("accepted", "altered", "declined"), choice_labels=("Accepted", "Altered", "Declined")
    )
    reason: Cell[str] = cell("Your reason", width=34)
    interval_h: Cell[float] = like(TaskRow.interval_h, label="Interval before")
    proposed_interval_h: Cell[float] = like(TaskRow.interval_h, label="Proposed interval")
    chosen_interval_h: Cell[float] = cell("Interval after", LONG_TIME, minimum=1, maximum=LONGEST_H)
    saving_per_year: Cell[float] = cell("Saving a year", MONEY, minimum=-MOST_MONEY, maximum=MOST_MONEY)
    failures_before: Cell[float] = cell("Failures a year without it", minimum=0, maximum=1e9)
    failures_after: Cell[float] = cell("Failures a year with it", minimum=0, maximum=1e9)
    decided_on: Cell[date] = cell("Decided on")
    effective_from: Cell[date] = cell("In force from", help="The plan's start when it was decided.")
    trade: Cell[str] = like(TaskRow.trade)
    duration_h: Cell[float] = like(TaskRow.duration_h)
    evidence: Cell[str] = cell("Evidence", width=60)


DECISIONS = TableSpec.of(
    Decided,
    "programme_decisions",
    "Programme decisions",
    help="Each change that you accept, alter or decline is kept here. Delete a declined one to see it again.",
)


@remembered
def latest_decisions(project: Project) -> Mapping[str, Decided]:
    """By task id."""
    return {decided.task: decided for decided in project[DECISIONS].records if decided.task}
