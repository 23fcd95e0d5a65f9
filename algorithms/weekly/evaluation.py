"""What any plan costs, the hours that it takes, and the rules that it breaks."""

from dataclasses import dataclass
from enum import Enum
from functools import cached_property

import numpy as np

from algorithms.weekly.limits import Limits, sum_by
from algorithms.weekly.network import Network
from algorithms.weekly.problem import Flags, Floats, Integers, Plan, Problem


class Rule(Enum):
    LATE = "late"
    EARLY = "early"
    HOURS = "hours"
    SHUTDOWN_HOURS = "shutdown hours"
    BACKUP = "backup"
    BUDGET = "budget"
    CLOSED = "closed"
    SHUTDOWN_ONLY = "shutdown only"
    FROZEN = "frozen"
    PIN = "pin"


@dataclass(frozen=True)
class Breach:
    rule: Rule
    period: int | None = None
    task: int | None = None
    trade: int | None = None
    group: int | None = None  # which shutdown, or which group of backups
    amount: float = 0.0  # periods early or late, hours, stops or money over


@dataclass(frozen=True)
class PutOff:
    task: int
    latest: int  # the last period of its window
    period: int | None  # None: not within the plan
    risk: float  # the cost of the failures that the wait adds


class Evaluation:
    """Figures are worked out on first use."""

    def __init__(self, network: Network, limits: Limits, plan: Plan) -> None:
        self.problem, self.network, self.limits = network.problem, network, limits
        if np.shape(plan) != self.problem.size:
            raise ValueError(f"the plan is {np.shape(plan)}, and the problem {self.problem.size}")
        self.done = self.problem.tasks.with_included(plan)  # by its own job, or by a longer task's
        self.jobs = self.done & ~self.problem.tasks.covered(self.done)

    def of(self, plan: Plan) -> "Evaluation":
        """Another plan of the same problem, without preparing the problem again."""
        return Evaluation(self.network, self.limits, plan)

    @cached_property
    def arcs(self) -> tuple[Integers, Integers, Integers]:
        return arcs_of(self.done)

    @cached_property
    def stops(self) -> Flags:
        """(assets, periods)."""
        tasks = self.problem.tasks
        return sum_by(tasks.asset, self.done.T & tasks.needs_stop, len(self.problem.stop_cost)).T > 0

    @cached_property
    def loads(self) -> Floats:
        return self.limits.loads(self.done.T, self.stops.T)

    @cached_property
    def failure_cost(self) -> Floats:
        """(tasks, periods), as are the three below."""
        return self._by_period(self.network.opening, self.network.later)

    @cached_property
    def failures(self) -> Floats:
        return self._by_period(*self.network.failure_counts)

    @property
    def price(self) -> Floats:
        return self.jobs * self.problem.tasks.price[:, None]

    @property
    def downtime_cost(self) -> Floats:
        return self.jobs * self.network.own_cost.T - self.price

    @property
    def stop_cost(self) -> Floats:
        """(assets, periods)."""
        return self.stops * self.limits.stop_cost.T

    @property
    def hours(self) -> Floats:
        """(trades, periods), as are the four below. With the fixed load, and without what shutdowns' hours cover."""
        return self._by_trade(self.loads) + self.problem.crew.fixed_hours

    @property
    def contractor_hours(self) -> Floats:
        return self._by_trade(self._settled[0])

    @property
    def contractor_cost(self) -> Floats:
        return self.contractor_hours * self.problem.crew.contractor_price

    @property
    def hours_over(self) -> Floats:
        return self._by_trade(self._settled[1])

    @cached_property
    def hours_short(self) -> Floats:
        """The further hours with which every job that was put off would fit into the last period of its window."""
        loads, tasks = self.loads.copy(), self.problem.tasks
        for job in self.put_off:
            if not self.network.barred[job.latest, job.task]:
                loads[self.limits.hours_row[job.latest, job.task]] += tasks.hours[job.task]
        return self._by_trade(self.limits.settle(loads)[1])

    @property
    def spend(self) -> float:
        """What counts against the budget."""
        return float(self.price.sum() + self.contractor_cost.sum() + self.problem.fixed_cost.sum())

    @cached_property
    def period_cost(self) -> Floats:
        parts = (self.failure_cost, self.price, self.downtime_cost, self.stop_cost, self.contractor_cost)
        return sum((part.sum(0) for part in parts), self.problem.fixed_cost)

    @property
    def cost(self) -> float:
        """What falls within the plan."""
        return float(self.period_cost.sum())

    @cached_property
    def carry_over(self) -> float:
        """What the plan leaves for later, with the charge for straying from agreed dates."""
        return float(self.network.costs(*self.arcs).sum() - self.failure_cost.sum())

    @property
    def total(self) -> float:
        return self.cost + self.carry_over

    @property
    def moved(self) -> int:
        """How many jobs of the last plan have moved or gone."""
        before = self.network.planned_before.T
        return int((before & ~self.problem.tasks.covered(before) & ~self.done).sum())

    @cached_property
    def penalty(self) -> float:
        """The charges for broken rules and moved jobs. They steer the search, and are no money."""
        network, done = self.network, self.done.T
        changes = network.kept_reward[~done].sum() + ((network.frozen_out & done) @ network.early_charge).sum()
        windows = network.charges(*self.arcs) + network.own_early_charges(self.done, *self.arcs)
        return float(windows.sum() + changes + self._settled[1] @ self.limits.overload)

    @property
    def breaks_rules(self) -> bool:
        """Whether a job is outside its window, or a limit is overrun."""
        network = self.network
        outside = network.charges(*self.arcs) + network.own_early_charges(self.done, *self.arcs)
        return bool(outside.any() or self._settled[1].any())

    @property
    def objective(self) -> float:
        return self.total + self.penalty

    @cached_property
    def put_off(self) -> tuple[PutOff, ...]:
        """The jobs that come after their windows, least risk first."""
        network, periods = self.network, self.problem.periods
        start, end, task = (part[self.arcs[1] > network.windows.last[self.arcs[::2]]] for part in self.arcs)
        last, until = network.windows.last[start, task].astype(int), np.minimum(end, periods)
        opening = network.opening[until, task] - network.opening[last, task]
        risk = np.where(start == 0, opening, network.later[until - start, task] - network.later[last - start, task])
        return tuple(
            PutOff(int(task[at]), int(last[at]) - 1, int(end[at]) - 1 if end[at] <= periods else None, float(risk[at]))
            for at in np.argsort(risk, kind="stable")
        )

    @cached_property
    def breaches(self) -> tuple[Breach, ...]:
        return (*self._window_breaches(), *self._limit_breaches(), *self._cell_breaches())

    def _window_breaches(self) -> list[Breach]:
        periods, first = self.problem.periods, self.network.windows.first
        found = [
            Breach(Rule.LATE, job.latest, job.task, amount=(periods if job.period is None else job.period) - job.latest)
            for job in self.put_off
        ]
        early = (self.arcs[1] < first[self.arcs[::2]]) & (self.arcs[1] <= periods)
        for start, end, task in zip(*(part[early].tolist() for part in self.arcs), strict=True):
            if self.jobs[task, end - 1]:
                found.append(Breach(Rule.EARLY, end - 1, task, amount=float(first[start, task] - end)))
        return found

    def _limit_breaches(self) -> list[Breach]:
        limits, over, found = self.limits, self._settled[1], []
        shutdowns = {row: key for key, row in limits.shutdown_rows.items()}
        for row in np.flatnonzero(over).tolist():
            amount = float(over[row])
            if row == limits.budget:
                found.append(Breach(Rule.BUDGET, amount=amount))
            elif row in shutdowns:
                found.append(Breach(Rule.SHUTDOWN_HOURS, None, None, *shutdowns[row][::-1], amount))
            elif row < limits.crew.stop:
                found.append(Breach(Rule.HOURS, row % limits.periods, trade=row // limits.periods, amount=amount))
            else:
                group, period = divmod(row - limits.backups.start, limits.periods)
                found.append(Breach(Rule.BACKUP, period, group=group, amount=amount))
        return found

    def _cell_breaches(self) -> list[Breach]:
        network, done, jobs = self.network, self.done.T, self.jobs.T
        cells = {
            Rule.CLOSED: jobs & network.closed,
            Rule.SHUTDOWN_ONLY: done & self.problem.tasks.shutdown_only & ~network.shut,
            Rule.FROZEN: (jobs & network.frozen_out) | (~done & network.required & ~network.pins(True)),
            Rule.PIN: (~done & network.pins(True)) | (done & network.pins(False)),
        }
        return [Breach(rule, *cell) for rule, wrong in cells.items() for cell in np.argwhere(wrong).tolist()]

    @cached_property
    def _settled(self) -> tuple[Floats, Floats]:
        return self.limits.settle(self.loads)

    def _by_trade(self, rows: Floats) -> Floats:
        return rows[self.limits.crew].reshape(-1, self.problem.periods)

    @cached_property
    def last_job(self) -> Integers:
        """(tasks, periods): the time of the last job before each period; 0 where there is none in the plan."""
        times = np.maximum.accumulate(self.done * np.arange(1, self.problem.periods + 1), axis=1)
        return np.column_stack([np.zeros(len(times), int), times[:, :-1]])

    def _by_period(self, opening: Floats, later: Floats) -> Floats:
        periods = self.problem.periods
        first, again = (np.diff(table[: periods + 1], axis=0).T for table in (opening, later))
        return np.where(self.last_job == 0, first, np.take_along_axis(again, np.arange(periods) - self.last_job, 1))


def arcs_of(done: Plan) -> tuple[Integers, Integers, Integers]:
    """The start, end and row of every arc of a plan."""
    row, period = np.nonzero(np.column_stack([done, np.ones(len(done), bool)]))
    return np.roll(period + 1, 1) % (done.shape[1] + 1), period + 1, row


def evaluate(problem: Problem, plan: Plan, strictness: float = 1.0) -> Evaluation:
    network = Network(problem, strictness)
    return Evaluation(network, Limits(network), plan)
