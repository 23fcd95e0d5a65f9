"""Jobs that have been done, and planning again from the ages that they leave."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import numpy as np

from algorithms.life.stretches import age_at
from algorithms.policy.decision import Policy
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import PLAN_START
from domain.core.table import Table
from domain.life.log import hours_of, read_log
from domain.plant.assets import ASSETS
from domain.plant.logbook import LOGBOOK
from domain.plant.logged_jobs import logged_jobs
from domain.schedule.model.periods import midnight
from domain.schedule.plan.edits import require_schedule, with_pins
from domain.schedule.plan.jobs import Job
from domain.schedule.plan.schedule import RENEWALS, Schedule
from domain.schedule.tables import ACTIONS, PINS, PLAN


@dataclass(frozen=True)
class Outcome:
    """How the jobs went. What is None is taken from the plan."""

    day: date | None = None
    cost: float | None = None
    hours: float | None = None


def usual_day(schedule: Schedule, job: Job, today: date) -> date:
    """Today if that is in the job's period and not past its date; else the nearer end of that stretch."""
    return min(job.due, max(today, schedule.calendar.first_day(job.period)))


def mark_done(project: Project, jobs: Sequence[Job], outcome: Outcome, today: date) -> Project:
    """Enter the jobs in the logbook, and pin them. The plan keeps its start, which would else follow the logbook."""
    schedule = require_schedule(project)
    planning, start = schedule.planning, schedule.calendar.start
    if outcome.day and outcome.day < start:
        raise InputError(
            f"The plan starts on {schedule.formats.day(start)}. Enter earlier work in the logbook itself,"
            " and optimise again."
        )
    jobs = [job for job in jobs if (job.asset, job.due, job.routine_id) not in schedule.done]
    if not jobs:
        raise InputError("These jobs are in the logbook already.")
    rows = [_logbook_row(job, outcome.day or usual_day(schedule, job, today), outcome, start) for job in jobs]
    pins = {(planning.position[job.asset], job.period): job.action for job in jobs if job.action is not None}
    logged = project.with_tables(project[LOGBOOK].appended(Table.from_rows(LOGBOOK, rows)))
    return with_pins(logged, planning, pins).with_setting(PLAN_START, start)


def _logbook_row(job: Job, day: date, outcome: Outcome, plan_start: date) -> dict[str, Any]:
    if job.action is not None:
        kind = ACTIONS[job.action]
    else:
        # Not "inspect": the mean of those is the asset's inspection price, which would then count the task twice.
        kind = "replace" if job.task and job.task.policy is Policy.RENEW else "other"
    # A guess that entered the logbook would come back as a logged price, and order work.
    planned_cost = None if job.price_guessed else job.price
    planned_hours = None if job.hours_guessed else job.hours
    return {
        "asset": job.asset,
        # At the very start it would be in the plan's opening ages, and count again as the pinned job.
        "start": midnight(day) + timedelta(hours=12 * (day == plan_start)),
        "duration_h": planned_hours if outcome.hours is None else outcome.hours,
        "kind": kind,
        "cost": planned_cost if outcome.cost is None else outcome.cost,
        "text": f"{job.text} (planned)",
        "mode_id": job.task and job.task.mode_id,
        "whole_asset": job.action is not None and kind in RENEWALS,
        "task": job.routine_id,
        "due": job.due,
    }


def restart_day(project: Project, today: date) -> date:
    """Today, or the day after the last job that was marked as done if that is later."""
    return max([today, *(job.done_on + timedelta(days=1) for job in logged_jobs(project))])


def start_again(project: Project, day: date) -> Project:
    """Move the plan's start to this day, with the ages that the jobs done meanwhile leave."""
    schedule = require_schedule(project)
    done = {(job.asset, job.due) for job in logged_jobs(project) if job.task_id is None and job.done_on < day}
    for spec in (PINS, PLAN):
        table = project[spec]
        rows = enumerate(zip(table["asset"], table["due"], strict=True))
        project = project.with_tables(table.without_rows(at for at, job in rows if job in done))
    pins = project[PINS]
    project = project.with_tables(pins.without_rows(at for at, due in enumerate(pins["due"]) if due and due < day))
    return _with_entered_ages(project, schedule, day).with_setting(PLAN_START, day)


def _with_entered_ages(project: Project, schedule: Schedule, day: date) -> Project:
    """An entered age holds at the plan's start and wins over the logbook, so it has to move along with the start."""
    assets, log, changes = project[ASSETS], read_log(project), {}
    begin, end = hours_of(schedule.calendar.start), hours_of(day)
    for asset in schedule.planning.assets:
        row = assets.find(asset.name)
        if row is None or assets["age_h"][row] is None:
            continue
        rows = log.rows_of.get(asset.name, np.empty(0, int))
        left = {"repair": asset.prices.repair_factor.value, "replace": 0.0}
        if assets["on_failure"][row] == "swapped":
            left["failure"] = 0.0
        renewing = [
            at
            for at in rows.tolist()
            if begin <= log.times[at] < end
            and log.kinds[at] in left
            and (log.whole_asset[at] or log.kinds[at] == "failure")
        ]
        times, factors = log.times[renewing].tolist(), [left[log.kinds[at]] for at in renewing]
        changes[row, "age_h"] = max(0.0, age_at(end, times, factors, begin, assets["age_h"][row]))
    return project.with_tables(assets.with_cells(changes))
