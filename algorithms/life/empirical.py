"""What the data say without a fitted law: survival, cumulative failures, trend, and where the losses lie."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from algorithms.life.stretches import Stretches
from algorithms.life.weibull import normal_quantile


@dataclass(frozen=True, eq=False)
class Steps:
    """A curve that takes each value at its age, and holds it until the next."""

    ages: np.ndarray
    values: np.ndarray
    lower: np.ndarray
    upper: np.ndarray


def _at_risk(entry: np.ndarray, exit: np.ndarray, count: np.ndarray, ages: np.ndarray) -> np.ndarray:
    """The units watched up to each age."""

    def passed(marks: np.ndarray) -> np.ndarray:
        order = np.argsort(marks)
        return np.concatenate(([0.0], np.cumsum(count[order])))[np.searchsorted(marks[order], ages)]

    # A unit watched from new is at risk at age 0 too.
    return passed(np.where(entry == 0, -1.0, entry)) - passed(exit)


def _failures_by_age(stretches: Stretches) -> tuple[np.ndarray, np.ndarray]:
    ages, where = np.unique(stretches.exit[stretches.failed], return_inverse=True)
    return ages, np.bincount(where, stretches.count[stretches.failed], len(ages))


def _risk_table(stretches: Stretches) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each age at which something failed, the failures there, and the units watched up to it."""
    ages, failures = _failures_by_age(stretches)
    return ages, failures, np.maximum(_at_risk(stretches.entry, stretches.exit, stretches.count, ages), failures)


def kaplan_meier(stretches: Stretches, confidence: float) -> Steps:
    """Survival, with Greenwood's variance on the log(-log) scale so that the bounds stay within 0 and 1."""
    ages, failures, at_risk = _risk_table(stretches)
    survival = np.cumprod(1 - failures / at_risk)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        variance = np.cumsum(failures / (at_risk * (at_risk - failures)))
        power = np.exp(normal_quantile(confidence) * np.sqrt(variance) / -np.log(survival))
        alive = survival > 0
        lower, upper = np.where(alive, survival**power, 0.0), np.where(alive, survival ** (1 / power), 1.0)
    # Greenwood's variance is undefined once none is left; the bound before that still holds.
    upper = np.where(alive, upper, upper[alive][-1] if alive.any() else 1.0)
    return Steps(ages, survival, lower, upper)


def plotting_positions(stretches: Stretches) -> tuple[np.ndarray, np.ndarray]:
    """Ages and shares failed for a probability plot: Johnson's adjusted ranks with Benard's median.

    Units that enter late have no ranks, so there the share comes from the middle of each step of the hazard.
    """
    ages, failures, at_risk = _risk_table(stretches.timed)
    if stretches.entry.any():
        return ages, -np.expm1(failures / at_risk / 2 - np.cumsum(failures / at_risk))
    units = float(stretches.timed.count.sum())
    ranks = (units + 1) * (1 - np.cumprod(1 - failures / (at_risk + 1)))
    return ages, (ranks - 0.3) / (units + 0.4)


def mean_cumulative(stretches: Stretches, confidence: float) -> Steps:
    """Nelson's mean cumulative failures per unit, with Poisson bounds on the log scale."""
    timed = stretches.timed
    ages, failures = _failures_by_age(timed)
    whole = timed.entry < np.nextafter(timed.exit, 0)  # the rest are further failures at one instant
    at_risk = np.maximum(_at_risk(timed.entry[whole], timed.exit[whole], timed.count[whole], ages), 1)
    mean = np.cumsum(failures / at_risk)
    factor = np.exp(normal_quantile(confidence) * np.sqrt(np.cumsum(failures / at_risk**2)) / mean)
    return Steps(ages, mean, mean / factor, mean * factor)


@dataclass(frozen=True)
class Trend:
    score: float  # standard normal if the rate is constant; positive if failures come faster
    p_value: float


def laplace_trend(systems: Sequence[tuple[np.ndarray, float, float]]) -> Trend | None:
    """Over systems given as (failure times, start, end). A failure that starts or ends the watch is not counted."""
    drift = variance = counted = 0.0
    for times, start, end in systems:
        inside = times[(times > start) & (times < end)]
        drift += float(np.sum(inside - (start + end) / 2))
        variance += len(inside) * (end - start) * (end - start) / 12
        counted += len(inside)
    if counted < 3 or not 0 < variance < math.inf:
        return None
    score = drift / math.sqrt(variance)
    return Trend(score, math.erfc(abs(score) / math.sqrt(2)))


def pareto(amounts: Sequence[float]) -> tuple[np.ndarray, np.ndarray]:
    """The positions of the positive amounts, largest first, and the running share of their total."""
    values = np.asarray(amounts, float)
    order = np.argsort(-values, kind="stable")[: np.count_nonzero(values > 0)]
    return order, np.cumsum(values[order]) / (values[order].sum() or 1.0)
