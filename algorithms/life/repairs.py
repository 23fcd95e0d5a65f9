"""How much younger a repair makes an item: Kijima's second model, in which it multiplies the age by a factor."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from algorithms.life.fitting import fit_pools, fit_scale
from algorithms.life.stretches import Stretches
from algorithms.life.weibull import Weibull, normal_quantile

_FACTORS = np.linspace(0, 1, 21)
_LEAST_REPAIRS, _LEAST_FAILURES = 5, 15
_WIDEST_BOUNDS = 0.7


@dataclass(frozen=True, eq=False)
class Repaired:
    """Stretches in time order, aged as if repairs did nothing. One that does not go on from the last starts afresh."""

    stretches: Stretches
    repaired: np.ndarray  # whether each ends in a repair
    blind: np.ndarray | float = 0.0  # how long, at the start of each, no failure could be seen

    def age_removed(self, factors: np.ndarray) -> np.ndarray:
        """By factor and stretch, the age that earlier repairs have removed."""
        entry, exit = self.stretches.entry, self.stretches.exit
        removed = np.zeros((len(entry), len(factors)))
        for row in np.flatnonzero(entry[1:] == exit[:-1]).tolist():
            left = factors if self.repaired[row] else 1.0
            removed[row + 1] = exit[row] - left * (exit[row] - removed[row])
        return removed.T

    def less(self, removed: np.ndarray) -> Stretches:
        rows = self.stretches
        entry = np.maximum(rows.entry + self.blind - removed, 0.0)
        return Stretches(entry, rows.exit - removed, rows.failed, rows.count).timed


@dataclass(frozen=True)
class AgeLeft:
    factor: float  # 0 is as good as new, and 1 is no gain
    low: float
    high: float
    repairs: int


def fit_age_left(items: Sequence[Repaired], confidence: float) -> AgeLeft | None:
    """With one shape, and a scale for each item. None unless the items wear and the log narrows the factor down."""
    items = [item for item in items if item.stretches.timed.failures]
    repairs = sum(int(item.repaired.sum()) for item in items)
    if repairs < _LEAST_REPAIRS or sum(item.stretches.failures for item in items) < _LEAST_FAILURES:
        return None
    aged = ([item.less(removed) for removed in item.age_removed(_FACTORS)] for item in items)
    pools = list(zip(*aged, strict=True))
    fits = fit_pools(pools)
    likelihoods = np.array([_likelihood(pool, laws) for pool, laws in zip(pools, fits, strict=True)])
    best = int(likelihoods.argmax())
    constant = _likelihood(pools[best], [fit_scale(each, 1.0) for each in pools[best]])
    wears = any(law and law.shape > 1 for law in fits[best])
    if not wears or likelihoods[best] - constant < -np.log1p(-confidence):  # chi-squared, for the shape and the factor
        return None
    inside = _FACTORS[likelihoods >= likelihoods[best] - normal_quantile(confidence) ** 2 / 2].round(2).tolist()
    if inside[-1] - inside[0] > _WIDEST_BOUNDS:
        return None
    return AgeLeft(round(float(_FACTORS[best]), 2), inside[0], inside[-1], repairs)


def _likelihood(pool: Sequence[Stretches], laws: Sequence[Weibull | None]) -> float:
    known = [law.log_likelihood(each) for each, law in zip(pool, laws, strict=True) if law]
    return sum(known) if known else -np.inf
