"""The chance that one component is failed."""

from dataclasses import dataclass, replace

import numpy as np

Schedule = tuple[float, float]  # a test's interval, and the time of the first
_ROUNDING = 1e-9  # of an interval: a time this close to a test is taken as just before it


@dataclass(frozen=True)
class Component:
    at_start: float = 0  # the chance of being failed from the outset; with no rate, a fixed probability
    rate: float | None = None
    repair_h: float | None = None  # of a failure that shows itself
    test_h: float | None = None
    first_test_h: float | None = None
    test_repair_h: float | None = None  # of a failure that a test finds; None for at once
    untested_h: float = 0  # since the last test before the start
    other_tests: tuple[Schedule, ...] = ()
    share: float = 1  # multiplies the probability

    @property
    def tests(self) -> tuple[Schedule, ...]:
        if self.rate is None or not self.test_h:
            return ()
        return (self.test_h, self.test_h if self.first_test_h is None else self.first_test_h), *self.other_tests

    @property
    def speed(self) -> float:
        """The fastest rate at which its chance moves."""
        mending = self.test_repair_h if self.tests else self.repair_h
        return 0 if self.rate is None else self.rate + (1 / mending if mending else 0)

    def left_alone(self) -> "Component":
        """With no repair and no test."""
        return Component(self.at_start, self.rate, share=self.share)

    def times(self, factor: float) -> "Component":
        """With its rate, or else its probability, multiplied."""
        if self.rate is None:
            return replace(self, at_start=min(1.0, self.at_start * factor))
        return replace(self, rate=self.rate * factor)

    def in_routine(self, stretch: float = 1) -> "Component":
        """As if it had always been tested so, with every interval multiplied by `stretch`."""
        if not self.tests:
            return self
        (every, first), *others = ((every * stretch, (first % every or every) * stretch) for every, first in self.tests)
        untested = min(every - first for every, first in ((every, first), *others))
        return replace(self, test_h=every, first_test_h=first, other_tests=tuple(others), untested_h=untested)

    def unreliability(self, hours: float) -> float:
        """The chance of having failed by then."""
        return self.left_alone().unavailability(hours)

    def unavailability(self, hours: float) -> float:
        """The chance of being down just then."""
        return float(self.curve(np.array(hours, float)))

    def curve(self, hours: np.ndarray, factors: np.ndarray | float = 1.0) -> np.ndarray:
        """The unavailability at these times, with `times(factors)`. The two are broadcast together."""
        if self.rate is None:
            return self.share * np.minimum(1, self.at_start * factors) + np.zeros_like(hours)
        rate = self.rate * np.asarray(factors)
        if self.tests:
            return self.share * self._tested(rate, hours)
        if self.repair_h is None:
            return self.share * self._unattended(rate, hours)
        if self.repair_h == 0:
            return 0 * rate * hours
        speed = rate + 1 / self.repair_h
        return self.share * (self.at_start * np.exp(-speed * hours) - rate / speed * np.expm1(-speed * hours))

    def _unattended(self, rate: np.ndarray, hours: np.ndarray | float) -> np.ndarray:
        return self.at_start - (1 - self.at_start) * np.expm1(-rate * hours)

    def _tested(self, rate: np.ndarray, hours: np.ndarray) -> np.ndarray:
        rounds = [np.ceil((hours - first) / every - _ROUNDING) - 1 for every, first in self.tests]
        lasts = [
            np.where(n < 0, -np.inf, first + n * every) for n, (every, first) in zip(rounds, self.tests, strict=True)
        ]
        since = np.minimum(hours - np.max(lasts, axis=0), hours)
        chance = -np.expm1(-rate * since)
        if self.test_repair_h:
            (every, first), mending = self.tests[0], 1 / self.test_repair_h
            at_first = self._unattended(rate, first + self.untested_h)
            fresh, carried = -np.expm1(-rate * every), _carried(rate, mending, np.array(every))
            settled = fresh / np.maximum(1 - carried, 1e-300)
            at_last = settled + (at_first - settled) * carried ** np.maximum(rounds[0], 0)
            chance = chance + at_last * _carried(rate, mending, since)
        return np.where(np.max(rounds, axis=0) < 0, self._unattended(rate, hours + self.untested_h), chance)


def _carried(rate: np.ndarray, mending: float, hours: np.ndarray) -> np.ndarray:
    """How much more likely it is to be down, so long after a test, if that test found it failed."""
    gap = np.maximum(np.abs(mending - rate), 1e-200)
    return np.exp(-rate * hours) + mending * np.exp(-np.minimum(rate, mending) * hours) * np.expm1(-gap * hours) / gap
