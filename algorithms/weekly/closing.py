"""Closing the gap of a small problem: HiGHS solves the integer programme over the arcs that a better plan could use."""

from typing import Any

import numpy as np

from algorithms.schedule.clock import Clock
from algorithms.weekly.evaluation import Evaluation
from algorithms.weekly.problem import NO_TASK, Floats, Integers, Plan
from algorithms.weekly.relaxation import Relaxation

_MOST_ARCS = 1000
_MOST_NODES = 30


def close_gap(relaxation: Relaxation, best: Evaluation, gap: float, clock: Clock) -> tuple[Plan, float]:
    """A plan at least as good as `best`, and a bound."""
    network, bound = relaxation.network, relaxation.bound()
    arcs = np.full((network.periods + 2, network.periods + 1, len(best.done)), np.inf)
    for time in range(1, len(arcs)):
        arcs[time, :time] = network.arcs_into(time)
    reduced = _reduced_costs(arcs, relaxation.job_prices(relaxation.exact_prices))
    allowance = best.objective - bound + 1e-9 * abs(best.objective)
    if (reduced <= allowance).sum() > _MOST_ARCS:
        allowance = np.partition(reduced.ravel(), _MOST_ARCS)[_MOST_ARCS]
    offered = reduced <= allowance
    offered[best.arcs[1], best.arcs[0], best.arcs[2]] = True
    end, start, task = np.nonzero(offered)
    programme = _Programme(best, start, end, task, arcs[offered])
    chosen, least = programme.solve(gap * abs(best.total), clock)
    plan = np.zeros((len(best.done), network.periods + 2), bool)
    plan[task[chosen], end[chosen]] = True
    # A plan that uses any other arc is more than the allowance above the Lagrangian bound.
    return plan[:, 1:-1] if chosen.any() else best.done, min(least + network.constant, bound + allowance)


def _reduced_costs(arcs: Floats, prices: Floats) -> Floats:
    """How much more than its task's cheapest path the cheapest path through each arc costs."""
    priced = arcs.copy()
    priced[1:-1] += prices[:, None]
    before, after = np.zeros((2, len(arcs), arcs.shape[2]))
    for time in range(1, len(arcs)):
        before[time] = (priced[time] + before[:-1]).min(0)
    for time in reversed(range(len(arcs) - 1)):
        after[time] = (priced[:, time] + after).min(0)
    return priced + before[None, :-1] + after[:, None] - before[-1]


class _Programme:
    """Its columns are the arcs, the stops, and what each limit buys in and overruns."""

    def __init__(self, best: Evaluation, start: Integers, end: Integers, task: Integers, cost: Floats) -> None:
        limits, tasks, periods = best.limits, best.problem.tasks, best.problem.periods
        self._arcs = len(cost)
        self._entries: list[list[np.ndarray]] = []
        self._lower: list[Floats] = []
        self._upper: list[Floats] = []
        arc, job = np.arange(len(cost)), end <= periods
        stop = len(cost) + np.arange(limits.stop_cost.size).reshape(limits.stop_cost.shape)
        bought = stop.max() + 1 + np.arange(limits.size)
        over = bought + limits.size
        self._cost = np.r_[cost, limits.stop_cost.ravel(), limits.extra_price, limits.overload]
        self._most = np.r_[np.ones(len(cost) + stop.size), limits.extra, np.full(limits.size, np.inf)]
        self._whole = len(cost) + stop.size
        self._start = np.r_[
            np.isin(_key(start, end, task, periods), _key(*best.arcs, periods)),
            best.stops.T.ravel(),
            *limits.settle(best.loads),
        ]

        leaving = np.tile(np.arange(periods + 1) == 0, len(tasks)) * 1.0
        node = task * (periods + 1)
        self._add(leaving, leaving, (node + start, arc, 1), ((node + end)[job], arc[job], -1))

        arc, period, task = arc[job], end[job] - 1, task[job]
        cell, cells = period * len(tasks) + task, np.arange(periods * len(tasks)).reshape(periods, -1)
        none, stopping = np.zeros(cells.size), tasks.needs_stop[task]
        self._add(none - np.inf, none, (cell[stopping], arc[stopping], 1), (cells, stop[:, tasks.asset], -1))
        inner = np.flatnonzero(tasks.included_in != NO_TASK)
        outer_arc, link = np.nonzero(task[:, None] == tasks.included_in[inner])
        self._add(none - np.inf, none, (cells[period[outer_arc], inner[link]], arc[outer_arc], 1), (cell, arc, -1))

        user, entry = np.nonzero(task[:, None] == limits.task)
        rows = np.arange(limits.size)
        self._add(
            np.full(limits.size, -np.inf),
            limits.room,
            (limits.row[period[user], entry], arc[user], limits.amount[entry]),
            (limits.stop_row, stop[:, limits.asset], 1),
            (rows, bought, -1),
            (rows, over, -1),
            (limits.budget, bought, limits.extra_price),
        )

    def _add(self, lower: Floats, upper: Floats, *parts: tuple[Any, Any, Any]) -> None:
        """Rows with these sides. Each part gives entries as (row among the new ones, column, value)."""
        first = sum(map(len, self._lower))
        for row, column, value in parts:
            self._entries.append([each.ravel() for each in np.broadcast_arrays(first + row, column, value)])
        self._lower.append(lower)
        self._upper.append(upper)

    def solve(self, gap: float, clock: Clock) -> tuple[np.ndarray, float]:
        """Which arcs the best plan found uses, and a bound on every plan of these arcs."""
        import highspy

        row, column, value = (np.concatenate(part) for part in zip(*self._entries, strict=True))
        lower, upper, columns = np.concatenate(self._lower), np.concatenate(self._upper), len(self._cost)
        cells, which = np.unique(row * columns + column, return_inverse=True)
        values = np.bincount(which, value)
        cells, values = cells[values != 0], values[values != 0]
        highs = highspy.Highs()
        options = {
            "output_flag": False,
            "threads": 1,
            "mip_rel_gap": 0.0,
            "mip_abs_gap": gap,
            "mip_max_nodes": _MOST_NODES,
        }
        for name, option in (options | {"time_limit": max(clock.left_s, 0.01)}).items():
            highs.setOptionValue(name, option)
        highs.addVars(columns, np.zeros(columns), self._most)
        highs.changeColsCost(columns, np.arange(columns), self._cost)
        highs.changeColsIntegrality(self._whole, np.arange(self._whole), np.ones(self._whole, np.uint8))
        starts = np.searchsorted(cells // columns, np.arange(len(lower)))
        highs.addRows(len(lower), lower, upper, len(cells), starts, cells % columns, values)
        highs.setSolution(columns, np.arange(columns), self._start)
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(clock.out()))
        highs.run()
        clock.out()
        solution, least = highs.getSolution(), highs.getInfo().mip_dual_bound
        if not solution.value_valid or not np.isfinite(least):
            return np.zeros(self._arcs, bool), -np.inf
        return np.array(solution.col_value[: self._arcs]) > 0.5, least


def _key(start: Integers, end: Integers, task: Integers, periods: int) -> Integers:
    return (task * (periods + 2) + start) * (periods + 2) + end
