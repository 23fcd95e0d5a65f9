"""What a task, and the failures that it leaves, come to in a year."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from algorithms.life.weibull import Weibull
from algorithms.programme.belief import Belief, plausible_lives, plausible_prices
from algorithms.programme.long_run import failure_rate, share_failed_unnoticed
from algorithms.weekly.gap_costs import share_missed
from domain.programme.intervals import YEAR_H
from domain.programme.model import Guarded, Task

NEVER = math.inf
Intervals = tuple[float, ...]


class Yearly(NamedTuple):
    task_cost: float = 0.0
    failure_cost: float = 0.0  # with the planned repairs of what checks find
    failures: float = 0.0
    downtime_h: float = 0.0  # of failures and of planned stops
    work_h: float = 0.0  # of the tasks

    @property
    def cost(self) -> float:
        return self.task_cost + self.failure_cost


_NO_JOBS = Yearly()


def total(parts: Iterable[Yearly]) -> Yearly:
    return Yearly(*map(math.fsum, zip(*parts, strict=True)))


def less(first: Yearly, second: Yearly) -> Yearly:
    return Yearly(*(one - other for one, other in zip(first, second, strict=True)))


class Guard(NamedTuple):
    """A task's effect on failures, at one interval or at each of several."""

    kind: str
    intervals: Intervals
    pf_interval_h: float
    detection: float


def guard_of(task: Task, intervals: Intervals) -> Guard:
    guarded = task.guarded
    assert guarded
    return Guard(task.kind, intervals, guarded.pf_interval_h or 0.0, guarded.detection.value)


class Life(NamedTuple):
    """All that a part's failures depend on, apart from its tasks."""

    belief: Belief
    pace: float
    positions: int
    is_patched: bool
    age_h: float
    demand_h: float | None


def life_of(guarded: Guarded, is_renewed: bool) -> Life:
    assert guarded.law
    belief, pace = guarded.belief, guarded.pace
    if belief is None:
        belief, pace = Belief(Weibull(guarded.law.shape, guarded.law.scale)), 1.0
    elif not (is_renewed or guarded.wears):
        # Only its rate matters, which is known far better than the tail of its lives.
        mean = float(f"{guarded.law.mean / pace:.3g}")
        belief = replace(belief, fit=Weibull(1.0, mean, evidence=belief.fit.evidence), few_failures=None)
    age_h = (guarded.age_h or 0.0) if guarded.is_patched else 0.0
    return Life(belief, pace, guarded.positions, guarded.is_patched, age_h, guarded.demand_h)


class Faults(NamedTuple):
    """In a year, by plausible life and by interval; and their means."""

    failures: np.ndarray
    caught: np.ndarray
    mean_failures: list[float]
    mean_caught: list[float]


@lru_cache(maxsize=1024)  # like assets share an answer
def yearly_faults(life: Life, guards: tuple[Guard, ...]) -> Faults:
    shapes, scales = plausible_lives(life.belief)
    scales, width = scales * life.pace, max((len(guard.intervals) for guard in guards), default=1)
    shortest = {"renew": np.full(width, NEVER), "test": np.full(width, NEVER)}
    missed = np.ones(width)
    for guard in guards:
        if guard.kind == "check":
            missed = missed * share_missed(guard.intervals, guard.pf_interval_h, guard.detection)
        else:
            shortest[guard.kind] = np.minimum(shortest[guard.kind], guard.intervals)
    if life.is_patched:
        faults = _patched_rate(shapes, scales, shortest["renew"], life.age_h)
    else:
        faults = failure_rate(shapes, scales, shortest["renew"])
    failures, caught = faults * missed, faults * (1 - missed)
    if life.demand_h:
        mean_life = 1 / np.maximum(failures, 1e-300)
        tested = share_failed_unnoticed(shortest["test"], mean_life) / life.demand_h
        # With no test, the demand that is not met is what shows the fault.
        failures = np.where(np.isinf(shortest["test"]), 1 / (mean_life + life.demand_h), tested)
    failures, caught = (YEAR_H * life.positions * rate for rate in (failures, caught))
    return Faults(failures, caught, failures.mean(0).tolist(), caught.mean(0).tolist())


def _patched_rate(shapes: np.ndarray, scales: np.ndarray, intervals: np.ndarray, age_h: float) -> np.ndarray:
    """An asset that is never renewed has no long-run rate, so it counts at that of the coming year."""
    never = np.isinf(intervals)
    start, span = np.where(never, age_h, 0.0), np.where(never, YEAR_H, intervals)
    later, earlier = (np.exp(np.minimum(shapes * np.log(age / scales + 1e-300), 50)) for age in (start + span, start))
    return (later - earlier) / span


def _faults_under(guarded: Guarded, tasks: Sequence[Task], guards: list[Guard]) -> Faults:
    guards += [guard_of(task, (task.interval_h,)) for task in tasks if task.has_effect and task.interval_h]
    return yearly_faults(life_of(guarded, "renew" in [guard.kind for guard in guards]), tuple(guards))


def failures_under(guarded: Guarded | None, tasks: Sequence[Task]) -> Yearly:
    """What one part's failures come to with these tasks on it."""
    if guarded is None or guarded.law is None:
        return Yearly()
    faults = _faults_under(guarded, tasks, [])
    return _priced(guarded, faults.mean_failures[0], faults.mean_caught[0])


def _priced(guarded: Guarded, failures: float, caught: float, jobs: Yearly = _NO_JOBS) -> Yearly:
    cost, down, repair, stop = guarded.known_prices
    down_h = jobs.downtime_h + failures * down + caught * stop
    return Yearly(jobs.task_cost, failures * cost + caught * repair, failures, down_h, jobs.work_h)


@dataclass(frozen=True)
class Case:
    """One task on one asset, beside the other tasks on its part."""

    task: Task
    others: tuple[Task, ...] = ()
    stop_cost: float = 0.0  # the asset's, if this task cannot share a stop

    @property
    def job_cost(self) -> float:
        return self.task.cost + self.stop_cost

    def jobs(self, interval_h: float) -> Yearly:
        task, count = self.task, YEAR_H / interval_h
        stop_h = task.duration_h if task.needs_stop and "duration_h" not in task.guessed else 0.0
        cost = 0.0 if "price" in task.guessed else self.job_cost
        return Yearly(count * cost, 0.0, 0.0, count * stop_h, count * task.duration_h)

    def faults(self, intervals: Intervals) -> Faults:
        assert self.task.guarded
        return _faults_under(self.task.guarded, self.others, [guard_of(self.task, intervals)])

    def yearly(self, intervals: Intervals) -> list[Yearly]:
        """At each interval: the task's jobs, and its part's failures if it is known to bear on them."""
        if self.task.guarded is None or not self.task.has_effect:
            return [self.jobs(interval) for interval in intervals]
        faults = self.faults(intervals)
        return [
            _priced(self.task.guarded, failures, caught, self.jobs(interval))
            for interval, failures, caught in zip(intervals, faults.mean_failures, faults.mean_caught, strict=True)
        ]

    def costs(self, intervals: Intervals) -> np.ndarray:
        """A year's cost, by plausible life and price and by interval."""
        guarded, faults = self.task.guarded, self.faults(intervals)
        assert guarded
        on_failure, on_renewal = plausible_prices(guarded.belief)
        jobs = YEAR_H * self.job_cost / np.array(intervals) * (on_renewal if self.task.kind == "renew" else 1.0)
        repairs = faults.caught * guarded.renewal_cost.value * on_renewal
        return np.asarray(jobs + faults.failures * guarded.failure_cost.value * on_failure + repairs)

    def but(self, **guarded: object) -> "Case":
        """With other figures for its part."""
        assert self.task.guarded
        return replace(self, task=replace(self.task, guarded=replace(self.task.guarded, **guarded)))  # type: ignore[arg-type]
