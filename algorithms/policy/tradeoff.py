"""One renewal interval per component, with minimal repair between: cost, unavailability and reliability."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np


@dataclass(frozen=True)
class System:
    """Each gives one value per row: from the components' chances of failing in a mission, and of being down."""

    reliability: Callable[[np.ndarray], np.ndarray]
    unavailability: Callable[[np.ndarray], np.ndarray]


@dataclass(frozen=True)
class Components:
    """One entry per component. Every shape is above 1."""

    shape: np.ndarray
    scale: np.ndarray
    planned_cost: np.ndarray
    failure_cost: np.ndarray
    planned_h: np.ndarray
    failure_h: np.ndarray

    def balance(self, planned: np.ndarray, failure: np.ndarray) -> np.ndarray:
        """The intervals x that minimise (planned + failure H(x)) / x; infinite where a failure is free."""
        with np.errstate(divide="ignore", invalid="ignore"):
            ratio = np.where(failure > 0, planned / (failure * (self.shape - 1)), np.inf)
        return self.scale * ratio ** (1 / self.shape)

    @property
    def cheapest(self) -> np.ndarray:
        return self.balance(self.planned_cost, self.failure_cost)

    @property
    def least_downtime(self) -> np.ndarray:
        return self.balance(self.planned_h, self.failure_h)


@dataclass(frozen=True)
class Unrenewed:
    """The rest of the plant, which fails at given rates whatever the intervals are."""

    failure_rate: np.ndarray
    failure_cost: np.ndarray
    failure_h: np.ndarray


NOTHING_ELSE = Unrenewed(np.empty(0), np.empty(0), np.empty(0))


@dataclass(frozen=True)
class TradeOff:
    components: Components
    shortest: np.ndarray
    longest: np.ndarray
    mission_h: float
    budget: float = np.inf  # a cost rate
    others: Unrenewed = NOTHING_ELSE
    system: System | None = None  # over the components, then the others; series if None

    @property
    def size(self) -> int:
        return len(self.shortest)

    @cached_property
    def _log_span(self) -> np.ndarray:
        return np.log(self.longest / self.shortest)

    def intervals(self, positions: np.ndarray) -> np.ndarray:
        """The searches move in the unit cube, where equal steps are equal ratios of an interval."""
        return np.minimum(self.shortest * np.exp(positions * self._log_span), self.longest)

    def positions(self, intervals: np.ndarray) -> np.ndarray:
        inside = np.clip(intervals, self.shortest, self.longest)
        return np.log(inside / self.shortest) / np.where(self._log_span > 0, self._log_span, 1)

    @property
    def cheapest(self) -> np.ndarray:
        return self.positions(self.components.cheapest)

    def failure_rates(self, intervals: np.ndarray) -> np.ndarray:
        parts = self.components
        return np.exp(parts.shape * np.log(intervals / parts.scale)) / intervals

    def objectives(self, intervals: np.ndarray) -> np.ndarray:
        """For each row of intervals: cost rate, unavailability and minus the reliability, all to be minimised."""
        return self.outcome(1 / intervals, self.failure_rates(intervals))

    def outcome(self, renewal_rates: np.ndarray, failure_rates: np.ndarray) -> np.ndarray:
        parts, others = self.components, self.others
        cost = renewal_rates @ parts.planned_cost + failure_rates @ parts.failure_cost
        cost += others.failure_rate @ others.failure_cost
        down = renewal_rates * parts.planned_h + failure_rates * parts.failure_h  # per hour of running
        others_down = others.failure_rate * others.failure_h
        if self.system is None:
            unavailability = -np.expm1(-np.log1p(down).sum(axis=1) - np.log1p(others_down).sum())
            reliability = np.exp(-self.mission_h * (failure_rates.sum(axis=1) + others.failure_rate.sum()))
        else:
            down = _beside(down, others_down)
            unavailability = self.system.unavailability(down / (1 + down))
            reliability = self.system.reliability(self._mission_failure(failure_rates))
        return np.column_stack([cost, unavailability, -reliability])

    def _mission_failure(self, failure_rates: np.ndarray) -> np.ndarray:
        return -np.expm1(-self.mission_h * _beside(failure_rates, self.others.failure_rate))

    def importances(self, intervals: np.ndarray) -> np.ndarray:
        """How much a failure of each component matters to the mission at these intervals; 1 in series."""
        if self.system is None:
            return np.ones(self.size)
        failed = self._mission_failure(self.failure_rates(intervals[None]))
        nudged = np.repeat(failed, self.size, axis=0)
        nudged[np.arange(self.size), np.arange(self.size)] = 1
        return np.clip(1 - self.system.reliability(nudged) / max(self.system.reliability(failed)[0], 1e-300), 0, 1)


def _beside(rows: np.ndarray, constants: np.ndarray) -> np.ndarray:
    return np.hstack([rows, np.broadcast_to(constants, (len(rows), len(constants)))])


def useful_range(parts: Components) -> tuple[np.ndarray, np.ndarray]:
    """From a tenth of the cheapest interval, to the point past which all three objectives worsen."""
    cheapest = np.where(np.isfinite(parts.cheapest), np.maximum(parts.cheapest, 1.0), 10 * parts.scale)
    least_downtime = np.where(parts.planned_h + parts.failure_h > 0, parts.least_downtime, 0)
    return np.clip(cheapest / 10, 1.0, None), np.clip(least_downtime, cheapest, 10 * cheapest)
