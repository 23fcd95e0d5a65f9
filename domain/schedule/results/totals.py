"""What a plan comes to for the whole plant, and how well the plant runs under it."""

from dataclasses import astuple, dataclass, replace

import numpy as np

from algorithms.schedule.evaluation import probability, system_hazard
from algorithms.schedule.problem import NONE
from domain.schedule.plan.schedule import Schedule


@dataclass(frozen=True)
class Totals:
    cost: float
    carry_over: float
    spend: float
    failures: float
    downtime_h: float
    jobs: int
    work_h: float

    @classmethod
    def of(cls, schedule: Schedule) -> "Totals":
        return cls(
            schedule.cost,
            schedule.carry_over,
            float(schedule.figures.spend.sum()),
            float(schedule.failures.sum()),
            schedule.downtime_h,
            int(job_counts(schedule).sum()),
            float(schedule.work_h.sum()),
        )

    @property
    def total(self) -> float:
        return self.cost + self.carry_over

    def changed_as(self, before: "Totals", after: "Totals") -> "Totals":
        parts = zip(astuple(self), astuple(before), astuple(after), strict=True)
        return Totals(*(own + new - old for own, old, new in parts))


def task_job_counts(schedule: Schedule) -> np.ndarray:
    """By period. A round that is made in each shift is one job a day."""
    rounds = sum(each.counts // each.times_a_day for each in schedule.planning.model.rounds)
    return schedule.tasks.jobs.sum(0) + rounds - schedule.replaced_rounds


def job_counts(schedule: Schedule) -> np.ndarray:
    """By period."""
    return (schedule.plan != NONE).sum(0) + task_job_counts(schedule)


def reliability(schedule: Schedule) -> np.ndarray:
    """By period: the chance that no failure stops the plant."""
    return np.exp(-system_hazard(schedule.planning.problem, schedule.by_asset(schedule.failures)))


def availability(schedule: Schedule) -> np.ndarray:
    """By period. An asset that alone stops the plant counts in full, and the others through the system model."""
    hours, structure = schedule.calendar.period_hours, schedule.planning.problem.structure
    failed, planned = schedule.by_asset(schedule.failure_downtime_h), schedule.by_asset(schedule.planned_downtime_h)
    series = list(structure.series) if structure else slice(None)
    up = np.maximum(0, hours - failed[series].sum(0)) / (hours + planned[series].sum(0))
    if structure is None:
        return up
    down = np.minimum(1, (failed + planned) / (hours + planned))
    down[series] = 0
    # An event that is linked to no asset has no repair time, and so no share of the time.
    return up * replace(structure, fixed=np.zeros(len(structure.fixed))).reliability(down)


def risk(schedule: Schedule) -> np.ndarray:
    return schedule.planning.problem.assets.risk_weight @ probability(schedule.by_asset(schedule.failures))


def guessed_spend(schedule: Schedule) -> float:
    """On the jobs of tasks whose price is a guess."""
    counts = schedule.task_counts.sum(1).tolist()
    tasks = zip(schedule.planning.model.tasks, counts, strict=True)
    return sum(task.price * count for task, count in tasks if "price" in task.guessed)
