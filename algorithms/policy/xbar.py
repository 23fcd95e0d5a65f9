"""The centre and spread of a process, from samples of its measurements."""

import math
from collections.abc import Sequence

import numpy as np

_MEAN_RANGE_OF_TWO = 2 / math.sqrt(math.pi)  # d2


def within_sigma(samples: Sequence[Sequence[float]]) -> float | None:
    """The unbiased standard deviation within samples, which a shift between them does not inflate.

    Samples of one have no spread of their own, so their moving range stands in.
    """
    freedom = sum(len(sample) - 1 for sample in samples)
    if freedom:
        squares = sum(float(np.var(sample)) * len(sample) for sample in samples)
        c4 = math.sqrt(2 / freedom) * math.exp(math.lgamma((freedom + 1) / 2) - math.lgamma(freedom / 2))
        return math.sqrt(squares / freedom) / c4
    if len(samples) < 2:
        return None
    return float(np.abs(np.diff(np.concatenate(samples))).mean()) / _MEAN_RANGE_OF_TWO


def half_width(sigma: float, k: float, n: int) -> float:
    return k * sigma / math.sqrt(n)
