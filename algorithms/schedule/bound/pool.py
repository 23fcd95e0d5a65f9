"""The candidate plans of single assets met so far: the columns of the master programme."""

import numpy as np

from algorithms.schedule.bound.limit_rows import Model
from algorithms.schedule.problem import Flags, Floats, Integers, Plan


class Pool:
    """Columns are kept in order of asset, so their positions change as others come and go. A key stays."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.count, periods = model.problem.size
        self.asset: Integers = np.empty(0, np.intp)
        self.plans: Plan = np.empty((0, periods), np.int8)
        self.cost: Floats = np.empty(0)
        self.use: Floats = np.empty((0, model.size))
        self.keys: Integers = np.empty(0, np.int64)
        self.starts = np.empty(0, np.intp)  # each asset's first column
        self._digits = np.random.default_rng(0).integers(1, 2**62, periods)

    def __len__(self) -> int:
        return len(self.asset)

    def key(self, who: Integers, plans: Plan) -> Integers:
        """The asset in the high bits, which keeps the order, and a hash of its plan in the rest."""
        spare = self.count.bit_length() + 1
        hashes = (plans @ self._digits).view(np.uint64) >> np.uint64(spare)
        return (who.astype(np.int64) << (64 - spare)) | hashes.view(np.int64)

    def add(self, who: Integers, plans: Plan, keep: Flags | None = None) -> int:
        """Take in the plans that are new and within their caps, drop old columns outside `keep`; count the new."""
        keys, new = np.unique(self.key(who, plans), return_index=True)
        kept = np.arange(len(self)) if keep is None else np.flatnonzero(keep)
        if len(kept):
            known = self.keys[kept]
            unknown = known.take(np.searchsorted(known, keys), mode="clip") != keys
            keys, new = keys[unknown], new[unknown]
        cost, use = self.model.columns(who[new], plans[new])
        if not (valid := np.isfinite(cost)).all():
            keys, new, cost, use = keys[valid], new[valid], cost[valid], use[valid]
        order = np.concatenate([self.keys[kept], keys]).argsort(kind="stable")
        self._arrange(
            np.concatenate([kept, len(self) + np.arange(len(new))])[order], who[new], plans[new], cost, use, keys
        )
        return len(new)

    def keep(self, kept: Flags) -> None:
        self._arrange(np.flatnonzero(kept))

    def _arrange(self, order: Integers, *new: np.ndarray) -> None:
        old: tuple[np.ndarray, ...] = (self.asset, self.plans, self.cost, self.use, self.keys)
        joined = (np.concatenate(pair) for pair in zip(old, new, strict=True)) if new else old
        self.asset, self.plans, self.cost, self.use, self.keys = (part.take(order, 0) for part in joined)
        self.starts = np.searchsorted(self.asset, np.arange(self.count))

    def find(self, plan: Plan) -> Integers:
        """The columns of a whole plan; -1 for an asset whose part of it is not here."""
        keys = self.key(np.arange(self.count), plan)
        places = np.minimum(np.searchsorted(self.keys, keys), len(self) - 1)
        return np.where(self.keys[places] == keys, places, -1)

    def values(self, duals: Floats) -> Floats:
        return self.cost + self.use @ duals

    def least(self, values: Floats) -> Floats:
        return np.minimum.reduceat(values, self.starts)

    def reduced(self, duals: Floats) -> Floats:
        """How much more each column pays than its asset's best here."""
        values = self.values(duals)
        return values - self.least(values).take(self.asset)

    def best(self, values: Floats) -> Integers:
        """Each asset's column of least value."""
        ties = np.flatnonzero(values == self.least(values).take(self.asset))
        return ties[np.searchsorted(ties, self.starts)]
