"""What it costs the years after the plan to leave an asset at some age and not as new.

It is the relative value of that age when the asset is from then on renewed at its best, free of the limits.
"""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from algorithms.schedule.problem import Assets

Floats = NDArray[np.floating]

_POINTS, _ROUNDS = 96, 240
_CYCLES = 3.0  # the grid of ages covers about this many times the best interval between jobs


class CarryOver:
    """It never falls with age, which the proof of the bound relies on. It is 0 where there is nothing to decide."""

    def __init__(self, assets: "Assets", period_hours: float) -> None:
        wears = (assets.shape > 1) & np.isfinite(assets.scale_h) & (assets.failure_cost > 0)
        planned = np.flatnonzero(wears & (assets.may_repair | assets.may_replace) & (assets.renew_every_h == 0))
        self._step_h, self._values = np.full(len(assets), period_hours), np.zeros((len(assets), _POINTS))
        if len(planned):
            self._step_h[planned], self._values[planned] = _relative_values(assets.take(planned), period_hours)
        self._rows = np.arange(len(assets))

    def at(self, age_h: Floats, who: Any = slice(None)) -> Floats:
        """`who` indexes the assets so that they line up with the ages."""
        place = age_h / self._step_h[who]
        below = np.minimum(place, _POINTS - 2).astype(int)
        low, high = self._values[self._rows[who], below], self._values[self._rows[who], below + 1]
        return low + (high - low) * (place - below)


def _relative_values(assets: "Assets", period_hours: float) -> tuple[Floats, Floats]:
    """Each asset's step between ages, a whole number of periods, and its values, by value iteration."""
    # A job stands in for the inspection of its period, if one is due.
    inspection = np.where(assets.inspect_every > 0, assets.action_cost[:, 0] / np.maximum(assets.inspect_every, 1), 0)
    repair = np.where(assets.may_repair, assets.action_cost[:, 1] - inspection, np.inf)[:, None]
    replace = np.where(assets.may_replace, assets.action_cost[:, 2] - inspection, np.inf)[:, None]
    job = np.where(assets.may_replace, replace[:, 0], repair[:, 0] / np.maximum(1 - assets.repair_factor, 0.1))
    best_h = assets.scale_h * (np.maximum(job, 0) / assets.failure_cost / (assets.shape - 1)) ** (1 / assets.shape)
    step_h = np.ceil(np.clip(_CYCLES * best_h, period_hours, 2e6) / _POINTS / period_hours) * period_hours

    points = np.arange(_POINTS)
    failing = assets.failure_cost[:, None] * assets.failures(
        points * step_h[:, None], step_h[:, None], (slice(None), None)
    )
    after = np.minimum((points + 1) * assets.repair_factor[:, None], _POINTS - 1)
    below = np.minimum(after.astype(int), _POINTS - 2)
    share, cell = after - below, below + _POINTS * np.arange(len(assets))[:, None]
    values, total = np.zeros((2, len(assets), _POINTS))
    for done in range(_ROUNDS):
        kept = np.column_stack([values[:, 1:], 2 * values[:, -1] - values[:, -2]])
        repaired = values.take(cell) * (1 - share) + values.take(cell + 1) * share + repair
        values = failing + np.minimum(np.minimum(kept, repaired), replace)
        values -= values[:, :1].copy()
        # The values swing with the cycle of renewals, so they are averaged over the later rounds.
        if done >= _ROUNDS // 3:
            total += values
    return step_h, np.maximum.accumulate(total / (_ROUNDS - _ROUNDS // 3), axis=1)
