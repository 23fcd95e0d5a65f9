"""The coming year's failures and jobs, from the plan where there is one and else from the forecast."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from domain.core.errors import InputError
from domain.core.project import Project
from domain.forecast.outlook import Forecast, forecast_of
from domain.life.log import hours_of
from domain.programme.current import todays_programme
from domain.programme.model import Task
from domain.schedule.model.first_dates import longest_gap_h
from domain.schedule.model.periods import later, midnight
from domain.schedule.plan.jobs import Job, planned_jobs
from domain.schedule.plan.schedule import Schedule
from domain.schedule.plan.stored import stored_schedule
from domain.schedule.settings import MONTH_H
from domain.text.translation import tr

MONTHS = 12


@dataclass(frozen=True, eq=False)
class Work:
    """The jobs of one task, or one kind of work on a whole asset."""

    about: Task | Job
    task: Task | None
    counts: np.ndarray  # by month
    price: float
    hours: float
    price_guessed: bool


@dataclass(frozen=True, eq=False)
class Year:
    edges: Sequence[date]  # of its months
    forecast: Forecast
    schedule: Schedule | None
    failures: np.ndarray  # [asset of the forecast, month]
    unlisted: np.ndarray
    work: Sequence[Work]

    def by_month(self, hours: np.ndarray, values: np.ndarray) -> np.ndarray:
        return _by_month(self.edges, hours, values)

    @property
    def plan_edges(self) -> np.ndarray:
        return _edges_of(self.schedule) if self.schedule else np.empty(0)


def _edges_of(schedule: Schedule) -> np.ndarray:
    return np.array([hours_of(edge) for edge in schedule.calendar.edges])


def _by_month(months: Sequence[date], edges: np.ndarray, values: np.ndarray) -> np.ndarray:
    """From the periods between these hours. Days outside them go on at the mean rate."""
    bounds = np.array([hours_of(day) for day in months])
    overlap = np.diff(np.clip(bounds[None, :], edges[:-1, None], edges[1:, None]), axis=1)
    outside = (np.diff(bounds) - overlap.sum(axis=0)) / (edges[-1] - edges[0])
    return values @ (overlap / np.diff(edges)[:, None] + outside)


def coming_year(project: Project, first: date) -> Year:
    forecast, schedule = forecast_of(project, MONTHS), stored_schedule(project)
    if not forecast.assets:
        raise InputError(tr("There is nothing to go by yet. Import a logbook, or enter the assets' lives."))
    months = [later(midnight(first), MONTH_H, count).date() for count in range(MONTHS + 1)]
    edges = np.array([hours_of(day) for day in forecast.edges])
    failures, unlisted = _by_month(months, edges, forecast.failures), _by_month(months, edges, forecast.unlisted)
    if schedule is None:
        return Year(months, forecast, None, failures, unlisted, _at_their_intervals(project, months))
    planned = _by_month(months, _edges_of(schedule), schedule.by_asset(schedule.failures))
    for row, asset in enumerate(forecast.assets):
        if asset in schedule.planning.position:
            # The plan says how many there will be, and the forecast in which season.
            season = failures[row] if failures[row].any() else planned[schedule.planning.position[asset]]
            failures[row] = season * planned[schedule.planning.position[asset]].sum() / (season.sum() or 1)
    return Year(months, forecast, schedule, failures, unlisted, _as_planned(planned_jobs(project), schedule, months))


def _at_their_intervals(project: Project, months: Sequence[date]) -> list[Work]:
    hours = np.diff([hours_of(day) for day in months])
    return [
        Work(task, task, hours / gap, task.price, task.duration_h, "price" in task.guessed)
        for task in todays_programme(project).tasks
        if (gap := longest_gap_h(task))
    ]


def _as_planned(jobs: Sequence[Job], schedule: Schedule, months: Sequence[date]) -> list[Work]:
    """On days that the plan does not cover, a task goes on at its mean rate."""
    edges, bounds = _edges_of(schedule), np.array([hours_of(day) for day in months])
    uncovered = np.diff(bounds) - np.diff(np.clip(bounds, edges[0], edges[-1]))
    series: Mapping[tuple[int, int | None], list[Job]] = defaultdict(list)
    for job in jobs:
        series[job.line, job.action].append(job)
    work = []
    for own in series.values():
        times, job = [hours_of(each.due) + 12 for each in own], own[0]
        counts = np.histogram(times, bounds)[0] + uncovered * len(own) / (edges[-1] - edges[0]) * (job.task is not None)
        work.append(Work(job, job.task, counts, job.price, job.hours, job.price_guessed))
    return work
