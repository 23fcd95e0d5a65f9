"""Weibull maximum likelihood for many items at once, with censoring, truncation and shared shapes.

For a given shape b, an item's best scale is (S / r) ^ (1 / b), where r counts its failures and S sums exit^b - entry^b.
What is left is concave in b, so a bracketed Newton search finds the maximum or shows that there is none.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from algorithms.life.stretches import Stretches
from algorithms.life.weibull import Weibull

SHAPE_RANGE = (0.02, 500.0)


def fit_scale(stretches: Stretches, shape: float, failures: float | None = None) -> Weibull | None:
    """The best scale for a known shape. `failures` stands in for the observed count."""
    failures = stretches.failures if failures is None else failures
    timed = stretches.timed
    if not failures or not len(timed):
        return None
    oldest = float(timed.exit.max())
    total, slope, _ = _Sums([timed]).at(np.array([shape]))
    return _law(shape, oldest, total[0], slope[0], failures)


def fit_weibull(stretches: Stretches) -> Weibull | None:
    """None where the likelihood has no maximum: no failure, or every failure at the oldest age seen."""
    return fit_pools([[stretches]])[0][0]


def fit_pools(pools: Sequence[Sequence[Stretches]]) -> list[list[Weibull | None]]:
    """One shape for each pool, and one scale for each of its items that has a failure."""
    laws: list[list[Weibull | None]] = [[None] * len(pool) for pool in pools]
    places = [(p, i) for p, pool in enumerate(pools) for i, item in enumerate(pool) if item.timed.failures]
    if not places:
        return laws
    sums = _Sums([pools[p][i].timed for p, i in places])
    _, pool_of = np.unique([p for p, _ in places], return_inverse=True)
    shapes, information = _solve(sums, pool_of)
    totals, slopes, _ = sums.at(shapes[pool_of])
    for item, ((p, i), pool) in enumerate(zip(places, pool_of, strict=True)):
        if information[pool] > 0:
            law = _law(shapes[pool], sums.oldest[item], totals[item], slopes[item], sums.failures[item])
            laws[p][i] = law and replace(law, shape_sd=1 / math.sqrt(information[pool]))
    return laws


def _law(shape: float, oldest: float, total: float, slope: float, failures: float) -> Weibull | None:
    if not total > 0:
        return None
    log_scale = math.log(oldest) + math.log(total / failures) / shape
    log_pivot = math.log(oldest) + slope / total
    if abs(log_scale) > 700:
        return None
    return Weibull(float(shape), math.exp(log_scale), 0.0, float(failures), math.exp(min(max(log_pivot, -700), 700)))


class _Sums:
    """Each item's S and its derivatives in the shape. Ages are taken over the item's oldest, so no power overflows."""

    def __init__(self, items: Sequence[Stretches]) -> None:
        rows, sizes = Stretches.joined(items), [len(item) for item in items]
        self._starts = np.cumsum([0, *sizes[:-1]])
        self._item = np.repeat(np.arange(len(items)), sizes)
        self._count = rows.count
        self.oldest = np.maximum.reduceat(rows.exit, self._starts)
        self._log_exit = np.log(rows.exit) - np.log(self.oldest)[self._item]
        self._from_new = rows.entry == 0
        self._log_length = np.log1p((rows.exit - rows.entry) / np.where(self._from_new, np.inf, rows.entry))
        self.failures = self._by_item(rows.count * rows.failed)
        self.log_ages = self._by_item(rows.count * rows.failed * self._log_exit)
        lives = self._by_item(rows.count * self._from_new)
        # Only an item whose every failure ends a life counts as renewed by its failures.
        renewals = self._by_item(rows.count * rows.failed * self._from_new)
        self.share_renewed = np.where(renewals == self.failures, renewals / np.maximum(lives, 1), 0.0) * (lives > 1)

    def _by_item(self, values: np.ndarray) -> np.ndarray:
        return np.add.reduceat(values, self._starts)

    def at(self, shapes: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        shape, end, length = shapes[self._item], self._log_exit, self._log_length
        power = self._count * np.exp(shape * end)
        # exit^b - entry^b through expm1, which keeps its digits on a short stretch of an old item.
        share = np.where(self._from_new, 1.0, -np.expm1(-shape * length))
        before = (1 - share) * length
        return (
            self._by_item(power * share),
            self._by_item(power * (share * end + before)),
            self._by_item(power * (share * end**2 + before * (2 * end - length))),
        )


def _solve(sums: _Sums, pool_of: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each pool's shape, and the information about it: 0 where the maximum lies outside SHAPE_RANGE."""
    members = np.bincount(pool_of)
    # A scale fitted to a few lives makes them look alike, and over many items that reads as wear-out. At a constant
    # rate the score is too high by the share of an item's lives that ended in failure, so a pool gives that back.
    weight = sums.failures - sums.share_renewed * (members[pool_of] > 1)

    def derivatives(shapes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        shape = shapes[pool_of]
        total, slope, bend = sums.at(shape)
        mean = slope / total
        score = weight / shape + sums.log_ages - sums.failures * mean
        information = weight / shape**2 + sums.failures * (bend / total - mean**2)
        return np.bincount(pool_of, score), np.bincount(pool_of, information)

    low, high = (np.full(len(members), end) for end in SHAPE_RANGE)
    inside = (derivatives(low)[0] > 0) & (derivatives(high)[0] < 0)
    shapes = np.ones(len(members))
    for _ in range(100):
        score, information = derivatives(shapes)
        low, high = np.where(score > 0, shapes, low), np.where(score > 0, high, shapes)
        newton = shapes + score / np.maximum(information, 1e-300)
        stepped = np.where((newton >= low) & (newton <= high), newton, np.sqrt(low * high))
        stepped = np.where(inside, stepped, 1.0)
        if np.all(np.abs(stepped - shapes) <= 1e-10 * shapes):
            break
        shapes = stepped
    return shapes, np.where(inside, information, 0.0)
