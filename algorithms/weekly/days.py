"""A working day for each job, levelled within its period. The jobs of one stop share a day."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from algorithms.weekly.evaluation import Evaluation
from algorithms.weekly.problem import Flags, Floats, Integers

NO_DAY = -1
_DAY_H = 24


def working_days(
    evaluation: Evaluation,
    day_hours: Floats,
    shutdown_days: Flags | None = None,
    kept: Mapping[tuple[int, int], int] | None = None,
) -> Integers:
    """(tasks, periods): each job's day, counted from its period's first, and NO_DAY where there is no job.

    `day_hours` is (trades, periods, days), with 0 for a day off; `shutdown_days` is (assets, periods, days).
    `kept` gives days, by task and period, that have been handed out already and stay.
    """
    problem, tasks, kept = evaluation.problem, evaluation.problem.tasks, kept or {}
    days = np.full(problem.size, NO_DAY)
    limit_h = np.where(tasks.statutory & ~tasks.fixed_dates, tasks.interval_h, 0)
    partners: dict[int, set[int]] = defaultdict(set)
    for group in problem.backups:
        for asset in group:
            partners[asset] |= set(group) - {asset}
    last_h = np.full(len(tasks), np.inf)  # a first job is in time on any day of its period
    for period in range(problem.periods):
        room = np.minimum(day_hours[:, period], 1e6)
        load, share = np.zeros(room.shape), 1 / np.maximum(room, 1e-6)
        times_h = period * problem.period_hours + _DAY_H * np.arange(room.shape[1])
        latest_h = np.where(limit_h > 0, last_h + limit_h, np.inf)
        stopped: dict[int, int] = {}
        for visit in _visits(evaluation, period, kept):
            asset, stops = int(tasks.asset[visit[0]]), tasks.needs_stop[visit[0]]
            hours = np.bincount(tasks.trade[visit], tasks.hours[visit], len(room))
            # Each day is scored on these wishes, and a later one only decides between days that tie on the earlier.
            wishes = [~room.any(0), (room[tasks.trade[visit]] <= 0).sum(0), times_h > latest_h[visit].min()]
            if stops and shutdown_days is not None:
                wishes.insert(0, ~shutdown_days[asset, period])
            if stops and partners[asset]:
                wishes.append(np.isin(np.arange(len(times_h)), [stopped.get(each, NO_DAY) for each in partners[asset]]))
            wishes.append(hours @ ((2 * load + hours[:, None]) * share))
            fixed = [kept[task, period] for task in visit if (task, period) in kept]
            day = fixed[0] if fixed else int(np.lexsort(wishes[::-1])[0])
            days[visit, period] = day
            load[:, day] += hours
            if stops:
                stopped[asset] = day
        done = days[:, period]
        for depth in range(1, tasks.depth.max(initial=0) + 1):
            done = np.where((tasks.depth == depth) & (done == NO_DAY), done[tasks.included_in], done)
        last_h = np.where(done != NO_DAY, times_h[done], last_h)
    return days


def _visits(evaluation: Evaluation, period: int, kept: Mapping[tuple[int, int], int]) -> list[list[int]]:
    """The tasks that share a day: first those whose day is fixed, then the longest."""
    tasks, by_stop = evaluation.problem.tasks, defaultdict(list)
    for task in np.flatnonzero(evaluation.jobs[:, period]).tolist():
        by_stop[tasks.asset[task] if tasks.needs_stop[task] else -1 - task].append(task)
    hours = tasks.hours.tolist()

    def urgency(visit: list[int]) -> tuple[bool, float]:
        return any((task, period) in kept for task in visit), sum(hours[task] for task in visit)

    return sorted(by_stop.values(), key=urgency, reverse=True)
