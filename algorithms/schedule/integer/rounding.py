"""From prices to a plan within the limits: swap one asset's plan at a time, under penalties that rise and fall."""

from dataclasses import dataclass

import numpy as np

from algorithms.schedule.bound.column_generation import Relaxation
from algorithms.schedule.problem import Flags, Floats, Plan

_SPARE_COLUMNS = 1500  # kept in the pool beside those chosen
_BATCH = 200  # swaps that are looked at again after each one made, before the whole pool is
_STUCK = 60  # rounds without a plan within the limits, after which the penalties start afresh


@dataclass(frozen=True, eq=False)
class Found:
    plan: Plan
    cost: float


class Swapping:
    def __init__(self, relaxation: Relaxation, plan: Plan, firmness: float = 1.0) -> None:
        """A `firmness` above 1 starts with higher penalties, which keep the swaps near `plan`."""
        self._relaxation, self._pool, self._model = relaxation, relaxation.pool, relaxation.model
        self._chosen = self._pool.find(plan)
        self._duals = relaxation.duals
        self._first = 0.1 * (relaxation.unit + self._duals)
        self._extra = firmness * self._first  # a broken row's penalty, above its price
        self._round = self._failed = 0
        self._credit = 0 * self._duals  # for room left unused
        self._excess = self._pool.use[self._chosen].sum(0) - self._model.room

    @property
    def plan(self) -> Plan:
        return self._pool.plans[self._chosen]

    @property
    def _penalty(self) -> Floats:
        return np.where(self._model.soft, 0, self._duals + self._extra)

    def step(self) -> Found | None:
        """A round of swaps, with new columns to choose from at every other one."""
        if self._round % 2 == 0:
            self._widen()
        self._round += 1
        return self.swap()

    def swap(self) -> Found | None:
        """Swap while it pays, then move the penalties. Returns the plan if it is within the limits."""
        model, pool = self._model, self._pool
        self._descend()
        self._excess = pool.use[self._chosen].sum(0) - model.room
        paid, excess = model.settle(self._excess)
        broken = (excess > model.give) & ~model.soft
        if broken.any():
            self._press(broken)
            return None
        self._failed = 0
        # Lower penalties let the search leave this plan and come back by another way.
        eased = self._extra * self._relaxation.random.uniform(0, 0.5, model.size)
        self._extra = np.maximum(eased, 0.1 * self._first)
        return Found(self.plan, float(pool.cost[self._chosen].sum() + paid) + model.fixed_cost)

    def _press(self, broken: Flags) -> None:
        self._failed += 1
        growth = 1.4 if self._failed < _STUCK / 3 else 2.0
        self._extra[broken] = np.minimum(growth * self._extra[broken], 1e9 * self._first[broken])
        if self._failed % _STUCK == 0:
            # With a credit, no asset is drawn to fill the last of a row. That suits some tight problems and not others.
            self._credit = np.where(self._model.soft | self._credit.any(), 0, self._duals)
            self._extra = self._first.copy()

    def _widen(self) -> None:
        """Price each asset against what the others leave of each row, and drop the columns least likely to help."""
        model, pool, plan = self._model, self._pool, self.plan
        penalty = np.where(model.soft, model.ceiling(self._duals), self._penalty)
        excess = model.settle(self._excess)[1]
        taken = np.clip(excess + 1 - pool.use[self._chosen], 0, 1)
        share = np.where(model.counted, taken, np.clip(2 * excess + 0.5, 0, 1))
        mix = self._relaxation.random.uniform(0, 1, (pool.count, 1))
        duals = (1 - mix) * share * penalty + mix * np.where(excess > 0, penalty, self._duals)
        reduced = pool.reduced(self._duals)
        most = _SPARE_COLUMNS + pool.count
        keep = reduced <= (np.partition(reduced, most)[most] if len(pool) > most else np.inf)
        keep[self._chosen] = True
        self._relaxation.price(duals.T, 0.01 * self._relaxation.unit, 2 if pool.count <= 400 else 1, keep)
        self._chosen = pool.find(plan)

    def _burden(self, excess: Floats, penalty: Floats) -> Floats:
        paid, excess = self._model.settle(excess)
        burden = paid + np.maximum(excess, 0) @ (penalty - self._credit)
        return burden + excess @ self._credit if self._credit.any() else burden

    def _descend(self) -> None:
        pool, chosen, penalty = self._pool, self._chosen, self._penalty
        excess = self._excess
        # A gain that rounding could explain is none, or the swaps would go round in circles.
        least = 1e-9 * (self._relaxation.unit + pool.cost[chosen].max()) + 1e-12 * penalty @ (np.abs(excess) + 1)
        while not self._relaxation.clock.overdue:
            burden = self._burden(excess, penalty)
            current = chosen.take(pool.asset)
            after = (excess - pool.use.take(chosen, 0)).take(pool.asset, 0)
            after += pool.use
            change = pool.cost - pool.cost.take(current) + self._burden(after, penalty) - burden
            better = np.flatnonzero(change < -least)
            if not len(better):
                return
            better = better[change[better].argsort(kind="stable")[:_BATCH]]
            while len(better):
                column = better[0]
                excess = excess + pool.use[column] - pool.use[chosen[pool.asset[column]]]
                chosen[pool.asset[column]] = column
                current = chosen.take(pool.asset[better])
                after = excess + pool.use[better] - pool.use[current]
                change = (
                    pool.cost[better]
                    - pool.cost[current]
                    + self._burden(after, penalty)
                    - self._burden(excess, penalty)
                )
                better = better[change.argsort(kind="stable")[: (change < -least).sum()]]
