"""Prices on the limits and shares of each stop, which make every task a shortest path of its own and give the bound.

They are found by climbing a smoothed Lagrangian, with momentum, while its temperature falls.
"""

import numpy as np

from algorithms.weekly.chances import Chances
from algorithms.weekly.limits import Limits, sum_by
from algorithms.weekly.network import Network
from algorithms.weekly.paths import exact_least_costs
from algorithms.weekly.problem import NO_TASK, Floats, Integers
from algorithms.weekly.solution import Prices

P = dict(mom=0.85, es=0.18, er=0.3, floor=1e-3)  # noqa: C408


class Relaxation:
    def __init__(self, network: Network, limits: Limits, arcs: Floats, start: Prices | None = None) -> None:
        self.network, self.limits, self._chances = network, limits, Chances(arcs)
        tasks = network.problem.tasks
        self._inner = np.flatnonzero(tasks.included_in != NO_TASK)
        self._outer = tasks.included_in[self._inner]
        self._sharers = _sharers(tasks.asset, tasks.needs_stop)
        none = np.zeros(network.problem.size[::-1], np.float32)
        self.prices = self._allowed(start or Prices(np.zeros(limits.size), none, none))
        self._earlier = self.prices
        self.chances: Floats = none
        self.temperature = self._coldness = np.ones(len(tasks), np.float32)

    def job_prices(self, prices: Prices) -> Floats:
        paid = self.limits.job_prices(prices.rows.astype(prices.shares.dtype)) + prices.shares
        if len(self._inner):
            paid += sum_by(self._outer, prices.links[:, self._inner], self.limits.count) - prices.links
        return paid

    def heat(self, warmth: float) -> None:
        """Set each asset's temperature to this share of what one of its jobs costs and pays."""
        problem, tasks = self.network.problem, self.network.problem.tasks
        paid = np.abs(self.limits.job_prices(self.prices.rows)).mean(0)
        size = self.network.job_cost + paid + tasks.needs_stop * problem.stop_cost[tasks.asset]
        size = np.log(size + 0.02 * size.mean() + 1e-6)
        typical = np.bincount(tasks.asset, size)[tasks.asset] / np.bincount(tasks.asset)[tasks.asset]
        self.temperature = (warmth * np.exp(typical)).astype(np.float32)
        self._coldness = 1 / self.temperature

    def climb(self, steps: int) -> None:
        for _ in range(steps):
            now, earlier = self.prices, self._earlier
            ahead = Prices(
                np.maximum(now.rows + P["mom"] * (now.rows - earlier.rows), 0),
                now.shares + np.float32(P["mom"]) * (now.shares - earlier.shares),
                now.links,
            )
            self.chances = chances = self._chances.at(self.job_prices(ahead), self._coldness)
            odds = np.log((chances + P["floor"]) / (1 + P.get("top", 0.3) - chances)) * self.temperature
            links = now.links
            if len(self._inner):
                links = links.copy()
                links[:, self._inner] += 0.3 * (odds[:, self._outer] - odds[:, self._inner])
            stepped = Prices(ahead.rows + self._row_steps(ahead.rows), ahead.shares + P["es"] * odds, links)
            self._earlier, self.prices = now, self._allowed(stepped)

    def _row_steps(self, prices: Floats) -> Floats:
        """Each row's step is about what would bring its load to its room if no other price moved."""
        limits, chances = self.limits, self.chances
        stops, cold_stops = np.zeros((2, *limits.stop_cost.shape), np.float32)
        if len(limits.asset):
            for assets, own in self._sharers:
                stops[:, assets] = chances[:, own].max(1)
                cold_stops[:, assets] = stops[:, assets] * self._coldness[own[0]] / len(own)
        loads = limits.loads(chances, stops)
        loads[limits.budget] += np.clip(loads - limits.room, 0, limits.extra) @ limits.extra_price
        buying = limits.buying_price(prices)
        room = np.clip(
            loads,
            limits.room + np.where(prices > buying, limits.extra, 0),
            limits.room + np.where(prices >= buying, limits.extra, 0),
        )
        small = 0.02 * limits.typical
        loads, room = np.maximum(loads, 0) + small, np.clip(room, 0, 1e12) + small
        cold = (chances * self._coldness)[:, limits.task] * limits.amount**2
        slope = np.bincount(limits.row.ravel(), cold.ravel(), limits.size)
        slope += np.bincount(limits.stop_row.ravel(), cold_stops[:, limits.asset].ravel(), limits.size)
        slope += small * limits.typical * self._coldness.mean()
        steps = P["er"] * np.clip(np.log(loads / room), -2, 2) * loads / slope
        # A price rests at the contractors' price until their hours run out, or none is needed.
        crossing = (limits.extra > 0) & ((prices - buying) * (prices + steps - buying) < 0)
        return np.where(crossing, buying - prices, steps)

    def _allowed(self, prices: Prices) -> Prices:
        """The nearest prices that are within their ceilings, and share out each stop's cost."""
        rows = np.clip(prices.rows, 0, self.limits.overload)
        rows = np.minimum(rows, self.limits.ceiling(rows))
        shares, whole = np.zeros_like(prices.shares), self.limits.stop_prices(rows).astype(np.float32)
        for assets, own in self._sharers:
            shares[:, own] = _share_out(prices.shares[:, own], whole[:, None, assets])
        return Prices(rows, shares, np.maximum(prices.links, 0) if len(self._inner) else prices.links)

    @property
    def exact_prices(self) -> Prices:
        return Prices(self.prices.rows, self.prices.shares.astype(float), self.prices.links.astype(float))

    def bound(self) -> float:
        """No plan's objective is below this."""
        problem, limits, prices = self.network.problem, self.limits, self.exact_prices
        shared = sum_by(problem.tasks.asset, prices.shares, len(problem.stop_cost))
        stops = np.minimum(limits.stop_prices(prices.rows) - shared, 0).sum()
        paths = exact_least_costs(self.network, self.job_prices(prices)).sum()
        return float(paths + stops + self.network.constant - limits.worth(prices.rows))


def _sharers(asset: Integers, needs_stop: np.ndarray) -> list[tuple[Integers, Integers]]:
    """For each number of tasks that share a stop: the assets that have so many, and those tasks as (number, assets)."""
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
    return shares * (whole / (shares.sum(1, keepdims=True) + 1e-20))
