"""Jobs that have been done, and planning again from the ages that they leave."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from algorithms.life.stretches import age_at
from algorithms.schedule.problem import INSPECT
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import PLAN_START
from domain.core.table import Table
from domain.life.log import hours_of, read_log
from domain.plant.assets import ASSETS, Asset
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.logged_jobs import logged_jobs
from domain.programme.tasks import TASKS, TaskRow
from domain.schedule.model.periods import Calendar, midnight
from domain.schedule.model.planning import Planning, planning_of
from domain.schedule.plan.edits import with_pins
from domain.schedule.plan.jobs import Job, planned_jobs
from domain.schedule.settings import WEEK_H
from domain.schedule.tables import PINS, Pin
from domain.text.translation import tr


@dataclass(frozen=True)
class Outcome:
    """How the jobs went. What is None is taken from the plan."""

    day: date | None = None
    cost: float | None = None
    hours: float | None = None


def usual_day(calendar: Calendar, job: Job, today: date) -> date:
    """Today if that is in the job's period, else the job's own day."""
    return today if calendar.period_of(today) == job.period else job.due


def mark_done(project: Project, jobs: Sequence[Job], outcome: Outcome, today: date) -> Project:
    """Enter the jobs in the logbook. The plan keeps its start, which would else follow the logbook."""
    planning = planning_of(project)
    calendar = planning.calendar
    if outcome.day and outcome.day < calendar.start:
        raise InputError(
            tr(
                "The plan starts on {day}. Enter earlier work in the logbook itself, and optimise again.",
                day=planning.formats.day(calendar.start),
            )
        )
    done = {job.number for job in planned_jobs(project) if job.done}
    jobs = [job for job in jobs if job.number not in done]
    if not jobs:
        raise InputError(tr("These jobs are in the logbook already."))
    return mark_each_done(
        project, [(job, replace(outcome, day=outcome.day or usual_day(calendar, job, today))) for job in jobs]
    )


def mark_each_done(project: Project, jobs: Sequence[tuple[Job, Outcome]]) -> Project:
    planning = planning_of(project)
    calendar = planning.calendar
    rows = [_logbook_row(job, outcome.day or job.due, outcome, calendar.start) for job, outcome in jobs]
    pins = {(job.line, job.period): job.action for job, _ in jobs if job.action is not None}
    logged = project.with_tables(project[LOGBOOK].appended(LOGBOOK.holding(rows)))
    return with_pins(logged, planning, pins).with_setting(PLAN_START, calendar.start)


def _logbook_row(job: Job, day: date, outcome: Outcome, start: date) -> Event:
    # A task's check is not "inspect": the mean of those is the asset's inspection price, which would count it twice.
    kind = job.kind if job.action is not None else "replace" if job.kind == "renew" else "other"
    # A guess that entered the logbook would come back as a logged price, and order work.
    cost = outcome.cost if outcome.cost is not None or job.price_guessed else job.price
    hours = outcome.hours if outcome.hours is not None or job.hours_guessed else job.hours
    stopped = job.needs_stop or job.action is not None
    return Event(
        asset=job.asset,
        # At the very start it would be in the plan's opening ages, and count again as the planned job.
        start=midnight(day) + timedelta(hours=12 if day == start else 0),
        duration_h=hours if stopped else None,
        labour_h=None if stopped else hours,
        kind=kind,
        cost=cost,
        text=job.text,
        component=job.component,
        position=job.task.position if job.task else None,
        mode_id=job.task.mode_id if job.task else None,
        whole_asset=job.action not in (None, INSPECT),
        trade=job.trade,
        task=job.task_id,
        due=job.due,
    )


def restart_day(project: Project, today: date) -> date:
    """Today, or the day after the last job done if that is later. A weekly plan keeps the weekday that it starts on."""
    calendar = Calendar.of(project)
    day = max([today, *(job.done_on + timedelta(days=1) for job in logged_jobs(project))])
    return day + timedelta(days=(calendar.start - day).days % 7) if calendar.period_hours == WEEK_H else day


def start_again(project: Project, day: date) -> Project:
    """Move the plan's start to this day, with the ages that the jobs done meanwhile leave."""
    planning, pins = planning_of(project), project[PINS]
    kept = pins.without_rows(at for at, due in enumerate(pins[Pin.due]) if due and due < day)
    moved = project.with_tables(kept, _assets_aged(project, planning, day), _tasks_aged(project, day))
    return moved.with_setting(PLAN_START, day)


def _assets_aged(project: Project, planning: Planning, day: date) -> Table[Asset]:
    """An entered age holds at the plan's start and wins over the logbook, so it has to move along with the start."""
    assets, log, changes = project[ASSETS], read_log(project), {}
    begin, end = hours_of(planning.calendar.start), hours_of(day)
    for asset in planning.assets:
        row, age = assets.find(asset.name), asset.listed.age_h
        if row is None or age is None:
            continue
        left = {"repair": asset.prices.repair_factor.value, "replace": 0.0}
        if asset.listed.on_failure == "swapped":
            left["failure"] = 0.0
        renewing = [
            at
            for at in log.rows_of.get(asset.name, np.empty(0, int)).tolist()
            if begin <= log.times[at] < end
            and log.kinds[at] in left
            and (log.whole_asset[at] or log.kinds[at] == "failure")
        ]
        times, factors = log.times[renewing].tolist(), [left[log.kinds[at]] for at in renewing]
        changes[row, Asset.age_h] = max(0.0, age_at(end, times, factors, begin, age))
    return assets.with_cells(changes)


def _tasks_aged(project: Project, day: date) -> Table[TaskRow]:
    """Likewise an entered time since the last job."""
    tasks, start = project[TASKS], Calendar.of(project).start
    jobs = sorted(logged_jobs(project), key=lambda job: job.done_on)
    last = {job.task_id: job.done_on for job in jobs if job.task_id and start <= job.done_on < day}
    changes = {
        (row, TaskRow.since_h): max(
            0.0, 24.0 * (day - last[key]).days if key in last else since + 24 * (day - start).days
        )
        for row, (key, since) in enumerate(zip(tasks[TaskRow.id], tasks[TaskRow.since_h], strict=True))
        if since is not None and key
    }
    return tasks.with_cells(changes)
