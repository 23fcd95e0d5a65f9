"""The limits that tie tasks together, as rows of sums: hours by trade and period, shutdown hours, backups, budget."""

import numpy as np

from algorithms.weekly.network import OVERLOAD, Network
from algorithms.weekly.problem import NO_TASK, Floats, Integers

SLACK = 1e-7  # forgives rounding in a row's sum


class Limits:
    """A job of `task[e]` in period p uses `amount[e]` of row `row[p, e]`. The last row has no limit."""

    def __init__(self, network: Network) -> None:
        problem = network.problem
        tasks, crew, periods = problem.tasks, problem.crew, problem.periods
        self.periods, self.count = periods, len(tasks)
        self.crew = slice(crew.hours.size)
        room = list((crew.hours - crew.fixed_hours).ravel())
        self.hours_row = tasks.trade * periods + np.arange(periods)[:, None]
        self.shutdown_rows: dict[tuple[int, int], int] = {}  # by shutdown and trade
        for number, shutdown in enumerate(problem.shutdowns):
            for trade, hours in shutdown.hours.items():
                own = np.flatnonzero(np.isin(tasks.asset, shutdown.assets) & (tasks.trade == trade))
                self.hours_row[np.ix_(np.array(shutdown.periods, int), own)] = self.shutdown_rows[number, trade] = len(
                    room
                )
                room.append(hours)
        self.backups = slice(len(room), len(room) + periods * len(problem.backups))
        self.budget = self.backups.stop
        budget = np.inf if problem.budget is None else problem.budget - problem.fixed_cost.sum()
        self.room = np.array([*room, *[1.0] * (periods * len(problem.backups)), budget, np.inf])
        self.size = len(self.room)

        inner = np.flatnonzero(tasks.included_in != NO_TASK)
        source, sign = np.r_[np.arange(self.count), inner], np.r_[np.ones(self.count), -np.ones(len(inner))]
        self.task = np.r_[np.arange(self.count), tasks.included_in[inner]]
        self.row, self.amount = self.hours_row[:, source], sign * tasks.hours[source]
        if problem.budget is not None:
            self.task, self.amount = np.tile(self.task, 2), np.r_[self.amount, sign * tasks.price[source]]
            self.row = np.hstack([self.row, np.full_like(self.row, self.budget)])
        self.row = np.ascontiguousarray(self.row)

        # Likewise, a stop of `asset[e]` uses 1 of `stop_row[p, e]`.
        groups = np.array([number for number, group in enumerate(problem.backups) for _ in set(group)], int)
        self.asset = np.array([asset for group in problem.backups for asset in sorted(set(group))], int)
        rows = self.backups.start + groups * periods + np.arange(periods)[:, None]
        self.stop_row = np.where((problem.shut | problem.overhauled)[self.asset].T, self.size - 1, rows)
        np.subtract.at(self.room, rows, (problem.overhauled & ~problem.shut)[self.asset].T)
        self.stop_cost = problem.stop_cost * ~problem.shut.T  # (periods, assets)

        self.extra, self.extra_price = np.zeros((2, self.size))  # what can be bought in
        self.extra[self.crew], self.extra_price[self.crew] = (
            crew.contractor_hours.ravel(),
            crew.contractor_price.ravel(),
        )
        self.typical = np.full(self.size, tasks.hours.mean() if tasks.hours.any() else 1.0)  # one job's use
        self.overload = np.full(self.size, OVERLOAD * network.unit)  # the charge for each unit beyond that
        self.overload[self.backups] *= max(tasks.hours.max(initial=0), self.typical[0])
        self.typical[self.backups] = 1.0
        self.typical[self.budget] = tasks.price.mean() if tasks.price.any() else 1.0
        self.overload[self.budget] *= self.typical[0] / self.typical[self.budget]

    def loads(self, jobs: np.ndarray, stops: np.ndarray) -> np.ndarray:
        """Each row's sum, from (periods, tasks) and (periods, assets) flags or chances."""
        used = (jobs if len(self.task) == self.count else jobs[:, self.task]) * self.amount
        loads = np.bincount(self.row.ravel(), used.ravel(), self.size)
        return loads + np.bincount(self.stop_row.ravel(), stops[:, self.asset].ravel(), self.size)

    def job_prices(self, prices: Floats) -> Floats:
        """(periods, tasks): what a job pays at these prices of the rows."""
        paid = prices.take(self.row) * self.amount.astype(prices.dtype)
        return paid if len(self.task) == self.count else sum_by(self.task, paid, self.count).astype(paid.dtype)

    def stop_prices(self, prices: Floats) -> Floats:
        """(periods, assets): what a stop costs and pays."""
        return self.stop_cost + sum_by(self.asset, prices[self.stop_row], self.stop_cost.shape[1])

    def settle(self, loads: Floats) -> tuple[Floats, Floats]:
        """What each row buys in, and by how much it is still over. Contractors count against the budget."""
        bought = np.minimum(np.maximum(loads - self.room, 0), self.extra)
        over = loads - self.room - bought
        over[..., self.budget] += bought @ self.extra_price
        return bought, np.where(over > SLACK, over, 0)

    def charge(self, loads: Floats, fines: Floats) -> Floats:
        bought, over = self.settle(loads)
        return bought @ self.extra_price + over @ fines

    def buying_price(self, prices: Floats) -> Floats:
        return self.extra_price * (1 + prices[self.budget])

    def ceiling(self, prices: Floats) -> Floats:
        """No row's price can pass that of going over it."""
        highest = np.where(np.isinf(self.extra), np.minimum(self.buying_price(prices), self.overload), self.overload)
        return np.where(np.isinf(self.room), 0, highest)

    def worth(self, prices: Floats) -> float:
        """What all the room is worth at prices that are within their ceilings."""
        margin = np.maximum(prices - self.buying_price(prices), 0)
        return float(prices[prices > 0] @ self.room[prices > 0] + margin[margin > 0] @ self.extra[margin > 0])


def sum_by(group: Integers, values: np.ndarray, groups: int) -> np.ndarray:
    """Add up the columns of `values` by group."""
    cells = group + groups * np.arange(len(values))[:, None]
    return np.bincount(cells.ravel(), values.ravel(), groups * len(values)).reshape(len(values), groups)
