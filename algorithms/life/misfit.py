"""Whether one repaired system's failures keep to a power law."""

import numpy as np

from algorithms.life.stretches import Stretches

_LATELY = 0.2
_CRITICAL = 0.22  # Cramér-von Mises at 5 % with a fitted shape; the values for few failures are a little lower


def strays_from_power_law(stretches: Stretches) -> bool:
    """Crow's test, for a system that was watched from age 0 and never renewed."""
    timed = stretches.timed
    if timed.failures < 3:
        return False
    logs = np.log(np.sort(timed.exit[timed.failed]) / timed.exit.max())
    logs = logs[logs < 0]  # a failure that ends the watch says nothing of the fit
    count = len(logs)
    unbiased_shape = (count - 1) / -logs.sum()
    gaps = np.exp(unbiased_shape * logs) - (np.arange(count) + 0.5) / count
    return bool(1 / (12 * count) + gaps @ gaps > _CRITICAL)


def rise_has_ended(stretches: Stretches, shape: float) -> bool:
    """Whether the last fifth of such a system's watch had no more than a fifth of its failures, against the law."""
    from scipy.special import bdtr

    timed = stretches.timed
    late = int(timed.count @ (timed.failed & (timed.exit > (1 - _LATELY) * timed.exit.max())))
    return late <= _LATELY * timed.failures and bool(bdtr(late, timed.failures, 1 - (1 - _LATELY) ** shape) < 0.05)
