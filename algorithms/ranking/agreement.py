"""Expert weights from how well each expert's order of the modes agrees with the panel's (Alrifaiy et al. 2020).

F[i, j] is the share of experts who put i above j, and an order scores the sum of F over its ordered pairs. That
sum follows from Kendall's counts between the orders, so F, which is quadratic in the modes, is never formed.
"""

import numpy as np

from algorithms.ranking.order import mid_ranks, ranks

_BLOCK = 20_000  # values sorted at a time, which keeps the work in the processor's cache
_WORD = 64


def agreement_indices(values: np.ndarray) -> np.ndarray:
    """For (modes, experts) values: the score of each expert's order over that of the order by F's row sums."""
    count, experts = values.shape
    places = [mid_ranks(column) for column in values.T]
    orders = np.array([*places, ranks(-np.sum(places, axis=0))]).astype(int)
    net = _net_concordance(orders)
    scores = count * (count - 1) / 2 + net[:, :experts].mean(axis=1)
    return scores[:experts] / scores[experts]


def _net_concordance(orders: np.ndarray) -> np.ndarray:
    """For each two rows of `orders`: the pairs that they put the same way round, less those put opposite ways."""
    count, bits = orders.shape[1], int(orders.max()).bit_length()
    orders = orders.astype(np.min_scalar_type(4**bits))
    every, tied = count * (count - 1) // 2, _tied_pairs(np.sort(orders))
    net, (firsts, seconds) = np.diag(every - tied), np.triu_indices(len(orders), 1)
    for start in range(0, len(firsts), step := 1 + _BLOCK // count):
        first, second = firsts[start : start + step], seconds[start : start + step]
        both = np.sort(orders[first] << bits | orders[second])
        untied = every - tied[first] - tied[second] + _tied_pairs(both)
        net[first, second] = net[second, first] = untied - 2 * _inversions(both & (2**bits - 1))
    return net


def _tied_pairs(rows: np.ndarray) -> np.ndarray:
    """In each sorted row."""
    positions = np.arange(1, rows.shape[1])
    return (positions - np.maximum.accumulate(positions * (rows[:, 1:] != rows[:, :-1]), axis=1)).sum(axis=1)


def _inversions(rows: np.ndarray) -> np.ndarray:
    """In each row. With positions and ranks cut into words, a pair shares a word of ranks, of positions, or neither."""
    count, words = len(rows), -(-rows.shape[1] // _WORD)
    padded = np.pad(rows, ((0, 0), (0, words * _WORD - rows.shape[1])), constant_values=rows.max())
    by_rank, word_of = _stable_order(padded), np.arange(words * _WORD) // _WORD
    rank_word = np.empty_like(by_rank)
    np.put_along_axis(rank_word, by_rank, word_of, axis=1)
    cells = (np.arange(count)[:, None] * words + word_of) * words + rank_word
    grid = np.bincount(cells.ravel(), minlength=count * words**2).reshape(count, words, words)
    earlier_and_higher = grid[:, :-1, :0:-1].cumsum(axis=1).cumsum(axis=2)[:, :, ::-1]
    apart = (grid[:, 1:, :-1] * earlier_and_higher).sum(axis=(1, 2))
    return _inversions_within_words(by_rank) + _inversions_within_words(rank_word) + apart


def _inversions_within_words(rows: np.ndarray) -> np.ndarray:
    """The positions passed so far are bits of a word, and those above the present one are counted."""
    order = _stable_order(rows.reshape(-1, _WORD)).astype(np.uint64)
    passed = (np.uint64(1) << order).cumsum(axis=1)
    return np.bitwise_count(passed >> order).reshape(rows.shape).sum(axis=1, dtype=int) - rows.shape[1]


def _stable_order(rows: np.ndarray) -> np.ndarray:
    """As a stable argsort of each row, but several times as quick."""
    bits = (rows.shape[1] - 1).bit_length()
    kind = np.promote_types(np.int32, np.min_scalar_type(-(int(rows.max()) + 1 << bits)))
    return np.sort(rows.astype(kind) << bits | np.arange(rows.shape[1], dtype=kind)) & (2**bits - 1)
