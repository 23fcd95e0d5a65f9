"""Prices on the limits and shares of each stop, which make every task a shortest path of its own and give the bound.

They are found by climbing a smoothed Lagrangian, with momentum, while its temperature falls.
"""

from dataclasses import replace

import numpy as np

from algorithms.weekly.chances import Chances
from algorithms.weekly.limits import Limits, sum_by
from algorithms.weekly.network import Network
from algorithms.weekly.paths import exact_least_costs
from algorithms.weekly.problem import NO_TASK, Floats
from algorithms.weekly.solution import Prices
from algorithms.weekly.stop_shares import StopShares

# Each step is a part of what would do if no other price moved.
_MOMENTUM, _SHARE_STEP, _ROW_STEP = 0.85, 0.18, 0.3


class Relaxation:
    def __init__(self, network: Network, limits: Limits, arcs: Floats, start: Prices | None = None) -> None:
        tasks = network.problem.tasks
        self.network, self.limits, self._chances = network, limits, Chances(arcs)
        self._inner = np.flatnonzero(tasks.included_in != NO_TASK)
        self._outer = tasks.included_in[self._inner]
        self._stops = StopShares(tasks, limits)
        shares, links = (np.zeros((limits.periods, len(each)), np.float32) for each in (self._stops.task, tasks))
        rows: Floats = np.zeros(limits.size)
        self.resumed = start is not None and start.links.shape == links.shape and len(start.rows) == limits.size
        if start and self.resumed:
            # The crowded sets change with the hours.
            kept = len(shares.T) if start.shares.shape == shares.shape else len(tasks)
            shares[:, :kept], links, rows = start.shares[:, :kept], start.links, start.rows
        self.prices = self._earlier = self._allowed(Prices(rows, shares, links))
        self._gains, self._moved = np.ones(limits.stop_cost.shape[1], np.float32), (shares * 0, links * 0)
        self.temperature: Floats = np.ones(len(tasks), np.float32)

    @property
    def task_prices(self) -> Prices:
        """With the shares by task."""
        return replace(self.prices, shares=self._stops.by_task(self.prices.shares))

    @property
    def exact_prices(self) -> Prices:
        return Prices(self.prices.rows, self.prices.shares.astype(float), self.prices.links.astype(float))

    def job_prices(self, prices: Prices) -> Floats:
        """(periods, tasks), in the precision of the shares."""
        paid = self.limits.job_prices(prices.rows.astype(prices.shares.dtype)) + self._stops.by_task(prices.shares)
        if len(self._inner):
            paid += sum_by(self._outer, prices.links[:, self._inner], self.limits.count) - prices.links
        return paid

    def climb(self, warmth: float, steps: int) -> None:
        self._heat(warmth)
        coldness, temperature = 1 / self.temperature, self.temperature[self._stops.task]
        for _ in range(steps):
            now, earlier = self.prices, self._earlier
            rows = np.maximum(now.rows + _MOMENTUM * (now.rows - earlier.rows), 0)
            shares = now.shares + _MOMENTUM * (now.shares - earlier.shares)
            links = now.links + _MOMENTUM * (now.links - earlier.links) if len(self._inner) else now.links
            chances = self._chances.at(self.job_prices(Prices(rows, shares, links)), coldness)
            needs = self._stops.chances(chances)
            pull = np.log((needs + 1e-3) / (1.3 - needs)) * (_SHARE_STEP * temperature * self._gains[self._stops.asset])
            linked = links.copy() if len(self._inner) else links
            linked[:, self._inner] += 0.5 * (pull[:, self._outer] - pull[:, self._inner])
            stepped = Prices(rows + self._row_steps(rows, chances, coldness), shares + pull, linked)
            self._earlier, self.prices = now, self._allowed(stepped)
            self._damp(self.prices.shares - shares, self.prices.links - links)

    def _damp(self, shares: Floats, links: Floats) -> None:
        """Shorten the steps of an asset whose prices swing, as they do where many jobs can only move together."""
        agreement = np.einsum("ij,ij->j", shares, self._moved[0])
        agreement[: len(links.T)] += np.einsum("ij,ij->j", links, self._moved[1])
        swinging = np.bincount(self._stops.asset, agreement, len(self._gains)) < 0
        self._gains = np.clip(self._gains * np.where(swinging, np.float32(0.8), np.float32(1.03)), 0.05, 1)
        self._moved = shares, links

    def bound(self) -> float:
        """No plan's objective is below this."""
        network, limits, prices = self.network, self.limits, self.exact_prices
        shared = sum_by(self._stops.asset, prices.shares, limits.stop_cost.shape[1])
        stops = np.minimum(limits.stop_prices(prices.rows) - shared, 0).sum()
        paths = exact_least_costs(network, self.job_prices(prices)).sum()
        overcharge = self._stops.overcharge(prices.shares, prices.rows)
        return float(paths + stops + network.constant - limits.worth(prices.rows) - overcharge)

    def floor(self) -> float:
        """No plan's cost and carry-over are below this, however many windows and limits it breaks."""
        network, limits, tasks = self.network, self.limits, self.network.problem.tasks
        shares = self.prices.shares[:, : len(tasks)].astype(float)
        shared = sum_by(tasks.asset, shares, limits.stop_cost.shape[1])
        shares *= (limits.stop_cost / np.maximum(shared, 1e-12))[:, tasks.asset]
        if len(self._inner):
            links = np.minimum(self.prices.links, network.own_cost)
            shares += sum_by(self._outer, links[:, self._inner], len(tasks)) - links
        return float(exact_least_costs(network, shares, charged=False).sum() + network.problem.fixed_cost.sum())

    def _heat(self, warmth: float) -> None:
        """Set each asset's temperature to this share of what one of its jobs costs and pays."""
        limits, tasks = self.limits, self.network.problem.tasks
        paid = (
            np.abs(limits.job_prices(self.prices.rows))
            + tasks.needs_stop * limits.stop_prices(self.prices.rows)[:, tasks.asset]
        )
        size = self.network.job_cost + paid.mean(0)
        size = np.log(size + 0.02 * size.mean() + 1e-3)
        typical = np.bincount(tasks.asset, size)[tasks.asset] / np.bincount(tasks.asset)[tasks.asset]
        self.temperature = (warmth * np.exp(typical)).astype(np.float32)

    def _row_steps(self, prices: Floats, chances: Floats, coldness: Floats) -> Floats:
        limits = self.limits
        stops = self._stops.stops(chances) if len(limits.asset) else np.zeros(limits.stop_cost.shape)
        loads = limits.loads(chances, stops)
        loads[limits.budget] += np.clip(loads - limits.room, 0, limits.extra) @ limits.extra_price
        buying = limits.buying_price(prices)
        least, most = (
            limits.room + np.where(bought, limits.extra, 0) for bought in (prices > buying, prices >= buying)
        )
        small = 0.02 * limits.typical
        loads, room = np.maximum(loads, 0) + small, np.clip(np.clip(loads, least, most), 0, 1e12) + small
        # How fast each row's load falls as its price rises.
        slope = np.bincount(
            limits.row.ravel(), ((chances * coldness)[:, limits.task] * limits.amount**2).ravel(), limits.size
        )
        slope += small * limits.typical * coldness.mean()
        slope[limits.backups] += loads[limits.backups] * coldness.mean()
        steps = _ROW_STEP * np.clip(np.log(loads / room), -2, 2) * loads / slope
        # A price rests at the contractors' price until their hours run out, or none is needed.
        crossing = (limits.extra > 0) & ((prices - buying) * (prices + steps - buying) < 0)
        return np.where(crossing, buying - prices, steps)

    def _allowed(self, prices: Prices) -> Prices:
        """The nearest prices that are within their ceilings, and share out each stop's cost."""
        rows = np.clip(prices.rows, 0, self.limits.overload)
        rows = np.minimum(rows, self.limits.ceiling(rows))
        shares = self._stops.nearest(prices.shares, self.limits.stop_prices(rows).astype(np.float32))
        return Prices(rows, shares, np.maximum(prices.links, 0) if len(self._inner) else prices.links)
