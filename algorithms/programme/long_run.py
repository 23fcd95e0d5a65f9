"""The task model's gap costs as long-run rates, quick enough for hundreds of plausible lives at once."""

import math
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from algorithms.weekly.gap_costs import renewal_function

_LOG_SHAPES = np.linspace(math.log(0.25), math.log(32), 99)  # with 1 among them
_LONGEST, _POINTS = 6.0, 601  # in scales


@cache
def _tables() -> tuple[np.ndarray, np.ndarray]:
    """By shape: the failures after the first at each time, and the logarithm of the mean life."""
    shapes = np.exp(_LOG_SHAPES)
    times = np.tile(np.linspace(0, _LONGEST, _POINTS), (len(shapes), 1))
    later = renewal_function(shapes, times, np.zeros(len(shapes))) + np.expm1(-(times ** shapes[:, None]))
    return later, np.array([math.lgamma(1 + 1 / shape) for shape in shapes])


def failure_rate(shape: ArrayLike, scale: ArrayLike, interval: ArrayLike) -> np.ndarray:
    """Of a part that is swapped when it fails and also at this interval, which is infinite for never."""
    later, log_means = _tables()
    log_shape = np.clip(np.log(shape), _LOG_SHAPES[0], _LOG_SHAPES[-1])
    mean = np.exp(np.interp(log_shape, _LOG_SHAPES, log_means))
    time = np.minimum(np.divide(interval, scale), 1e12)
    within = np.minimum(time, _LONGEST)
    row, down = _cell((log_shape - _LOG_SHAPES[0]) / (_LOG_SHAPES[1] - _LOG_SHAPES[0]), len(_LOG_SHAPES))
    column, across = _cell(within * (_POINTS - 1) / _LONGEST, _POINTS)
    flat, at = later.ravel(), row * _POINTS + column
    upper = flat[at] + across * (flat[at + 1] - flat[at])
    lower = flat[at + _POINTS] + across * (flat[at + _POINTS + 1] - flat[at + _POINTS])
    failures = upper + down * (lower - upper) - np.expm1(-(within ** np.exp(log_shape))) + (time - within) / mean
    return np.where(np.equal(shape, 1), 1.0, failures / time) / scale


def _cell(place: np.ndarray, size: int) -> tuple[np.ndarray, np.ndarray]:
    below = np.minimum(place, size - 2).astype(int)
    return below, place - below


def share_failed_unnoticed(interval: ArrayLike, mean_life: ArrayLike) -> np.ndarray:
    """Of the time, for a hidden fault that is tested for at this interval."""
    ratio = np.clip(np.divide(interval, mean_life), 1e-12, 1e12)
    return 1 + np.expm1(-ratio) / ratio


def break_even_ratio(shape: float) -> tuple[float, float]:
    """How many planned renewals a failure must cost for renewing to pay, and at what interval, in scales."""
    intervals = np.linspace(0.05, 2, 79)
    prevented = (failure_rate(shape, 1.0, math.inf) - failure_rate(shape, 1.0, intervals)) * intervals
    best = int(prevented.argmax())
    return (1 / float(prevented[best]) if prevented[best] > 1e-6 else math.inf), float(intervals[best])
