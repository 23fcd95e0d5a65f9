"""The band of a sum over failures, such as their downtime or their cost."""

import numpy as np

from algorithms.forecast.back_test import Spread

_NORMAL_P90 = 1.2816


def lumpiness(amounts: np.ndarray) -> float:
    """The squared coefficient of variation of one failure's amount; 1 where too few are known."""
    known = amounts[amounts > 0]
    return float(known.var() / known.mean() ** 2) if len(known) >= 5 else 1.0


def amount_band(amount: float, failures: float, spread: Spread, lumps: float) -> tuple[float, float]:
    """The 10th and 90th percentiles of a gamma distribution with the variance of the count and of the sizes."""
    from scipy.special import gammaincinv

    if amount <= 0 or failures <= 0:
        return 0.0, 0.0
    of_count = max((np.log(spread.factor(0.9)) / _NORMAL_P90) ** 2, 1 / failures)
    shape = 1 / (of_count + lumps / failures)
    low, high = amount * gammaincinv(shape, [0.1, 0.9]) / shape
    return float(low), float(high)
