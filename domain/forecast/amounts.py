"""The band of a sum over failures, such as their downtime or their cost."""

import numpy as np

from algorithms.forecast.back_test import Spread

_NORMAL_P90 = 1.2816
_FEW_YEARS_P90 = 1.53  # Student's, as a drift is known from some four changes of year
_SWING_YEARS = 6


def lumpiness(amounts: np.ndarray) -> float:
    """The squared coefficient of variation of one failure's amount; 1 where too few are known."""
    known = amounts[amounts > 0]
    return float((known / known.mean()).var()) if len(known) >= 5 else 1.0


def yearly_swing(ages_years: np.ndarray, amounts: np.ndarray, logged_years: float) -> float:
    """The mean squared logarithm of one year's sum over that of the year before, a quarter of a year at a time."""
    quarters = int(min(logged_years + 0.05, _SWING_YEARS) * 4)
    if quarters < 8:
        return 0.0
    years = np.convolve(np.histogram(ages_years, np.arange(quarters + 1) / 4, weights=amounts)[0], np.ones(4), "valid")
    pairs = np.array([years[:-4], years[4:]])
    pairs = pairs[:, (pairs > 0).all(axis=0)]
    return float(np.mean(np.log(pairs[0] / pairs[1]) ** 2)) if pairs.size else 0.0


def relative_variance(failures: float, spread: Spread, lumps: float) -> float:
    """Of the sum: that of the count, and that of the sizes."""
    return float(max((np.log(spread.factor(0.9)) / _NORMAL_P90) ** 2, 1 / failures) + lumps / failures)


def amount_band(
    amount: float, failures: float, spread: Spread, lumps: float, drift: float = 0.0
) -> tuple[float, float]:
    """The 10th and 90th percentiles of a gamma distribution, widened by `drift`, the variance of a logarithm.

    A year is as likely to double as to halve, so drift reaches further up than down.
    """
    from scipy.special import gammaincinv

    if amount <= 0 or failures <= 0:
        return amount, amount
    shape = 1 / relative_variance(failures, spread, lumps)
    logs = np.log(np.maximum(gammaincinv(shape, [0.1, 0.9]) / shape, 1e-300))
    low, high = amount * np.exp(np.sign(logs) * np.hypot(logs, _FEW_YEARS_P90 * np.sqrt(drift)))
    return float(low), float(high)
