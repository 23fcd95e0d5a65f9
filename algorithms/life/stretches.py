"""The one form that life data and logbooks share: stretches of age over which an item was watched."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike


@dataclass(frozen=True, eq=False)
class Stretches:
    """`count` units were each watched from age `entry` to age `exit`, where they failed or did not."""

    entry: np.ndarray
    exit: np.ndarray
    failed: np.ndarray
    count: np.ndarray

    @classmethod
    def of(cls, exit: ArrayLike, failed: ArrayLike = True, count: ArrayLike = 1, entry: ArrayLike = 0) -> "Stretches":
        ages = np.asarray(exit, float)

        def column(values: ArrayLike, kind: type) -> np.ndarray:
            return np.full(ages.shape, values, kind)

        return cls(column(entry, float), ages, column(failed, bool), column(count, float))

    @classmethod
    def joined(cls, parts: Sequence["Stretches"]) -> "Stretches":
        if len(parts) == 1:
            return parts[0]
        columns = zip(*((part.entry, part.exit, part.failed, part.count) for part in parts), strict=True)
        return cls(*map(np.concatenate, columns)) if parts else cls.of([])

    def __len__(self) -> int:
        return len(self.exit)

    @cached_property
    def failures(self) -> int:
        return int(self.count @ self.failed)

    @cached_property
    def exposure(self) -> float:
        return float(self.count @ (self.exit - self.entry))

    @cached_property
    def timed(self) -> "Stretches":
        """Without stretches of no length: a failure at age 0 has no likelihood under any shape but 1."""
        keep = self.exit > self.entry
        if keep.all():
            return self
        return Stretches(self.entry[keep], self.exit[keep], self.failed[keep], self.count[keep])


def effective_ages(
    times: Sequence[float], failed: Sequence[bool], age_left: Sequence[float], window: tuple[float, float], age: float
) -> Stretches:
    """One item's stretches over `window`, from `age`. Each event, in time order, multiplies the age by `age_left`."""
    entries, exits = [], []
    clock = window[0]
    for time, left in zip((*times, window[1]), (*age_left, 1.0), strict=True):
        entries.append(age)
        age += time - clock
        exits.append(age)
        age, clock = age * left, time
    return Stretches.of(exits, [*failed, False], entry=entries)


def age_at(moment: float, times: Sequence[float], age_left: Sequence[float], start: float, age: float) -> float:
    """The effective age at `moment` of an item that was `age` old at `start`."""
    for time, left in zip(times, age_left, strict=True):
        if time > moment:
            break
        age, start = (age + time - start) * left, time
    return max(0.0, age + moment - start)


def running_totals(times: ArrayLike, failed: ArrayLike, count: ArrayLike) -> Stretches:
    """One system's cumulative times, watched from 0 to the last of them."""
    rows = Stretches.of(times, failed, count)
    ends, where = np.unique(rows.exit, return_inverse=True)
    failures = np.bincount(where, rows.failed * rows.count)
    starts = np.concatenate(([0.0], ends[:-1]))
    # The system is one unit, so further failures at one time add an instant of exposure and no more.
    gaps = Stretches.of(ends, failures > 0, entry=starts)
    tied = failures > 1
    extra = Stretches.of(ends[tied], True, failures[tied] - 1, np.nextafter(ends[tied], 0))
    return Stretches.joined([gaps, extra])
