"""The decisions as the window lists them, with how each stands in the plan."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from domain.core.columns import Column
from domain.core.errors import Problem
from domain.core.project import Project
from domain.core.table import Table, TableSpec
from domain.policy.kinds import interval_words
from domain.policy.modes.accepting import accepted_rows, drift
from domain.policy.modes.analysis import POLICIES, policy_row
from domain.policy.modes.decisions import Decision, decisions
from domain.policy.risk import Priorities, policy_priorities

WORKLIST = TableSpec(
    "worklist",
    "Decisions",
    (
        replace(POLICIES.column("id"), label="Id"),
        replace(POLICIES.column("asset"), width=7),
        replace(POLICIES.column("mode"), width=14),
        POLICIES.column("rank"),
        replace(POLICIES.column("strategy"), width=17),
        Column("interval", "Every", width=9),
        Column("state", "Status", width=12),
        replace(POLICIES.column("yearly_cost"), label="Yearly cost"),
        replace(POLICIES.column("run_to_failure_cost"), label="If left to fail"),
    ),
    key="id",
)


@dataclass(frozen=True)
class Worklist:
    table: Table
    decisions: Mapping[str, Decision]
    priorities: Priorities
    missing: Sequence[Problem]


def _state(project: Project, decision: Decision, task_row: int | None) -> str:
    if task_row is not None and drift(project, decision, task_row):
        return "⚠ Changed"
    if decision.status != "decided":
        return f"⚠ {decision.status.capitalize()}"
    return "✓ In plan" if task_row is not None else "To accept" if decision.has_task else "No task"


def worklist(project: Project) -> Worklist:
    """Highest risk first."""
    made, accepted, rows = decisions(project), accepted_rows(project), []
    ordered = sorted(made.values(), key=lambda decision: decision.rank or len(made) + 1)
    for decision in ordered:
        hours = decision.timing.interval_h
        cells: dict[str, Any] = policy_row(decision) | {
            "interval": hours and interval_words(hours),
            "state": _state(project, decision, accepted.get(decision.facts.id)),
        }
        for name in ("yearly_cost", "run_to_failure_cost"):
            cells[name] = cells[name] and float(round(cells[name]))
        rows.append({column.name: cells[column.name] for column in WORKLIST.columns})
    missing = [problem for decision in ordered for problem in list(decision.missing(project))[:1]]
    return Worklist(Table.from_rows(WORKLIST, rows), made, policy_priorities(project), missing)
