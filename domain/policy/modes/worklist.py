"""The decisions as the window lists them, with how each stands in the plan."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from domain.core.columns import Column
from domain.core.errors import Problem
from domain.core.project import Project
from domain.core.table import Table, TableSpec
from domain.fmea.worksheet import FMEA
from domain.policy.criteria import Priorities, policy_priorities
from domain.policy.kinds import interval_words
from domain.policy.modes.accepting import accepted_rows, drift
from domain.policy.modes.analysis import POLICIES, policy_row
from domain.policy.modes.decisions import Decision, decisions

_FROM_FMEA = ("subsystem", "effect", "cause")
_COSTS = ("yearly_cost", "run_to_failure_cost")
WORKLIST = TableSpec(
    "worklist",
    "Decisions",
    (
        replace(POLICIES.column("rank"), width=3),
        replace(POLICIES.column("id"), label="Id"),
        replace(POLICIES.column("asset"), width=7),
        replace(POLICIES.column("mode"), width=18),
        *(replace(FMEA.column(name), width=14) for name in _FROM_FMEA),
        replace(POLICIES.column("strategy"), width=17),
        Column("interval", "Every", width=8),
        Column("state", "Status", width=10),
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

    @property
    def hidden_columns(self) -> list[str]:
        """The filter still finds rows by them. Until there are costs, the effect has their room."""
        has_costs = any(any(self.table[name]) for name in _COSTS)
        unused = ["effect"] if has_costs else list(_COSTS)
        return ["subsystem", "cause", *unused, *(name for name in ("asset", "effect") if not any(self.table[name]))]


def _state(project: Project, decision: Decision, task_row: int | None) -> str:
    if task_row is not None and drift(project, decision, task_row):
        return "⚠ Changed"
    if decision.status != "decided":
        return f"⚠ {decision.status.capitalize()}"
    return "✓ In plan" if task_row is not None else "To accept" if decision.has_task else "No task"


def worklist(project: Project) -> Worklist:
    """Highest risk first."""
    made, accepted, rows = decisions(project), accepted_rows(project), []
    fmea = project[FMEA]
    ordered = sorted(made.values(), key=lambda decision: decision.rank or len(made) + 1)
    for decision in ordered:
        hours = decision.timing.interval_h
        cells: dict[str, Any] = policy_row(decision) | {
            "interval": hours and interval_words(hours),
            "state": _state(project, decision, accepted.get(decision.facts.id)),
        }
        row = fmea.find(decision.facts.id) or 0
        cells |= {name: fmea[name][row] for name in _FROM_FMEA}
        for name in _COSTS:
            cells[name] = cells[name] and float(round(cells[name]))
        rows.append({column.name: cells[column.name] for column in WORKLIST.columns})
    missing = [problem for decision in ordered for problem in list(decision.missing(project))[:1]]
    return Worklist(Table.from_rows(WORKLIST, rows), made, policy_priorities(project), missing)
