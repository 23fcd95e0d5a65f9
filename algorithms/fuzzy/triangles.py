"""Triangular fuzzy numbers, as arrays whose last axis is (low, peak, high)."""

import numpy as np


def graded_mean(triangles: np.ndarray) -> np.ndarray:
    return (triangles[..., 0] + 4 * triangles[..., 1] + triangles[..., 2]) / 6


def centre(triangles: np.ndarray) -> np.ndarray:
    return triangles.mean(axis=-1)


def possibility_at_least(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """The possibility that `first` is at least `second`: 1, or the height at which it falls across the other's rise."""
    reach = first[..., 2] - second[..., 0]
    gap = second[..., 1] - first[..., 1]
    height = np.asarray(gap <= 0, dtype=float)
    return np.divide(reach, reach + gap, out=height, where=(gap > 0) & (reach > 0))


def overlaps(triangles: np.ndarray, terms: np.ndarray) -> np.ndarray:
    """The height of each triangle's intersection with each term, as (triangles, terms)."""
    return np.minimum(possibility_at_least(triangles[:, None], terms), possibility_at_least(terms, triangles[:, None]))


def memberships(values: np.ndarray, terms: np.ndarray) -> np.ndarray:
    """How far each crisp value belongs to each term, as (values, terms)."""
    return overlaps(np.broadcast_to(values[:, None], (len(values), 3)), terms)
