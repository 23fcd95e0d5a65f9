"""The FMEA's actions. A cause's first stands in its own row, and any others in a table beside it."""

from dataclasses import dataclass
from datetime import date

from domain.core.project import Project
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import TableSpec
from domain.fmea.worksheet import FMEA, Cause


class Action(Row):
    id: Cell[str] = cell("FMEA row", required=True, refers_to="fmea", width=8)
    action: Cell[str] = like(Cause.action)
    owner: Cell[str] = like(Cause.owner)
    due: Cell[date] = like(Cause.due)
    status: Cell[str] = like(Cause.status)
    repeat_h: Cell[float] = like(Cause.repeat_h)
    done_on: Cell[date] = like(Cause.done_on)
    evidence: Cell[str] = like(Cause.evidence)


FURTHER_ACTIONS = TableSpec.of(
    Action, "fmea_further_actions", "FMEA further actions", help="The second and later actions of a cause."
)


@dataclass(frozen=True)
class RecurringAction:
    cause: Cause
    text: str
    interval_h: float
    owner: str | None


def recurring_actions(project: Project) -> list[RecurringAction]:
    """Those that are to be repeated, for the programme to propose as tasks."""
    fmea = project[FMEA]
    first = zip(fmea[Cause.action], fmea[Cause.repeat_h], fmea[Cause.owner], strict=True)
    further = ((fmea.find(a.id), (a.action, a.repeat_h, a.owner)) for a in project[FURTHER_ACTIONS].records)
    return [
        RecurringAction(fmea.record(row), text, hours, owner)
        for row, (text, hours, owner) in (*enumerate(first), *further)
        if row is not None and text and hours
    ]
