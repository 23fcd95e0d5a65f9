"""A plan for the project's assets, and how it is kept in the Plan sheet."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from algorithms.schedule.evaluation import Evaluation, evaluate
from algorithms.schedule.problem import REPAIR, REPLACE, Flags, Plan
from domain.core.project import Project
from domain.core.settings import Formats
from domain.core.table import Table
from domain.plant.assets import ASSETS
from domain.plant.logged_jobs import logged_jobs
from domain.schedule.model.periods import Calendar
from domain.schedule.model.planning import Planning, planning_of
from domain.schedule.results.rounding import expected_amount
from domain.schedule.tables import ACTIONS, PLAN

RENEWALS = {ACTIONS[REPAIR]: REPAIR, ACTIONS[REPLACE]: REPLACE}


@dataclass(frozen=True, eq=False)
class Schedule:
    """A plan with its figures under one snapshot of the project."""

    project: Project
    planning: Planning
    figures: Evaluation

    @classmethod
    def of(cls, project: Project, planning: Planning, plan: Plan) -> "Schedule":
        return cls(project, planning, evaluate(planning.problem, plan))

    @property
    def plan(self) -> Plan:
        return self.figures.plan

    @property
    def calendar(self) -> Calendar:
        return self.planning.calendar

    @cached_property
    def formats(self) -> Formats:
        return Formats.of(self.project)

    @cached_property
    def is_renewal(self) -> Flags:
        return (self.plan == REPAIR) | (self.plan == REPLACE)

    @cached_property
    def renewals(self) -> int:
        return int(self.is_renewal.sum())

    @cached_property
    def busy(self) -> list[bool]:
        """Which assets have a repair or replacement."""
        return np.asarray(self.is_renewal.any(1)).tolist()

    @cached_property
    def done(self) -> frozenset[tuple[Any, ...]]:
        """The jobs that the logbook has, as (asset, due, task id). Those before the plan's start are in its ages."""
        jobs = (job for job in logged_jobs(self.project) if job.done_on >= self.calendar.start)
        return frozenset((job.asset, job.due, job.task_id) for job in jobs)

    @cached_property
    def actions(self) -> list[frozenset[int]]:
        """Those that each asset's row holds."""
        return [frozenset(row) for row in self.plan.tolist()]

    @cached_property
    def guesses(self) -> list[list[str]]:
        """Those that each asset's cost rests on."""
        return [asset.cost_guesses(actions) for asset, actions in zip(self.planning.assets, self.actions, strict=True)]

    @cached_property
    def had_choice(self) -> bool:
        """Whether the optimiser could order any work. If not, that its plan is optimal says nothing."""
        assets = self.planning.problem.assets
        return bool((assets.may_repair | assets.may_replace).any())

    def listed(self, name: str) -> list[Any]:
        """A column of the asset list, in the plan's order."""
        table = self.project[ASSETS]
        cells = table[name]
        return [None if (row := table.find(asset)) is None else cells[row] for asset in self.planning.names]

    def money(self, amount: float) -> str:
        return self.formats.money(expected_amount(amount))


def placed(planning: Planning, rows: Iterable[Mapping[str, Any]]) -> Plan:
    """The plan with these rows' repairs and replacements. Inspections, pins and fixed intervals follow today's rules.

    Rows go by their dates, so a plan keeps them when its start or its periods change.
    """
    problem = planning.problem
    jobs = np.zeros(problem.size, np.int8)
    for row in rows:
        cell = planning.cell_of(row)
        if cell and row["action"] in RENEWALS and cell not in problem.pins and not planning.assets[cell[0]].renewal:
            jobs[cell] = max(jobs[cell], RENEWALS[row["action"]])
    return np.where(jobs > 0, jobs, problem.default_plan)


def stored_schedule(project: Project) -> Schedule | None:
    """The stored plan with today's inputs; None if there is none."""
    table = project[PLAN]
    if not len(table):
        return None
    names = [column.name for column in PLAN.columns]
    table.require_readable(names)
    rows = zip(*(table[name] for name in names), strict=True)
    action = names.index("action")
    planning = planning_of(project)
    jobs = (dict(zip(names, row, strict=True)) for row in rows if row[action] in RENEWALS)
    return Schedule.of(project, planning, placed(planning, jobs))


def plan_table(planning: Planning, plan: Plan) -> Table:
    assets, periods = plan.shape
    cells = {
        "asset": [name for name in planning.names for _ in range(periods)],
        "period": list(range(1, periods + 1)) * assets,
        "action": [ACTIONS[action] for action in plan.ravel().tolist()],
        "due": planning.calendar.last_days * assets,
    }
    return Table(PLAN, cells)
