"""Expert weights from how well each expert's order of the modes agrees with the panel's (Alrifaiy et al. 2020).

F[i, j] is the share of experts who put i above j, and an order scores the sum of F over its ordered pairs. That
sum follows from Kendall's counts between the orders, so F, which is quadratic in the modes, is never formed.
"""

from itertools import combinations_with_replacement

import numpy as np

from algorithms.ranking.order import mid_ranks


def agreement_indices(values: np.ndarray) -> np.ndarray:
    """For (modes, experts) values: the score of each expert's order over that of the order by F's row sums."""
    count, experts = values.shape
    places = [mid_ranks(column) for column in values.T]
    orders = [np.unique(place, return_inverse=True)[1] for place in (*places, np.sum(places, axis=0))]
    net = np.zeros((experts + 1, experts + 1))
    for first, second in combinations_with_replacement(range(experts + 1), 2):
        net[first, second] = net[second, first] = _net_concordance(orders[first], orders[second])
    scores = count * (count - 1) / 2 + net[:, :experts].mean(axis=1)
    return scores[:experts] / scores[experts]


def _net_concordance(first: np.ndarray, second: np.ndarray) -> int:
    """Pairs that two orders put the same way round, less those that they put opposite ways."""
    count = len(first)
    both = np.sort(first * count + second)
    tied = _pairs(np.bincount(first)) + _pairs(np.bincount(second)) - _pairs(np.unique(both, return_counts=True)[1])
    return count * (count - 1) // 2 - tied - 2 * _inversions(both % count)


def _pairs(sizes: np.ndarray) -> int:
    return int((sizes * (sizes - 1)).sum()) // 2


def _inversions(values: np.ndarray) -> int:
    """Sort by one more leading bit each time; the distance moved is twice the inversions that the bit undoes."""
    top, positions, moved = int(values.max()), np.arange(len(values)), 0
    values = values.astype(np.min_scalar_type(top))  # short integers sort in linear time
    for shift in reversed(range(top.bit_length())):
        order = np.argsort(values >> shift, kind="stable")
        moved += int(np.abs(order - positions).sum())
        values = values[order]
    return moved // 2
