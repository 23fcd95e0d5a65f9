"""Whole plans built period by period, keeping the most promising beginnings.

Swaps and branching change one asset at a time, and where every period is nearly full they find few plans or none.
This fills one period at a time. A beginning is judged by what it adds to the Lagrangian bound: the reduced costs of
its jobs, and the price of the room that it leaves unused.
"""

from dataclasses import dataclass

import numpy as np

from algorithms.schedule.bound.limit_rows import Model, Row
from algorithms.schedule.clock import Clock
from algorithms.schedule.integer.enumeration import Enumeration
from algorithms.schedule.problem import Floats, Integers, Plan

_RETURNED = 20


@dataclass(frozen=True, eq=False)
class _Rows:
    """The rows that one period's jobs decide: those on its work, and those on the next period's failures."""

    places: Integers  # in the model
    use: Floats  # (rows, moves, beginnings, assets)
    room: Floats  # (rows, beginnings)


class Beam:
    """The budget is only priced, so the plans need checking."""

    def __init__(self, model: Model, duals: Floats, unit: float, enumeration: Enumeration) -> None:
        self._model, self._duals, self._unit, self._enumeration = model, duals, unit, enumeration
        self._tariff = model.tariff(duals)

    def plans(self, width: int, allowance: float, clock: Clock) -> list[Plan]:
        """The best few that cost less than the bound plus `allowance`; perhaps none."""
        model, problem = self._model, self._model.problem
        assets, everyone = problem.assets, np.arange(len(problem.assets))
        age, moves = assets.age_h[None], np.empty((1, len(assets), 0), np.int8)
        added: Floats = np.zeros(1)
        mixer = np.random.default_rng(0).random(len(assets))
        for period in range(problem.periods):
            ages = (age + problem.period_hours) * assets.age_left.T[:3, None]
            onward = self._enumeration.onward(period + 1, everyone, ages) + self._tariff.per_move[period][:, None]
            onward -= np.minimum(onward.min(0), 1e300)
            parent, move, added = self._fill(onward, added, self._rows(period, age, ages), width, allowance)
            if not len(parent) or clock.out():
                return []
            age, order = ages[move, parent[:, None], everyone], added.argsort(kind="stable")
            # Of beginnings that lead to the same ages, only the cheapest matters.
            kept = np.sort(np.unique(age[order] @ mixer, return_index=True)[1])[: width // 4]
            kept = order[kept]
            age, added, moves = age[kept], added[kept], np.dstack([moves[parent[kept]], move[kept]])
        return list(model.actions(moves[:_RETURNED], slice(None)))

    def _rows(self, period: int, age: Floats, ages: Floats) -> _Rows:
        model, problem = self._model, self._model.problem
        now, coming = (problem.assets.failures(each, problem.period_hours) for each in (age, ages))
        places, uses, rooms = [], [], []
        for row, span, per_move in zip(model.rows, model.spans, model.move_use, strict=True):
            when = period + (per_move is None)
            if row.limit == "budget" or when == problem.periods or np.isinf(row.room[when]):
                continue
            places.append(span.start + np.isfinite(row.room[:when]).sum())
            use = self._by_failures(row, when, coming) if per_move is None else per_move[period][:, None]
            taken = 0 * age if per_move is None else self._by_failures(row, when, now)
            uses.append(np.broadcast_to(use, ages.shape) / model.scale[span.start])
            rooms.append((row.room[when] - taken.sum(1)) / model.scale[span.start] + model.give[places[-1]])
        return _Rows(np.array(places, int), np.reshape(uses, (-1, *ages.shape)), np.reshape(rooms, (-1, len(age))))

    def _by_failures(self, row: Row, period: int, failures: Floats) -> Floats:
        size = self._model.problem.size
        parts = (np.broadcast_to(weight, size)[:, period] * curve(failures) for curve, weight in row.per_curve)
        return sum(parts, np.zeros(failures.shape))

    def _fill(
        self, reduced: Floats, added: Floats, rows: _Rows, width: int, allowance: float
    ) -> tuple[Integers, Plan, Floats]:
        """Start from each asset's best move, and let one asset after another depart from it."""
        model, prices, count = self._model, self._duals[rows.places], reduced.shape[2]
        soft = model.soft[rows.places]
        overrun = np.where(soft, model.ceiling(self._duals)[rows.places], 4 * prices + 0.4 * self._unit)
        best = np.take_along_axis(rows.use, reduced.argmin(0)[None, None], 1)
        excess, change = best[:, 0].sum(2) - rows.room, rows.use - best
        parent, steps = np.arange(len(added)), []
        # The assets that weigh most go first, and the rest make up the difference.
        order = (-(overrun @ np.abs(change[:, :, :50]).sum((1, 2)))).argsort(kind="stable")
        for done, asset in enumerate(order, 1):
            costs = (added + reduced[:, :, asset].take(parent, 1)).ravel()
            after = (excess[:, None] + change[..., asset].take(parent, 2)).reshape(len(prices), len(costs))
            scores = costs + done / count * (overrun @ np.maximum(after, 0) - prices @ after)
            if done == count:
                costs = scores = np.where((after[~soft] > 0).any(0), np.inf, scores)
            kept = np.flatnonzero(costs < allowance)
            if len(kept) > width:
                kept = kept[scores[kept].argpartition(width)[:width]]
            steps.append((asset, *np.divmod(kept, max(len(parent), 1))))
            parent, added, excess = parent[steps[-1][2]], costs[kept], after.take(kept, 1)
        moves, place = np.empty((len(parent), count), np.int8), np.arange(len(parent))
        for asset, move, earlier in reversed(steps):
            moves[:, asset], place = move[place], earlier[place]
        return parent, moves, added
