"""Lognormal maximum likelihood with right censoring and left truncation."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from algorithms.life.stretches import Stretches

_LOG_ROOT_TAU = 0.5 * math.log(math.tau)


def _log_tail(z: np.ndarray) -> np.ndarray:
    from scipy.special import log_ndtr

    return log_ndtr(-z)


@dataclass(frozen=True)
class Lognormal:
    mu: float
    sigma: float
    log_likelihood: float  # at the fit

    def cumulative_hazard(self, age: ArrayLike) -> np.ndarray:
        with np.errstate(divide="ignore"):
            return -_log_tail((np.log(age) - self.mu) / self.sigma)

    def survival(self, age: ArrayLike) -> np.ndarray:
        return np.exp(-self.cumulative_hazard(age))

    def hazard(self, age: ArrayLike) -> np.ndarray:
        z = (np.log(age) - self.mu) / self.sigma
        log_rate = -z * z / 2 - _LOG_ROOT_TAU - _log_tail(z) - math.log(self.sigma) - np.log(age)
        return np.exp(np.minimum(log_rate, 600))

    @property
    def mean(self) -> float:
        return math.exp(min(self.mu + self.sigma**2 / 2, 700))

    def life(self, share_failed: float) -> float:
        from scipy.special import ndtri

        return math.exp(min(self.mu + self.sigma * ndtri(share_failed), 700))


def fit_lognormal(stretches: Stretches) -> Lognormal | None:
    """None where the likelihood has no maximum."""
    rows = stretches.timed
    if not rows.failures or rows.exit[rows.failed].min() == rows.exit.max():
        return None
    logs = np.log(rows.exit)
    centre, width = float(np.average(logs, weights=rows.count * rows.failed)), float(np.ptp(logs)) / 4 or 1.0
    late = rows.entry > 0
    # Being seen at all divides by the survival to entry: a suspension with a negative count.
    tails = (np.concatenate((logs[~rows.failed], np.log(rows.entry[late]))) - centre) / width
    tail_counts = np.concatenate((rows.count[~rows.failed], -rows.count[late]))
    points, counts = (logs[rows.failed] - centre) / width, rows.count[rows.failed]
    best = _maximise(points, counts, tails, tail_counts)
    if best is None:
        return None
    (offset, slope), value = best
    constant = rows.failures * (_LOG_ROOT_TAU + math.log(width)) + float(counts @ logs[rows.failed])
    return Lognormal(float(centre - width * offset / slope), float(width / slope), value - constant)


def _maximise(
    points: np.ndarray, counts: np.ndarray, tails: np.ndarray, tail_counts: np.ndarray
) -> tuple[np.ndarray, float] | None:
    """Newton's method on z = offset + slope * x, in which the likelihood is concave unless units enter late."""
    failures = counts.sum()
    design = np.stack((np.ones(len(points) + len(tails)), np.concatenate((points, tails))))

    def evaluate(at: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
        z, u = at[0] + at[1] * points, at[0] + at[1] * tails
        log_tail = _log_tail(u)
        mills = np.exp(-u * u / 2 - _LOG_ROOT_TAU - log_tail)
        value = failures * math.log(at[1]) - counts @ (z * z) / 2 + tail_counts @ log_tail
        gradient = np.array([0, failures / at[1]]) - design @ np.concatenate((counts * z, tail_counts * mills))
        bend = (design * np.concatenate((counts, tail_counts * mills * (mills - u)))) @ design.T
        return float(value), gradient, bend + np.diag([0, failures / at[1] ** 2])

    at = np.array([0.0, 1.0])
    value, gradient, bend = evaluate(at)
    for _ in range(200):
        curvatures, axes = np.linalg.eigh(bend)
        step = axes @ (axes.T @ gradient / np.maximum(np.abs(curvatures), 1e-12))
        if gradient @ step < 1e-13 * (1 + abs(value)):
            return (at, value) if curvatures[0] > 0 and at[1] > 1e-3 else None
        for shrink in 0.5 ** np.arange(40):
            trial = at + shrink * step
            if trial[1] > 0 and abs(trial[0]) < 1e3 and (found := evaluate(trial))[0] >= value:
                at, (value, gradient, bend) = trial, found
                break
        else:
            return None
    return None
