"""Weights from a hesitant fuzzy preference relation: a set of preferences in (0, 1) for each pair i < j."""

from collections.abc import Mapping, Sequence

import numpy as np

from algorithms.pairwise.crisp import geometric_mean_weights


def layers(size: int, sets: Mapping[tuple[int, int], Sequence[float]], optimism: float = 0.5) -> np.ndarray:
    """The sets, padded to one length and in rising order, as (layers, items, items). NaN is a missing pair."""
    depth = max(map(len, sets.values()), default=1)
    stack = np.full((depth, size, size), np.nan)
    stack[:, range(size), range(size)] = 0.5
    for (row, column), values in sets.items():
        filler = optimism * max(values) + (1 - optimism) * min(values)
        stack[:, row, column] = sorted([*values, *[filler] * (depth - len(values))])
        stack[:, column, row] = 1 - stack[:, row, column]
    return stack


def odds(stack: np.ndarray) -> np.ndarray:
    return stack / (1 - stack)


def hesitant_weights(stack: np.ndarray) -> tuple[np.ndarray, float]:
    """The mean of the layers' weights, and the root-mean-square distance of each layer from what its weights imply."""
    weights = np.array([geometric_mean_weights(layer) for layer in odds(stack)])
    rows, columns = np.nonzero(np.triu(~np.isnan(stack[0]), 1))
    misses = stack[:, rows, columns] - weights[:, rows] / (weights[:, rows] + weights[:, columns])
    return weights.mean(axis=0), round(float(np.sqrt(np.mean(misses**2))), 12) if misses.size else 0.0
