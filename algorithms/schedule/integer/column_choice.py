"""The choice of one column of the pool for each asset, cut down to what is still open."""

import numpy as np

from algorithms.schedule.bound.pool import Pool
from algorithms.schedule.problem import Flags, Floats


class Programme:
    """Over the `offered` columns, of which each asset needs one. An asset with only one is left out as a constant."""

    def __init__(self, pool: Pool, offered: Flags) -> None:
        model = pool.model
        several = (np.bincount(pool.asset[offered], minlength=pool.count) > 1)[pool.asset]
        self.columns, self.settled = np.flatnonzero(offered & several), np.flatnonzero(offered & ~several)
        first = np.diff(pool.asset[self.columns], prepend=-1) > 0
        self.starts, self.slot = np.flatnonzero(first), first.cumsum() - 1  # slots number the assets that are left
        cost, use = pool.cost[self.columns], pool.use[self.columns]
        # Taking out what each asset uses in any case leaves a sparser matrix, and shows the rows that cannot bind.
        least_cost, least_use = np.minimum.reduceat(cost, self.starts), np.minimum.reduceat(use, self.starts)
        self.offset = float(model.fixed_cost + pool.cost[self.settled].sum() + least_cost.sum())
        room = model.room - pool.use[self.settled].sum(0) - least_use.sum(0)
        use -= least_use[self.slot]
        binding = np.maximum.reduceat(use, self.starts).sum(0) > room + model.give
        if model.budget is not None:
            binding[model.budget] |= model.soft.any()
        self.rows = np.flatnonzero(binding)
        self.cost, self.use, self.room = cost - least_cost[self.slot], use[:, self.rows], room[self.rows]
        self.hard, self.give = ~model.soft[self.rows], model.give[self.rows]
        self.counts = np.flatnonzero(model.counted[self.rows] & self.hard)  # rows whose use is a whole number
        # One more column for each row that may be exceeded: a unit bought in, which also counts against the budget.
        self.premium = model.premium[self.rows][~self.hard]
        self.bought: Floats = -np.eye(len(self.rows))[~self.hard]
        if model.budget is not None and len(self.premium):
            self.bought[:, np.searchsorted(self.rows, model.budget)] = self.premium / model.scale[model.budget]
