"""Weights from a comparison matrix of triangles, shaped (items, items, 3), in which NaN is a missing judgement."""

import numpy as np

from algorithms.fuzzy.triangles import centre, possibility_at_least
from algorithms.pairwise.crisp import geometric_mean_weights


def about(ratio: float) -> tuple[float, float, float]:
    """Wang's triangle for "about this many times as important"."""
    if ratio < 1:
        low, _, high = about(1 / ratio)
        return 1 / high, ratio, 1 / low
    return max(ratio - 1, ratio / 2), ratio, ratio + 1


def _completed(matrix: np.ndarray) -> np.ndarray:
    """A missing judgement becomes "about" the ratio that the others imply."""
    weights, full = geometric_mean_weights(matrix[..., 1]), matrix.copy()
    for row, column in np.argwhere(np.isnan(matrix[..., 1])):
        full[row, column] = about(weights[row] / weights[column])
    return full


def extent_weights(matrix: np.ndarray) -> np.ndarray:
    """Chang's extent analysis. An item whose extent lies wholly below another's gets 0."""
    sums = _completed(matrix).sum(axis=1)
    extents = sums / sums.sum(axis=0)[::-1]
    least = possibility_at_least(extents[:, None], extents[None]).min(axis=1)
    return least / least.sum()


def fuzzy_mean_weights(matrix: np.ndarray) -> np.ndarray:
    """Buckley's fuzzy geometric mean, by centre of area. No weight is 0."""
    means = np.exp(np.log(_completed(matrix)).mean(axis=1))
    weights = centre(means / means.sum(axis=0)[::-1])
    return weights / weights.sum()
