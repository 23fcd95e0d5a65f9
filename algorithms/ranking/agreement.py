"""Expert weights from how well each expert's order of the modes agrees with the panel's (Alrifaiy et al. 2020).

F[i, j] is the share of experts who put i above j, and an order scores the sum of F over its ordered pairs. That
sum follows from Kendall's counts between the orders, so F, which is quadratic in the modes, is never formed.
"""

import numpy as np

from algorithms.ranking.order import mid_ranks


def agreement_indices(values: np.ndarray) -> np.ndarray:
    """For (modes, experts) values: the score of each expert's order over that of the order by F's row sums."""
    count, experts = values.shape
    places = [mid_ranks(column) for column in values.T]
    orders = [np.unique(place, return_inverse=True)[1] for place in (*places, np.sum(places, axis=0))]
    net = np.diag([count * (count - 1) // 2 - _pairs(np.bincount(order)) for order in orders])
    for first in range(experts):
        later = np.array(orders[first + 1 :])
        net[first, first + 1 :] = net[first + 1 :, first] = _net_concordance(orders[first], later)
    scores = count * (count - 1) / 2 + net[:, :experts].mean(axis=1)
    return scores[:experts] / scores[experts]


def _net_concordance(first: np.ndarray, others: np.ndarray) -> np.ndarray:
    """For each of the other orders, the pairs that it puts the same way round as the first, less the opposite ones."""
    count, positions = len(first), np.arange(len(first))
    both = np.sort(first * count + others)
    run_starts = np.maximum.accumulate(positions * (np.diff(both, prepend=-1) != 0), axis=1)
    tied_in_both = (positions - run_starts).sum(axis=1)
    tied = _pairs(np.bincount(first)) + np.array([_pairs(np.bincount(order)) for order in others]) - tied_in_both
    return count * (count - 1) // 2 - tied - 2 * _inversions(both % count)


def _pairs(sizes: np.ndarray) -> int:
    return int((sizes * (sizes - 1)).sum()) // 2


def _inversions(values: np.ndarray) -> np.ndarray:
    """Of each row. Sort by one more leading bit each time; the distance moved is twice the inversions so undone."""
    top, positions, moved = int(values.max()), np.arange(values.shape[1]), np.zeros(len(values), dtype=int)
    values, starts = values.astype(np.min_scalar_type(top)), values.shape[1] * np.arange(len(values))[:, None]
    for shift in reversed(range(top.bit_length())):
        keys = (values >> shift).astype(np.min_scalar_type(top >> shift))  # short integers sort in linear time
        order = np.argsort(keys, kind="stable")
        moved += np.abs(order - positions).sum(axis=1)
        values = values.ravel()[order + starts]
    return moved // 2
