"""When each task's next job is due, and how early and how late it may be, after a job at any time.

Time counts in ends of periods: 0 is the plan's start, and a job in period p is at time p + 1.
"""

from dataclasses import dataclass

import numpy as np

from algorithms.weekly.problem import WEEK_H, Floats, Problem

_NEVER = 1e6
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Windows:
    """Each is (periods + 1, tasks), by the time of the job before. Row 0 is for the first job of the plan."""

    first: Floats
    due: Floats  # for a free task, the same as `last`
    last: Floats


def task_windows(problem: Problem) -> Windows:
    tasks, period_h = problem.tasks, problem.period_hours
    now = np.arange(problem.periods + 1.0)[:, None]
    longest = np.where(tasks.max_interval_h > 0, tasks.max_interval_h, _NEVER * period_h)
    last = now + np.maximum(_down(longest / period_h), 1)
    last[0] = np.maximum(_down((longest - tasks.since_h) / period_h), 1)
    agreed = tasks.interval_h > 0
    first, due, agreed_last = _agreed_windows(problem, now)
    last = np.where(agreed, np.minimum(last, agreed_last), last)
    # A shutdown comes when it comes, so a job that needs one is never too early.
    first = np.where(agreed & ~tasks.shutdown_only, np.minimum(first, last), now + 1)
    return Windows(first, np.where(agreed, np.minimum(due, last), last), last)


def _agreed_windows(problem: Problem, now: Floats) -> tuple[Floats, Floats, Floats]:
    tasks, period_h = problem.tasks, problem.period_hours
    interval = np.maximum(tasks.interval_h / period_h, 1)
    usual = np.maximum(0.1 * tasks.interval_h, WEEK_H)
    tolerance = np.where(np.isnan(tasks.tolerance_h), usual, tasks.tolerance_h) / period_h
    early = np.minimum(_down(tolerance), _down(interval) - 1)
    late = np.where(tasks.statutory, 0, early)
    start = np.where(np.isnan(tasks.due_in_h), tasks.interval_h - tasks.since_h, tasks.due_in_h) / period_h
    # A date belongs to the period that holds it, but a statutory job must not pass it even at its period's end.
    shift = np.where(tasks.statutory, _ROUNDING, 1 - _ROUNDING)
    opening = np.maximum(np.floor(start + shift), 1)
    opening_last = np.maximum(np.floor(start + shift) + late, 1)
    start = np.where(tasks.fixed_dates | (start + shift >= 1), start, 1 - shift + _ROUNDING)

    def next_date(after: Floats) -> Floats:
        """The first agreed date beyond a time, the opening one aside."""
        count = np.maximum(np.ceil((after + 1 - start - shift) / interval), 1)
        return np.floor(start + count * interval + shift)

    # On fixed dates a job serves the latest date whose window has opened. No two windows overlap.
    reach = np.minimum(early, _down((_down(interval) - 1) / np.where(tasks.statutory, 1, 2)))
    date = np.where(now + reach < opening, opening, next_date(now + reach))
    on_dates = np.stack([date - reach, date, date + np.minimum(late, reach)])

    # From the last job, each gap keeps the tolerance, and lateness does not add up from one job to the next.
    short, long = _down(interval), np.where(tasks.statutory, _down(interval), np.ceil(interval - _ROUNDING))
    date = next_date(next_date(now - late - 1) * (now > opening_last))
    shortest = np.maximum(np.minimum(np.ceil(interval - tolerance - _ROUNDING), short), 1)
    longest = np.where(tasks.statutory, short, np.maximum(_down(interval + tolerance), long))
    ends = np.clip(date + late, now + short, now + longest)
    from_last = np.stack([now + shortest, np.clip(date, now + short, now + long), ends])

    first, due, last = np.where(tasks.fixed_dates, on_dates, from_last)
    first[0] = opening - np.where(tasks.fixed_dates, reach, early)
    due[0], last[0] = opening, np.where(tasks.fixed_dates, np.minimum(opening_last, opening + reach), opening_last)
    return np.maximum(first, now + 1), due, last


def _down(value: Floats) -> Floats:
    return np.floor(value + _ROUNDING)
