"""A plan for the whole assets and the tasks, and its figures."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from algorithms.schedule.evaluation import Evaluation, evaluate
from algorithms.schedule.problem import NONE, REPAIR, REPLACE, FixedLoad, Plan, Problem
from algorithms.weekly import evaluation as weekly
from algorithms.weekly.problem import Problem as TaskProblem
from algorithms.weekly.whole_assets import around_assets, overhauls
from domain.core.settings import Formats
from domain.core.values import format_number
from domain.schedule.model.periods import Calendar
from domain.schedule.model.planning import TASK_JOB, Planning
from domain.schedule.model.tasks import replaced_round
from domain.schedule.results.rounding import expected_amount
from domain.schedule.tables import ACTIONS
from domain.text.translation import tr

RENEWALS = {ACTIONS[REPAIR]: REPAIR, ACTIONS[REPLACE]: REPLACE}


def sum_rows(group: np.ndarray, values: np.ndarray, groups: int) -> np.ndarray:
    """Add up the rows of `values` by group."""
    periods = values.shape[1]
    cells = (group[:, None] * periods + np.arange(periods)).ravel()
    return np.bincount(cells, values.ravel(), groups * periods).reshape(groups, periods)


def tasks_beside(planning: Planning, plan: Plan) -> TaskProblem:
    """The tasks' problem, with what this work on whole assets takes of the hours, the budget and the stops."""
    problem, figures = planning.task_problem, evaluate(planning.problem, plan)
    if (plan == NONE).all():
        return problem
    # What is bought in above the cap on all hours depends on the tasks, and is counted with them.
    jobs = replace(figures, problem=figures.problem.with_limits(max_crew_hours=None))
    return around_assets(problem, jobs, planning.asset_trades * (len(problem.crew.hours) > 1))


def assets_beside(planning: Planning, tasks: weekly.Evaluation | None) -> Problem:
    """The whole assets' problem, with the load of these tasks; with None, of the rounds alone."""
    model = planning.model
    if not model.tasks:
        return planning.problem
    placed = np.zeros(model.problem.size) if tasks is None else tasks.jobs
    cost = model.problem.fixed_cost + model.problem.tasks.price @ placed
    if tasks is not None and planning.crew.limited:
        cost = cost + tasks.contractor_cost.sum(0)
    return replace(planning.problem, fixed_load=FixedLoad(cost, model.hours @ np.vstack([placed, model.round_counts])))


@dataclass(frozen=True, eq=False)
class Schedule:
    """Arrays by line hold the whole assets, then the tasks."""

    planning: Planning
    figures: Evaluation  # of the whole assets, with the tasks' prices and hours as a fixed load
    tasks: weekly.Evaluation  # of those that the solver places

    @classmethod
    def of(cls, planning: Planning, plan: Plan, jobs: np.ndarray) -> "Schedule":
        tasks = weekly.evaluate(tasks_beside(planning, plan), jobs)
        return cls(planning, evaluate(assets_beside(planning, tasks), plan), tasks)

    def with_grid(self, grid: np.ndarray) -> "Schedule":
        """Quick where only tasks have changed."""
        first = len(self.planning.assets)
        plan, jobs = grid[:first], grid[first : first + self.planning.model.placed] == TASK_JOB
        if not np.array_equal(plan, self.plan):
            return Schedule.of(self.planning, plan, jobs)
        tasks = self.tasks.of(jobs)
        return Schedule(self.planning, replace(self.figures, problem=assets_beside(self.planning, tasks)), tasks)

    @property
    def plan(self) -> Plan:
        return self.figures.plan

    @property
    def calendar(self) -> Calendar:
        return self.planning.calendar

    @property
    def formats(self) -> Formats:
        return self.planning.formats

    @cached_property
    def task_counts(self) -> np.ndarray:
        """(tasks, periods)."""
        return np.vstack([self.tasks.jobs, self.planning.model.round_counts])

    @cached_property
    def replaced_rounds(self) -> np.ndarray:
        """By period: how many of the rounds' jobs a longer task's job stands in for."""
        model, replaced = self.planning.model, np.zeros(self.calendar.periods, int)
        for task, jobs in zip(model.tasks, self.tasks.jobs, strict=False):
            if shorter := replaced_round(task, model.rounds, model.crew):
                replaced += jobs & (shorter.counts > 0)
        return replaced

    @cached_property
    def grid(self) -> np.ndarray:
        return np.vstack([self.plan, np.where(self.task_counts > 0, TASK_JOB, NONE)]).astype(np.int8)

    @cached_property
    def failures(self) -> np.ndarray:
        """(lines, periods), as are the five below."""
        model = self.planning.model
        of_tasks = np.vstack([self.tasks.failures, model.round_failures[0]]) * model.positions[:, None]
        return np.vstack([self.figures.failures, of_tasks])

    @cached_property
    def failure_cost(self) -> np.ndarray:
        return np.vstack([self.figures.failure_cost, self.tasks.failure_cost, self.planning.model.round_failures[1]])

    @cached_property
    def work_cost(self) -> np.ndarray:
        """Prices and lost production. The cost of a shared stop is on its asset's line."""
        model, figures = self.planning.model, self.figures
        stops = (self.tasks.stop_cost + model.round_stop_cost)[:-1]
        rounds = model.round_counts * np.array([each.task.cost for each in model.rounds])[:, None]
        return np.vstack(
            [figures.action_price + figures.downtime_cost + stops, self.tasks.price + self.tasks.downtime_cost, rounds]
        )

    @cached_property
    def work_h(self) -> np.ndarray:
        whole = self.figures.action_hours * self.figures.problem.assets.crew_size[:, None]
        return np.vstack([whole, self.task_counts * self.planning.model.hours[:, None]])

    @cached_property
    def failure_downtime_h(self) -> np.ndarray:
        of_tasks = [task.stakes.failure_h if task.stakes else 0.0 for task in self.planning.model.tasks]
        return self.failures * np.r_[self.figures.problem.assets.failure_h, of_tasks][:, None]

    @cached_property
    def planned_downtime_h(self) -> np.ndarray:
        """A stop in a shutdown adds none."""
        model = self.planning.model
        stops = np.array([task.duration_h if task.needs_stop else 0.0 for task in model.tasks])
        return np.vstack(
            [
                self.figures.action_hours * ~model.problem.shut[:-1],
                self.task_counts * stops[:, None] * ~model.problem.shut[model.asset],
            ]
        )

    def by_asset(self, values: np.ndarray) -> np.ndarray:
        """From lines to assets. Tasks of no asset are left out."""
        count = len(self.planning.assets)
        return sum_rows(np.r_[np.arange(count), self.planning.model.asset], values, count + 1)[:-1]

    @cached_property
    def load(self) -> np.ndarray:
        """(trades, periods): hours of planned work, but for those that a shutdown's own hours cover."""
        planning, hours = self.planning, self.work_h.copy()
        model = planning.model
        for outage in planning.crew.outages:
            for line in range(len(planning.assets) + model.placed if outage.hours else 0):
                if planning.trade_at(line) in outage.hours and outage.covers(
                    planning.asset_at(line), outage.periods[0]
                ):
                    hours[line, outage.periods.start : outage.periods.stop] = 0
        return sum_rows(np.r_[planning.asset_trades, model.trade], hours, len(planning.crew.trades))

    @cached_property
    def period_cost(self) -> np.ndarray:
        contractors = self.tasks.contractor_cost.sum(0) if self.planning.crew.limited else 0.0
        return (self.failure_cost + self.work_cost).sum(0) + self.figures.outsourcing_cost + contractors

    @property
    def cost(self) -> float:
        """What falls within the plan."""
        return float(self.period_cost.sum())

    @property
    def carry_over(self) -> float:
        return float(self.figures.carry_over + self.tasks.carry_over)

    @property
    def total(self) -> float:
        return self.cost + self.carry_over

    @property
    def downtime_h(self) -> float:
        return float(self.failure_downtime_h.sum() + self.planned_downtime_h.sum())

    @cached_property
    def is_renewal(self) -> np.ndarray:
        """(assets, periods)."""
        return overhauls(self.plan)

    @cached_property
    def renewals(self) -> int:
        """Of whole assets."""
        return int(self.is_renewal.sum())

    @cached_property
    def busy(self) -> list[bool]:
        """Which assets have a repair or replacement."""
        return np.asarray(self.is_renewal.any(1)).tolist()

    @cached_property
    def actions(self) -> list[frozenset[int]]:
        """Those that each asset's line holds."""
        return [frozenset(row) for row in self.plan.tolist()]

    @cached_property
    def guesses(self) -> list[list[str]]:
        """Those that each asset's cost rests on."""
        return [asset.cost_guesses(actions) for asset, actions in zip(self.planning.assets, self.actions, strict=True)]

    @cached_property
    def had_choice(self) -> bool:
        """Whether the optimiser could place any work. If not, that its plan is optimal says nothing."""
        assets = self.planning.problem.assets
        return bool(self.planning.model.placed or (assets.may_repair | assets.may_replace).any())

    def money(self, amount: float) -> str:
        """Where the logbook has no money, in the hours that it stands for."""
        if hour_price := self.planning.hour_price:
            return tr("{hours} h", hours=format_number(amount / hour_price, 3))
        return self.formats.money(expected_amount(amount))
