"""Tasks that recur too often to be moved from one period to another. They are a fixed load."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property
from itertools import count, takewhile

import numpy as np

from domain.programme.model import Task
from domain.schedule.model.crew import Crew
from domain.schedule.model.periods import Calendar, later, midnight

_A_MONDAY = date(2001, 1, 1)
_DAY_H = 24.0
SMALL_H = 1.0  # a job that takes no longer is done on a round with its like


@dataclass(frozen=True, eq=False)
class Round:
    task: Task
    days: Sequence[Sequence[date]]  # by period
    times_a_day: int = 1  # as for a check in each shift

    @cached_property
    def counts(self) -> np.ndarray:
        return np.array([len(days) * self.times_a_day for days in self.days])


def is_round(task: Task, calendar: Calendar) -> bool:
    """Whole periods cannot keep an interval that is shorter than two of them."""
    longest = min(task.interval_h or np.inf, task.max_interval_h or np.inf)
    shortest_moved = 2 * calendar.period_hours if task.interval_h else calendar.period_hours
    return longest < shortest_moved and not task.shutdown_only


def joins_a_round(task: Task) -> bool:
    """A job with an isolation or a legal record keeps its own signature, however small it is."""
    return task.duration_h <= SMALL_H and not (task.needs_stop or task.statutory or task.kind == "renew")


def plan_rounds(
    tasks: Sequence[Task], crew: Crew, closed: frozenset[int], turns: Mapping[str | None, int]
) -> list[Round]:
    """`turns` numbers the assets: undated rounds of one asset share a weekday, and the assets take the days in turn."""
    rounds = {}
    for task in tasks:
        step = min(task.interval_h or np.inf, task.max_interval_h or np.inf)
        due = _due_days(task, max(step, _DAY_H), crew, turns.get(task.asset, 0))
        rounds[task.id] = Round(task, _on_working_days(due, task, crew, closed), max(1, round(_DAY_H / step)))
    for longer in list(rounds.values()):
        if (shorter := rounds.get(longer.task.includes or "")) and shorter is not longer:
            days = [without_nearest(own, other) for own, other in zip(shorter.days, longer.days, strict=True)]
            rounds[shorter.task.id] = replace(shorter, days=days)
    return list(rounds.values())


def without_nearest(days: Sequence[date], replaced_on: Sequence[date]) -> list[date]:
    """The days that are left once a longer task has done the nearest one's work."""
    left = list(days)
    for day in replaced_on[: len(left)]:
        left.pop(int(np.argmin([abs((own - day).days) for own in left])))
    return left


def _due_days(task: Task, step: float, crew: Crew, turn: int) -> Iterator[date]:
    edges, weekdays = crew.calendar.edges, crew.working.weekdays
    if task.first_due and (task.fixed_dates or not task.last_done or task.last_done < task.first_due):
        first = midnight(task.first_due)
    elif task.last_done:
        first = max(edges[0], later(midnight(task.last_done), step, 1))
    else:
        # Counted from a fixed day, so that planning again from a later start moves nothing.
        first = midnight(min(_A_MONDAY, crew.calendar.start) + timedelta(days=weekdays[turn % len(weekdays)]))
    skipped = max(0, int((edges[0] - first) / timedelta(hours=step) * 0.99) - 1)
    moments = takewhile(edges[-1].__gt__, (later(first, step, times) for times in count(skipped)))
    return (moment.date() for moment in moments if moment >= edges[0])


def _on_working_days(due: Iterator[date], task: Task, crew: Crew, closed: frozenset[int]) -> list[list[date]]:
    """A job moves to the last working day before it in its period, else to the first one after."""
    calendar, trade = crew.calendar, crew.position(task.trade)
    wanted: list[list[date]] = [[] for _ in range(calendar.periods)]
    for day in due:
        wanted[calendar.period_of(day) or 0].append(day)
    days: list[list[date]] = []
    waiting = False
    for period, own in enumerate(wanted):
        open_days = [] if period in closed else crew.working_days(trade, period)
        if not open_days:
            waiting = waiting or bool(own)
            days.append([])
            continue
        chosen = {open_days[max(0, bisect_right(open_days, day) - 1)] for day in own}
        # What a closure held up is done once on reopening, unless the task is due in that period anyway.
        days.append(sorted(chosen) or (open_days[:1] if waiting else []))
        waiting = False
    return days
