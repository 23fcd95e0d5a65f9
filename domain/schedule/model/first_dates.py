"""When each task was last done or is first due. Tasks of which neither is known are spread to level the load."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from domain.programme.model import Task
from domain.schedule.model.crew import Crew
from domain.schedule.model.periods import later, midnight

_HOUR = timedelta(hours=1)
_MOST_PERIODS = 520  # over which first dates are spread
_LONGEST_H = 200 * 8760.0  # beyond any plan, and within what a date can hold


@dataclass(frozen=True)
class Timing:
    since_h: float
    first_due: date | None = None  # None where the interval counts from `since_h`
    is_assumed: bool = False


def longest_gap_h(task: Task) -> float | None:
    return min((hours for hours in (task.interval_h, task.max_interval_h) if hours), default=None)


def step_on(day: date, hours: float) -> date:
    return later(midnight(day), min(hours, _LONGEST_H), 1).date()


def timings(tasks: Sequence[Task], crew: Crew, lag_h: float, assumed: Mapping[str | None, date]) -> list[Timing]:
    """`lag_h` is from the day of the tasks' ages to the first period. `assumed` are the dates of an earlier plan."""
    start = crew.calendar.start
    known = [_known(task, start, lag_h, assumed.get(task.id)) for task in tasks]
    spread = _spread(tasks, known, crew)
    return [timing or _due_on(tasks[at], spread[at], start, True) for at, timing in enumerate(known)]


def _known(task: Task, start: date, lag_h: float, assumed: date | None) -> Timing | None:
    gap = longest_gap_h(task)
    since = None if task.since_h is None else task.since_h + (lag_h if task.last_done else 0.0)
    if task.fixed_dates and task.first_due and task.interval_h:
        return _due_on(task, _next_fixed_date(task, task.first_due, task.interval_h, start, assumed), start, False)
    if task.first_due and not (task.last_done and task.last_done >= task.first_due):
        return _due_on(task, task.first_due, start, False)
    if since is not None:
        return Timing(since)
    if gap is None:
        return Timing(0.0, is_assumed=True)
    return _due_on(task, assumed, start, True) if assumed and assumed <= step_on(start, gap) else None


def _next_fixed_date(task: Task, first: date, interval_h: float, start: date, planned: date | None) -> date:
    """The one after the date that the last job served. With no job on record, earlier dates count as kept.

    That holds neither for a statutory task, nor for a date that an earlier plan had.
    """

    def nth(count: int) -> date:
        return later(midnight(first), min(interval_h, _LONGEST_H), max(count, 0)).date()

    def nearest(day: date) -> int:
        return round((day - first) / _HOUR / interval_h)

    if task.last_done:
        return nth(nearest(task.last_done) + 1)
    if task.statutory:
        return first
    coming = min(day for day in (nth(nearest(start)), nth(nearest(start) + 1)) if day >= start)
    if planned and planned == nth(nearest(planned)):
        return min(planned, coming)
    return coming


def _due_on(task: Task, day: date, start: date, is_assumed: bool) -> Timing:
    implied = max(0.0, (longest_gap_h(task) or 0.0) - (day - start + timedelta(days=1)) / _HOUR)
    return Timing(implied if task.since_h is None else task.since_h, day, is_assumed)


def _spread(tasks: Sequence[Task], known: Sequence[Timing | None], crew: Crew) -> dict[int, date]:
    """Each undated task gets the least loaded place in its first interval. Those that share a stop go together."""
    if None not in known:
        return {}
    calendar = crew.calendar
    gaps = [max(1.0, (longest_gap_h(task) or np.inf) / calendar.period_hours) for task in tasks]
    undated = [at for at, timing in enumerate(known) if timing is None]
    length = int(min(_MOST_PERIODS, max(calendar.periods, *(gaps[at] for at in undated))))
    load = np.zeros((len(crew.trades), length))

    def periods_of(at: int, firsts: np.ndarray) -> np.ndarray:
        """(firsts, length): its hours in each period."""
        falls = (firsts[:, None] + gaps[at] * np.arange(np.ceil(length / gaps[at]))).astype(int)
        hours = np.zeros((len(firsts), length + 1))
        np.put_along_axis(hours, np.minimum(falls, length), tasks[at].duration_h or 0.1, 1)
        return hours[:, :-1]

    groups, linked = defaultdict(list), {task.includes for task in tasks}
    for at, (task, timing) in enumerate(zip(tasks, known, strict=True)):
        if timing is None:
            together = task.asset and (task.needs_stop or task.includes or task.id in linked)
            groups[task.asset if together else at].append(at)
        elif np.isfinite(gaps[at]):
            first = max(0.0, gaps[at] - 1 - timing.since_h / calendar.period_hours)
            load[crew.position(task.trade)] += periods_of(at, np.array([first]))[0]
    days = {}
    for group in sorted(groups.values(), key=lambda group: -sum(tasks[at].duration_h for at in group)):
        phases = np.arange(min(length, int(max(gaps[at] for at in group))))
        firsts = {at: phases % int(gaps[at]) for at in group}
        added = {at: periods_of(at, firsts[at]) for at in group}
        crowding = sum(added[at] @ load[crew.position(tasks[at].trade)] for at in group)
        best = int(np.argmin(crowding))
        for at in group:
            load[crew.position(tasks[at].trade)] += added[at][best]
            end = later(midnight(calendar.start), calendar.period_hours, int(firsts[at][best]) + 1)
            days[at] = (end - timedelta(seconds=1)).date()
    return days
