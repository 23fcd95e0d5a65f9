"""Improving a plan: every bundle of tasks is planned again around the rest, and the changes that pay are kept.

A limit may be overrun at a fine, which rises while it is overrun. So one job can push another out of a full period.
"""

from copy import copy

import numpy as np

from algorithms.weekly.evaluation import arcs_of
from algorithms.weekly.limits import Limits, sum_by
from algorithms.weekly.network import Network
from algorithms.weekly.paths import cheapest_paths
from algorithms.weekly.problem import NO_TASK, Flags, Floats, Integers, Tasks
from algorithms.weekly.solution import Prices

_MOST_TURNS = 6  # an asset with more tasks plans several at once
_MOST_MENDS = 12
# Slow fines let long chains of jobs make room for one another. Quick ones only push jobs out of their windows.
_RISE, _FALL, _MENDING_HASTE = 1.15, 0.97, 3.8


class Replanning:
    def __init__(self, network: Network, limits: Limits, arcs: Floats, random: np.random.Generator) -> None:
        self.network, self.limits, self.random, self._arcs = network, limits, random, arcs
        self.tasks = tasks = network.problem.tasks
        self.bundle = _bundles(tasks)
        self.bundles = int(self.bundle.max()) + 1
        self._stop_bundle = np.zeros(limits.stop_cost.shape[1], int)
        self._stop_bundle[tasks.asset[tasks.needs_stop]] = self.bundle[tasks.needs_stop]
        self._team = np.unique(self.bundle * len(network.problem.crew.hours) + tasks.trade, return_inverse=True)[1]
        turn = (
            tasks.depth * _MOST_TURNS
            + _ranks(self.bundle * (tasks.depth.max() + 1) + tasks.depth, tasks.hours) % _MOST_TURNS
        )
        self._turns = [np.flatnonzero(turn == each) for each in sorted(set(turn.tolist()))]
        self._turn_arcs = [arcs.take(own, 2) for own in self._turns]
        times = np.arange(network.periods + 1)[:, None]
        self._unexcused = {
            turn: network.unexcused(times, times[1:, None], own).astype(np.float32)
            for turn, own in enumerate(self._turns)
            if tasks.depth[own[0]]
        }

    def begin(self, jobs: Flags, prices: Prices, firmness: float = 1.0) -> None:
        limits = self.limits
        self.prices, self.jobs = prices, self.tasks.with_included(jobs.T).T
        self.own = self._own_costs(self.jobs)
        self.loads = limits.loads(self.jobs, self._stoppers(self.jobs) > 0)
        whole = self.network.job_cost + self.tasks.needs_stop * self.network.problem.stop_cost[self.tasks.asset]
        self._least_fines = np.minimum(prices.rows + 0.05 * (whole.mean() + 1e-6) / limits.typical, limits.overload)
        self.fines = np.minimum(firmness * 1.5 * self._least_fines, limits.overload)

    @property
    def objective(self) -> float:
        return float(self.own.sum() + self.network.constant + self.limits.charge(self.loads, self.limits.overload))

    def adjust_fines(self, haste: float, fall: float = _FALL) -> bool:
        """Whether any limit is overrun."""
        over = self.limits.settle(self.loads)[1] > 0
        self.fines = np.clip(self.fines * np.where(over, _RISE, fall) ** haste, self._least_fines, self.limits.overload)
        return bool(over.any())

    def mended(self) -> "Replanning":
        """A copy in which the fines have been raised until the limits are kept."""
        copied = copy(self)
        for _ in range(_MOST_MENDS):
            if not copied.adjust_fines(_MENDING_HASTE, 1.0):
                break
            copied.step()
        return copied

    def step(self, bold: bool = False) -> int:
        """One round, which counts its changes. In a bold one, each bundle first starts afresh over some periods."""
        trial = self.jobs.copy()
        if bold:
            periods = len(trial)
            middle, reach = self.random.uniform(0, periods, (2, self.bundles))
            afresh = np.abs(np.arange(periods)[:, None] - middle) < 2 + 0.7 * reach
            self._sweep(trial, afresh[:, self.bundle])
        self._sweep(trial, None)
        return self._accept(self.tasks.with_included(trial.T).T)

    def _sweep(self, trial: Flags, afresh: Flags | None) -> None:
        """Plan the tasks in turn. Where a bundle starts afresh, those yet to come offer their shares of a stop."""
        tasks, limits, prices = self.tasks, self.limits, self.prices
        stop_price = self._stop_prices()
        offers, offered = np.zeros(trial.shape), np.zeros(stop_price.shape)
        if afresh is not None:
            trial &= ~afresh
            noise = (
                1
                + 0.5
                * self.random.standard_normal(stop_price.shape)[:, tasks.asset]
                * self.random.random(len(stop_price.T))[tasks.asset]
            )
            offers = prices.shares * afresh * noise
            offered = sum_by(tasks.asset, offers, stop_price.shape[1])
        stoppers = self._stoppers(trial)
        added = sum_by(self._team, (trial * 1.0 - self.jobs) * tasks.hours, self._team.max() + 1)
        linked = self._link_prices()
        order = np.argsort([tasks.depth[own[0]] + self.random.random() for own in self._turns])
        for turn in order:
            own = self._turns[turn]
            was, asset, stopping, hours = trial[:, own], tasks.asset[own], tasks.needs_stop[own], tasks.hours[own]
            if afresh is not None:
                offered -= sum_by(asset, offers[:, own], len(stop_price.T))
            alone = (stoppers[:, asset] == was) & stopping
            paid = alone * np.maximum(stop_price[:, asset] - offered[:, asset], 0) + linked[:, own]
            rows = limits.hours_row[:, own]
            paid += self._hour_prices(rows, self.loads[rows] + added[:, self._team[own]] - was * hours, hours)
            arcs = self._turn_arcs[turn]
            if tasks.depth[own[0]]:
                covered = trial[:, tasks.included_in[own]]
                paid, arcs = np.where(covered, -8 * self.network.early_charge[own], paid), arcs.copy()
                arcs[1:-1] += self._unexcused[int(turn)] * ~covered[:, None]
            trial[:, own] = now = cheapest_paths(arcs, paid)
            period, task = np.nonzero(now != was)
            change = np.where(now[period, task], 1.0, -1.0)
            np.add.at(stoppers, (period, asset[task]), change * stopping[task])
            np.add.at(added, (period, self._team[own[task]]), change * hours[task])

    def _hour_prices(self, rows: Integers, loads: Floats, hours: Floats) -> Floats:
        limits = self.limits
        beyond = loads + hours - limits.room[rows]
        if not limits.extra.any():
            return np.minimum(np.maximum(beyond, 0), hours) * self.fines[rows]
        over = np.clip(beyond - limits.extra[rows], 0, hours)
        return (
            over * self.fines[rows] + (np.clip(beyond, 0, hours) - over) * limits.buying_price(self.prices.rows)[rows]
        )

    def _stop_prices(self) -> Floats:
        limits = self.limits
        if not len(limits.asset):
            return limits.stop_cost
        others = self.loads[limits.stop_row] - (self._stoppers(self.jobs)[:, limits.asset] > 0)
        fined = (others + 1 > limits.room[limits.stop_row]) * self.fines[limits.stop_row]
        return limits.stop_cost + sum_by(limits.asset, fined, limits.stop_cost.shape[1])

    def _link_prices(self) -> Floats:
        """What jobs pay toward the budget, and toward the shorter tasks that they include."""
        tasks, limits = self.tasks, self.limits
        over = limits.settle(self.loads)[1][limits.budget] > 0
        paid = np.zeros(self.jobs.shape) + tasks.price * (self.fines if over else self.prices.rows)[limits.budget]
        inner = np.flatnonzero(tasks.included_in != NO_TASK)
        if len(inner):
            extra_visit = ~self.jobs[:, inner] * (self.network.own_cost + self.network.early_charge)[:, inner]
            asked = np.where(self.random.random(len(inner)) < 0.3, extra_visit, self.prices.links[:, inner])
            paid += sum_by(tasks.included_in[inner], asked, len(tasks))
        return paid

    def _accept(self, trial: Flags) -> int:
        own, changes = self._own_costs(trial), self._load_changes(trial)
        charge = self.limits.charge
        now = charge(self.loads, self.fines)
        least = 1e-9 * np.abs(self.own) + 1e-9
        gains = self.own - own + now - charge(self.loads + changes, self.fines)
        hopeful = np.flatnonzero(gains > least)
        taken = np.zeros(self.bundles, bool)
        for bundle in hopeful[np.argsort(-gains[hopeful], kind="stable")].tolist():
            loads = self.loads + changes[bundle]
            then = charge(loads, self.fines)
            if self.own[bundle] - own[bundle] + now - then > least[bundle]:
                self.loads, now, taken[bundle] = loads, then, True
        self.jobs, self.own = np.where(taken[self.bundle], trial, self.jobs), np.where(taken, own, self.own)
        return int(taken.sum())

    def _load_changes(self, trial: Flags) -> np.ndarray:
        """(bundles, rows)."""
        limits = self.limits
        period, entry = np.nonzero((trial != self.jobs)[:, limits.task])
        task = limits.task[entry]
        cells = self.bundle[task] * limits.size + limits.row[period, entry]
        amounts = np.where(trial[period, task], 1.0, -1.0) * limits.amount[entry]
        if len(limits.asset):
            change = ((self._stoppers(trial) > 0) * 1.0 - (self._stoppers(self.jobs) > 0))[:, limits.asset]
            cells = np.r_[cells, (self._stop_bundle[limits.asset] * limits.size + limits.stop_row).ravel()]
            amounts = np.r_[amounts, change.ravel()]
        return np.bincount(cells, amounts, self.bundles * limits.size).reshape(self.bundles, -1)

    def _own_costs(self, jobs: Flags) -> np.ndarray:
        start, end, task = arcs_of(jobs.T)
        stops = ((self._stoppers(jobs) > 0) * self.limits.stop_cost).sum(0)
        costs = self._arcs[end, start, task] + self.network.own_early_charges(jobs.T, start, end, task)
        paths = np.bincount(self.bundle[task], costs, self.bundles)
        return paths + np.bincount(self._stop_bundle, stops, self.bundles)

    def _stoppers(self, jobs: Flags) -> Floats:
        """(periods, assets): how many jobs need each stop."""
        period, task = np.nonzero(jobs & self.tasks.needs_stop)
        size = self.limits.stop_cost.shape
        return np.bincount(period * size[1] + self.tasks.asset[task], None, size[0] * size[1]).reshape(size) * 1.0


def _bundles(tasks: Tasks) -> Integers:
    """Number the sets of tasks that share stops or include one another."""
    label = np.where(tasks.needs_stop, tasks.asset, tasks.asset.max() + 1 + np.arange(len(tasks)))
    for inner in np.flatnonzero(tasks.included_in != NO_TASK).tolist():
        label[label == label[inner]] = label[tasks.included_in[inner]]
    return np.unique(label, return_inverse=True)[1]


def _ranks(group: Integers, size: Floats) -> Integers:
    """Each member's place in its group, largest first."""
    order = np.lexsort((-size, group))
    ranks = np.empty(len(group), int)
    ranks[order] = np.arange(len(group)) - np.searchsorted(group[order], group[order])
    return ranks
