"""The decisions as the window lists them, with how each stands in the programme."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from domain.core.errors import Problem
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import Table, TableSpec
from domain.fmea.worksheet import FMEA, Cause
from domain.policy.criteria import Priorities, policy_priorities
from domain.policy.modes.analysis import PolicyRow
from domain.policy.modes.decisions import Decision, decisions
from domain.policy.modes.proposing import accepted_tasks, drift
from domain.programme.intervals import span_words
from domain.programme.tasks import TaskRow
from domain.text.translation import tr


class Listed(Row):
    rank: Cell[int] = like(PolicyRow.rank, width=3)
    id: Cell[str] = like(PolicyRow.id, label="Id")
    asset: Cell[str] = like(PolicyRow.asset, width=7)
    mode: Cell[str] = like(PolicyRow.mode, width=18)
    subsystem: Cell[str] = like(Cause.subsystem, width=14)
    effect: Cell[str] = like(Cause.effect, width=14)
    cause: Cell[str] = like(Cause.cause, width=14)
    strategy: Cell[str] = like(PolicyRow.strategy, width=17)
    interval: Cell[str] = cell("Every", width=8)
    state: Cell[str] = cell("Status", width=10)
    yearly_cost: Cell[float] = like(PolicyRow.yearly_cost, label="Yearly cost")
    run_to_failure_cost: Cell[float] = like(PolicyRow.run_to_failure_cost, label="If left to fail")


WORKLIST = TableSpec.of(Listed, "worklist", "Decisions", key="id")


@dataclass(frozen=True)
class Worklist:
    table: Table[Listed]
    decisions: Mapping[str, Decision]
    priorities: Priorities
    missing: Sequence[Problem]

    @property
    def hidden_columns(self) -> list[str]:
        """The filter still finds rows by them. Until there are costs, the effect has their room."""
        costs = (Listed.yearly_cost, Listed.run_to_failure_cost)
        unused = (Listed.effect,) if any(any(self.table[column]) for column in costs) else costs
        empty = (column for column in (Listed.asset, Listed.effect) if not any(self.table[column]))
        return [column.name for column in (Listed.subsystem, Listed.cause, *unused, *empty)]


def _state(decision: Decision, task: TaskRow | None) -> str:
    if task and drift(decision, task):
        return tr("⚠ Changed")
    if decision.status != "decided":
        return tr("⚠ Open") if decision.status == "open" else tr("⚠ Needs input")
    if task:
        return tr("✓ In plan")
    return tr("Proposed") if decision.has_task else tr("No task")


def worklist(project: Project) -> Worklist:
    """Highest risk first."""
    made, accepted, fmea, rows = decisions(project), accepted_tasks(project), project[FMEA], []
    ordered = sorted(made.values(), key=lambda decision: decision.rank or len(made) + 1)
    for decision in ordered:
        facts, hours = decision.facts, decision.timing.interval_h
        cause = fmea.records[fmea.find(facts.id) or 0]
        rows.append(
            Listed(
                rank=decision.rank,
                id=facts.id,
                asset=facts.asset,
                mode=facts.words,
                subsystem=cause.subsystem,
                effect=cause.effect,
                cause=cause.cause,
                strategy=decision.strategy,
                interval=span_words(hours) if hours else None,
                state=_state(decision, accepted.get(facts.id)),
                yearly_cost=decision.yearly_cost and round(decision.yearly_cost, 0),
                run_to_failure_cost=decision.failure_cost and round(decision.failure_cost, 0),
            )
        )
    missing = [problem for decision in ordered for problem in list(decision.missing(project))[:1]]
    return Worklist(WORKLIST.holding(rows), made, policy_priorities(project), missing)
