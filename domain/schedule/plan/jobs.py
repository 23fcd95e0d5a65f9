"""The plan as dated jobs: the work list."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import date

import numpy as np

from algorithms.schedule.problem import INSPECT, NONE, REPLACE
from domain.core.columns import Column, Kind
from domain.core.project import Project
from domain.core.table import Table, TableSpec
from domain.programme.tasks import Task
from domain.schedule.model.tasks import Routine
from domain.schedule.plan.schedule import Schedule, stored_schedule
from domain.schedule.tables import ACTION_WORDS, ACTIONS, ASSET, DUE, PERIOD, money

WORK_LIST = TableSpec(
    "work_list",
    "Work list",
    (
        DUE,
        PERIOD,
        ASSET,
        Column("description", "Description", width=24),
        Column("area", "Area", width=16),
        Column("job", "Job", width=34),
        Column("trade", "Trade", width=18),
        Column("hours", "Duration", Kind.NUMBER, "h"),
        money("price", "Price"),
        Column("assumed", "Assumed", width=14),
        Column("status", "Status", width=8),
    ),
)


@dataclass(frozen=True, slots=True)
class Job:
    due: date
    period: int
    asset: str | None
    action: int | None  # None for a recurring task
    task: Task | None  # the recurring task, or the one that governs this replacement
    hours: float | None
    price: float | None
    hours_guessed: bool = False
    price_guessed: bool = False
    pinned: bool = False
    done: bool = False

    @property
    def text(self) -> str:
        return self.task.text if self.task else ACTION_WORDS[self.action or INSPECT]

    @property
    def routine_id(self) -> str | None:
        return self.task.id if self.task and self.action is None else None


def job_at(schedule: Schedule, position: int, period: int) -> Job | None:
    action = int(schedule.plan[position, period])
    if action == NONE:
        return None
    planning, due = schedule.planning, schedule.calendar.last_days[period]
    asset, word = planning.assets[position], ACTIONS[action]
    return Job(
        due,
        period,
        asset.name,
        action,
        asset.renewal if action == REPLACE else None,
        float(schedule.figures.action_hours[position, period]),
        float(schedule.figures.action_price[position, period]),
        asset.job_is_guessed(word, "h"),
        asset.job_is_guessed(word),
        (position, period) in planning.pins,
        (asset.name, due, None) in schedule.done,
    )


def routine_jobs(schedule: Schedule, routine: Routine, period: int) -> Iterator[Job]:
    task = routine.task
    for day in routine.days[period]:
        done = (task.asset, day, task.id) in schedule.done
        yield Job(day, period, task.asset, None, task, task.duration_h, task.cost, done=done)


def jobs_in(schedule: Schedule, period: int, assets: Collection[str] = ()) -> list[Job]:
    """By date; on one day replacements, repairs, tasks and then inspections. `assets`, if any, keeps to those."""
    names = schedule.planning.names
    busy = np.flatnonzero(schedule.plan[:, period] != NONE).tolist()
    jobs = [job for at in busy if (not assets or names[at] in assets) and (job := job_at(schedule, at, period))]
    for routine in schedule.planning.routines:
        if not assets or routine.task.asset in assets:
            jobs += routine_jobs(schedule, routine, period)
    return sorted(jobs, key=lambda job: (job.due, -(0.5 if job.action is None else job.action)))


def all_jobs(schedule: Schedule) -> list[Job]:
    return [job for period in range(schedule.calendar.periods) for job in jobs_in(schedule, period)]


def next_jobs(project: Project, count: int = 8) -> list[Job]:
    """The first jobs of the stored plan that are not done; plain inspections only if there is nothing else.

    It may fit the life models, so call it off the window's thread.
    """
    schedule = stored_schedule(project)
    work: list[Job] = []
    inspections: list[Job] = []
    for period in range(schedule.calendar.periods if schedule else 0):
        assert schedule
        for job in jobs_in(schedule, period):
            if not job.done:
                (inspections if job.action == INSPECT else work).append(job)
        if len(work) >= count:
            break
    return (work or inspections)[:count]


def work_list_table(schedule: Schedule, jobs: Iterable[Job]) -> Table:
    names = schedule.planning.names
    described, areas = (dict(zip(names, schedule.listed(name), strict=True)) for name in ("description", "area"))
    guesses = {(False, False): None, (True, False): "duration", (False, True): "price", (True, True): "duration, price"}
    rows = [
        (
            job.due,
            job.period + 1,
            job.asset,
            described.get(job.asset or ""),
            areas.get(job.asset or ""),
            job.text,
            job.task and job.task.trade,
            job.hours,
            job.price,
            guesses[job.hours_guessed, job.price_guessed],
            "done" if job.done else "pinned" if job.pinned else None,
        )
        for job in jobs
    ]
    columns = zip(WORK_LIST.columns, zip(*rows, strict=True), strict=bool(rows))
    return Table(WORK_LIST, {column.name: cells for column, cells in columns})
