"""Who shares the cost of each stop: its tasks, and the sets of them that are too long to be done in one period.

A task's job needs the stop: job <= stop. Of such a set of n, one job at least must wait: jobs / (n - 1) <= stop.
Without the sets, the bound would let a small crew do half of each job in half a stop.
"""

from collections import defaultdict
from itertools import combinations, islice

import numpy as np

from algorithms.weekly.limits import Limits, sum_by
from algorithms.weekly.problem import NO_TASK, Floats, Integers, Tasks

_LONGEST_TASKS, _MOST_SETS = 6, 6  # for one asset and trade


class StopShares:
    """Shares are (periods, sharers): first the tasks, then the sets."""

    def __init__(self, tasks: Tasks, limits: Limits) -> None:
        self._limits, self._count = limits, len(tasks)
        crowded = _crowded_sets(tasks, limits)
        sets = [longer + each for each, longer in crowded]
        self._set = np.repeat(np.arange(len(sets)), [len(each) for each in sets])
        self._member = np.array([task for each in sets for task in each], int)
        self._weight = np.array([1 / (len(each) - 1) for each, _ in crowded], np.float32)
        leaders = np.array([each[0] for each in sets], int)
        self._row = limits.hours_row[:, leaders]
        self._excess = [tasks.hours[list(each)].sum() for each, _ in crowded] - (limits.room + limits.extra)[self._row]
        self._crowded = self._excess > 0.01 * limits.typical[0]
        self.task = np.r_[np.arange(len(tasks)), leaders]  # one of each sharer's tasks
        self.asset = tasks.asset[self.task]
        self._groups = _groups(self.asset, tasks.needs_stop[self.task])

    def chances(self, jobs: Floats) -> Floats:
        """How much of its stop each sharer needs, from the chances of the jobs."""
        if not len(self._weight):
            return jobs
        sets = sum_by(self._set, jobs[:, self._member], len(self._weight)) * self._weight * self._crowded
        return np.hstack([jobs, np.minimum(sets, 1.25)], dtype=jobs.dtype)

    def stops(self, jobs: Floats) -> Floats:
        """(periods, assets): the chance of each stop."""
        needs, stops = self.chances(jobs), np.zeros(self._limits.stop_cost.shape, jobs.dtype)
        for assets, sharers in self._groups:
            stops[:, assets] = needs[:, sharers].max(1)
        return stops

    def by_task(self, shares: Floats) -> Floats:
        if not len(self._weight):
            return shares
        through_sets = sum_by(self._member, (shares[:, self._count :] * self._weight)[:, self._set], self._count)
        return shares[:, : self._count] + through_sets.astype(shares.dtype)

    def nearest(self, wishes: Floats, whole: Floats) -> Floats:
        """The nearest shares that add up to the (periods, assets) prices of the stops."""
        shares = np.zeros_like(wishes)
        for assets, sharers in self._groups:
            shares[:, sharers] = _share_out(wishes[:, sharers], whole[:, None, assets])
        shares[:, self._count :] *= self._crowded
        return shares

    def overcharge(self, shares: Floats, row_prices: Floats) -> float:
        """The most by which the sets' shares pass the charge on a plan that overloads the crew to do one whole."""
        limits, rows = self._limits, self._row[self._crowded]
        gained = np.bincount(rows, (shares[:, self._count :] * self._weight)[self._crowded], limits.size)
        least = np.full(limits.size, 1e12)
        np.minimum.at(least, rows, self._excess[self._crowded])
        return float(np.maximum(gained - (limits.overload - row_prices) * least, 0).sum())


def _crowded_sets(tasks: Tasks, limits: Limits) -> list[tuple[tuple[int, ...], tuple[int, ...]]]:
    """Sets that overfill a usual period of their trade, and would not without their shortest task.

    Each comes with the stop's still longer tasks, any of which would overfill it in place of a member.
    """
    teams = defaultdict(list)
    for task in np.argsort(-tasks.hours, kind="stable").tolist():
        if tasks.needs_stop[task] and tasks.included_in[task] == NO_TASK:
            teams[tasks.asset[task], tasks.trade[task]].append(task)
    usual = np.sort((limits.room + limits.extra)[limits.crew].reshape(-1, limits.periods))[:, limits.periods // 2]
    hours = tasks.hours.tolist()
    sets: list[tuple[tuple[int, ...], tuple[int, ...]]] = []
    for (_, trade), team in teams.items():
        if sum(hours[task] for task in team) > usual[trade]:
            every = (each for size in range(2, 5) for each in combinations(team[:_LONGEST_TASKS], size))
            crowded = (
                each for each in every if 0 < sum(hours[task] for task in each) - usual[trade] <= hours[each[-1]]
            )
            sets += [(each, tuple(team[: team.index(each[0])])) for each in islice(crowded, _MOST_SETS)]
    return sets


def _groups(asset: Integers, needs_stop: np.ndarray) -> list[tuple[Integers, Integers]]:
    """For each number of sharers: the assets that have so many, and those sharers as (number, assets)."""
    stopping = np.flatnonzero(needs_stop)
    stopping = stopping[np.argsort(asset[stopping], kind="stable")]
    assets, starts, counts = np.unique(asset[stopping], return_index=True, return_counts=True)
    return [
        (assets[counts == count], stopping[starts[counts == count] + np.arange(count)[:, None]])
        for count in sorted(set(counts.tolist()))
    ]


def _share_out(wishes: Floats, whole: Floats) -> Floats:
    """Lower the wishes alike, none below 0, until they add up to the whole along the middle axis (Michelot, 1986)."""
    level = np.maximum((wishes.sum(1, keepdims=True) - whole) / wishes.shape[1], wishes.max(1, keepdims=True) - whole)
    shares = np.maximum(wishes - level, 0)
    for _ in range(2):
        sharing = np.maximum((shares > 0).sum(1, keepdims=True, dtype=np.float32), 1)
        shares = np.maximum(shares - (shares.sum(1, keepdims=True) - whole) / sharing, 0)
    return shares * (whole / np.maximum(shares.sum(1, keepdims=True), 1e-12))
