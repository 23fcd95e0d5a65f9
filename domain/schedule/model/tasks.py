"""When the accepted recurring tasks fall due."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property
from itertools import count, takewhile
from zlib import crc32

import numpy as np

from algorithms.schedule.problem import FixedLoad
from domain.core.project import Project
from domain.plant.logged_jobs import logged_jobs
from domain.programme.tasks import Task, accepted_tasks
from domain.schedule.model.periods import Calendar, later, midnight

_LONGEST_STEP_H = 300 * 8760.0  # beyond any plan, and within what a date can hold


@dataclass(frozen=True, eq=False)
class Routine:
    """A task that recurs beside the optimiser's work."""

    task: Task
    days: Sequence[Sequence[date]]  # by period: the day of each occurrence

    @cached_property
    def counts(self) -> np.ndarray:
        return np.array([len(days) for days in self.days])


def plan_routines(project: Project, calendar: Calendar, closed: frozenset[int], retired: set[str]) -> list[Routine]:
    """A task that governs its asset's renewal is not among these: it is that asset's replacement in the plan."""
    last_done: dict[str | None, date] = {}
    for job in logged_jobs(project):
        if job.done_on < calendar.start:
            last_done[job.task_id] = max(job.done_on, last_done.get(job.task_id, date.min))
    return [
        Routine(task, _occurrences(task, _first_due(task, calendar, last_done), calendar, closed))
        for task in accepted_tasks(project)
        if not task.governs_renewal and task.asset not in retired
    ]


def _first_due(task: Task, calendar: Calendar, last_done: Mapping[str | None, date]) -> datetime:
    step, start = min(task.interval_h, _LONGEST_STEP_H), midnight(calendar.start)
    done = last_done.get(task.id)
    if done and (task.first_due is None or task.first_due < calendar.start):
        return max(start, later(midnight(done), step, 1))
    if task.first_due:
        return midnight(task.first_due)
    # Spread over the first interval, by asset, so that one visit serves its tasks of equal interval.
    share = crc32((task.asset or task.id).encode(errors="replace")) / 2**32
    return start + timedelta(days=int(share * step / 24))


def _occurrences(task: Task, first: datetime, calendar: Calendar, closed: frozenset[int]) -> list[list[date]]:
    step, edges = min(task.interval_h, _LONGEST_STEP_H), calendar.edges
    skipped = max(0, int((edges[0] - first) / timedelta(hours=step)) - 1)
    moments = list(takewhile(edges[-1].__gt__, (later(first, step, times) for times in count(skipped))))
    cuts = [bisect_left(moments, edge) for edge in edges]
    days: list[list[date]] = []
    waiting = False
    for period in range(calendar.periods):
        due = [moment.date() for moment in moments[cuts[period] : cuts[period + 1]]]
        if period in closed:
            # What a closure held up is done once on reopening, unless the task is due in that period anyway.
            waiting, due = waiting or bool(due), []
        elif waiting:
            waiting, due = False, due or [calendar.first_day(period)]
        days.append(due)
    return days


def routine_load(routines: Sequence[Routine]) -> FixedLoad:
    return FixedLoad(
        cost=sum(routine.counts * (routine.task.cost or 0.0) for routine in routines),
        crew_hours=sum(routine.counts * (routine.task.duration_h or 0.0) for routine in routines),
    )
