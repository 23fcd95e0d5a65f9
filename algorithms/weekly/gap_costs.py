"""What failures cost between two jobs of a task. All arguments broadcast against one another."""

import math
from dataclasses import dataclass, fields
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.floating]
PerTask = Any  # one value for all tasks, or one for each

# The renewal equation is solved over this many mean lives. Beyond them failures come at one to a mean life.
_LIVES, _STEPS = 6, 192
_LARGEST_HAZARD = 1e12


class Kind(IntEnum):
    RENEW = 0
    CHECK = 1
    TEST = 2
    SERVICE = 3


@dataclass(frozen=True, eq=False)
class Failures:
    """The failures that tasks guard against. Each field becomes an array with one value per task.

    The methods take `hours` as one number, as (tasks,), or as (tasks, gaps) or (1, gaps) for several gaps of each task.
    """

    kind: PerTask
    shape: PerTask = 1.0  # renew
    scale_h: PerTask = np.inf  # renew: the Weibull scale; check and test: the mean time between faults
    failure_cost: PerTask = 0.0
    renewal_cost: PerTask = 0.0  # check: the planned repair of a fault that was caught
    pf_interval_h: PerTask = 0.0  # check
    detection: PerTask = 1.0  # check
    demand_h: PerTask = np.inf  # test: the mean time between demands

    def __post_init__(self) -> None:
        for column in fields(self):
            given = np.asarray(getattr(self, column.name), int if column.name == "kind" else float)
            values = np.broadcast_to(given, np.size(self.kind)).copy()
            if not (values >= 0).all() or (column.name not in ("scale_h", "demand_h") and np.isinf(values).any()):
                raise ValueError(f"{column.name} must be a number of at least 0 for every task")
            object.__setattr__(self, column.name, values)
        if not (self.shape.all() and self.scale_h.all() and self.demand_h.all()) or (self.detection > 1).any():
            raise ValueError("shape, scale_h and demand_h must be above 0, and detection at most 1")

    def __len__(self) -> int:
        return len(self.kind)

    def take(self, chosen: Any) -> "Failures":
        return Failures(**{column.name: getattr(self, column.name)[chosen] for column in fields(self)})

    def expected(self, hours: ArrayLike, since_h: ArrayLike = 0.0) -> Floats:
        """Breakdowns over the next `hours` without a job, `since_h` after the last. For a test: unmet demands."""
        return self._weighted(hours, since_h, np.ones(len(self)), np.zeros(len(self)))

    def gap_cost(self, hours: ArrayLike, since_h: ArrayLike = 0.0) -> Floats:
        """What they cost, with the planned repairs of the faults that a check catches."""
        return self._weighted(hours, since_h, self.failure_cost, self.renewal_cost)

    def cost_rate(self, interval_h: ArrayLike, job_cost: ArrayLike) -> Floats:
        """The long-run cost per hour of a job every `interval_h`, which is finite and above 0."""
        job_cost = np.asarray(job_cost, float)
        each = job_cost.reshape(-1, 1) if np.ndim(interval_h) == 2 else job_cost
        return (self.gap_cost(interval_h) + each) / np.asarray(interval_h, float)

    def failure_rate(self, interval_h: ArrayLike) -> Floats:
        """Long-run breakdowns per hour with a job every `interval_h`."""
        return self.expected(interval_h) / np.asarray(interval_h, float)

    @property
    def untended_failure_rate(self) -> Floats:
        """(tasks,): long-run breakdowns per hour if the task is never done."""
        faults = 1 / self.scale_h
        rates = [faults / _mean_life(self.shape), faults, (faults > 0) / self.demand_h]
        return np.select([self.kind == Kind.RENEW, self.kind == Kind.CHECK, self.kind == Kind.TEST], rates, 0.0)

    def _weighted(self, hours: ArrayLike, since_h: ArrayLike, per_failure: Floats, per_catch: Floats) -> Floats:
        given = np.asarray(hours, float)
        gaps = given if given.ndim == 2 else given.reshape(-1, 1)
        gaps = np.broadcast_to(gaps, (len(self), gaps.shape[1]))
        since = np.broadcast_to(np.asarray(since_h, float), len(self))
        total = np.zeros(gaps.shape)
        for kind in (Kind.RENEW, Kind.CHECK, Kind.TEST):
            own = np.flatnonzero((self.kind == kind) & np.isfinite(self.scale_h))
            if not len(own):
                continue
            scale = self.scale_h[own, None]
            if kind == Kind.RENEW:
                renewals = renewal_function(self.shape[own], gaps[own] / scale, since[own] / scale[:, 0])
                total[own] = per_failure[own, None] * renewals
                continue
            ends = since[own, None] + np.column_stack([np.zeros(len(own)), gaps[own]])
            if kind == Kind.CHECK:
                missed = share_missed(ends, self.pf_interval_h[own, None], self.detection[own, None])
                so_far = ends / scale * (missed * per_failure[own, None] + (1 - missed) * per_catch[own, None])
            else:
                so_far = (per_failure / self.demand_h)[own, None] * (ends + scale * np.expm1(-ends / scale))
            total[own] = so_far[:, 1:] - so_far[:, :1]
        return total if given.ndim == 2 else total[:, 0]


def share_missed(interval_h: ArrayLike, pf_interval_h: ArrayLike, detection: ArrayLike) -> Floats:
    """The chance that no check catches a fault whose warning starts at a random moment."""
    checks = np.asarray(pf_interval_h, float) / np.maximum(interval_h, 1e-9)
    whole, seen = np.floor(checks), np.asarray(detection, float)
    return (1 - seen) ** whole * (1 - (checks - whole) * seen)


def renewal_function(shape: Floats, times: Floats, age: Floats) -> Floats:
    """Expected failures of Weibull parts that are swapped when they fail, by `times` (parts, gaps) from now.

    Times and ages are in units of the scale. The first failure is exact, and later ones come from a grid (Xie, 1989).
    """
    laws, law = np.unique(shape + 1j * age, return_inverse=True)
    step = _mean_life(laws.real) * _LIVES / _STEPS
    grid = np.arange(_STEPS + 1)[:, None] * step
    first = _failed_by(grid, laws.real, laws.imag)
    surviving = 1 - _failed_by(grid + step / 2, laws.real, 0.0)
    rises = np.zeros(grid.shape)
    for point in range(1, _STEPS + 1):
        earlier = np.einsum("ij,ij->j", rises[1:point], surviving[point - 1 : 0 : -1])
        rises[point] = (first[point] - earlier) / surviving[0]
    later = (np.maximum(rises.cumsum(0) - first, 0) / np.maximum(first, 1e-300)).T.ravel()  # for each first failure
    place = times / step[law, None]
    below = np.minimum(place, _STEPS - 1).astype(int)
    cell, share = below + (_STEPS + 1) * law[:, None], np.minimum(place - below, 1)
    within = _failed_by(np.minimum(times, grid[-1, law, None]), shape[:, None], age[:, None])
    beyond = (place - below - share) * _LIVES / _STEPS
    return within * (1 + later[cell] * (1 - share) + later[cell + 1] * share) + beyond


def _failed_by(time: Floats, shape: Floats, age: Any) -> Floats:
    with np.errstate(over="ignore"):
        before, after = np.minimum(age**shape, _LARGEST_HAZARD), (age + time) ** shape
    return np.where(time > 0, -np.expm1(np.minimum(before - after, 0)), 0)


def _mean_life(shape: Floats) -> Floats:
    return np.array([math.gamma(1 + 1 / max(each, 0.05)) for each in shape.tolist()])
