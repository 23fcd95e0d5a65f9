"""Ranks from scores, and where a ranking goes against the ratings."""

import numpy as np

_TIE = 1e-11  # relative; closer scores differ by rounding alone
_BLOCK = 1024


def ranks(scores: np.ndarray, groups: np.ndarray | None = None) -> np.ndarray:
    """1 for the highest score of each group. Ties share the better rank, as in 1, 2, 2, 4."""
    return _ties(scores, groups)[0]


def mid_ranks(scores: np.ndarray, groups: np.ndarray | None = None) -> np.ndarray:
    """Ties share the mean of their places, as in 1, 2.5, 2.5, 4."""
    best, tie = _ties(scores, groups)
    return best + (np.bincount(tie)[tie] - 1) / 2


def _ties(scores: np.ndarray, groups: np.ndarray | None) -> tuple[np.ndarray, np.ndarray]:
    """Each item's rank, and a number that only the items of its tie have."""
    positions, opens_group = np.arange(len(scores)), np.zeros(len(scores), dtype=bool)
    if groups is None or not groups.any():
        order = np.argsort(-scores)
    else:
        order = np.lexsort((-scores, groups))
        opens_group[1:] = np.diff(groups[order]) != 0
    values, opens_tie = scores[order], opens_group.copy()
    opens_tie[1:] |= values[:-1] - values[1:] > _TIE * np.abs(values[1:])
    best, tie = np.empty_like(positions), np.empty_like(positions)
    tie[order] = np.maximum.accumulate(positions * opens_tie)
    best[order] = 1 - np.maximum.accumulate(positions * opens_group)
    return best + tie, tie


def standing(scores: np.ndarray, groups: np.ndarray) -> np.ndarray:
    """From 0 for the last of a group to 1 for the first. Ties share their places, and one alone is 0.5."""
    others = np.bincount(groups)[groups] - 1
    return np.where(others > 0, 1 - (mid_ranks(scores, groups) - 1) / np.maximum(others, 1), 0.5)


def correlation(first: np.ndarray, second: np.ndarray, groups: np.ndarray | None = None) -> float | None:
    """Spearman's coefficient, given mid-ranks. None if either ranking is one big tie."""
    if groups is not None:
        # From each group's middle, or the groups' sizes alone would make any two rankings agree.
        middle = (np.bincount(groups)[groups] + 1) / 2
        first, second = first - middle, second - middle
    return float(np.corrcoef(first, second)[0, 1]) if np.ptp(first) and np.ptp(second) else None


def best_dominated(scores: np.ndarray, factors: np.ndarray, groups: np.ndarray) -> np.ndarray:
    """For each item, the top scorer among those of its group that are nowhere higher in `factors`, itself included.

    Sets of items are held as bits, highest score first, so 10,000 items take a few million word operations.
    """
    count, by_score = len(scores), np.argsort(-scores, kind="stable")
    axes = [*factors.round(9).T, *((groups, -groups) if groups.any() else ())]
    levels = [np.unique(axis, return_inverse=True)[1] for axis in axes]
    best, pending = np.arange(count), np.arange(count)
    for start in range(0, count, _BLOCK):
        block = by_score[start : start + _BLOCK]
        word, bit = np.divmod(np.arange(len(block)), 64)
        below = np.full((len(pending), word[-1] + 1), ~np.uint64(0))
        for level in levels:
            at_level = np.zeros((level.max() + 1, word[-1] + 1), dtype=np.uint64)
            np.bitwise_or.at(at_level, (level[block], word), np.uint64(1) << bit.astype(np.uint64))
            below &= np.bitwise_or.accumulate(at_level).take(level[pending], axis=0)
        found = below.any(axis=1)
        first_word = (below[found] != 0).argmax(axis=1)
        bits = below[found, first_word]
        best[pending[found]] = block[64 * first_word + np.bitwise_count(~bits & (bits - np.uint64(1)))]
        pending = pending[~found]
    return best
