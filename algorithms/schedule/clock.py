"""A search's time limit, its Cancel button and its progress reports."""

import math
import time
from enum import StrEnum, auto

from algorithms.progress import Progress
from algorithms.schedule.solution import Standing, Stop

_GRACE_S = 0.4


class Stage(StrEnum):
    """What a search is doing: the message of its progress reports, which the caller puts into words."""

    PRICING = auto()
    PROVING = auto()
    IMPROVING = auto()
    PACKING = auto()
    CLOSING = auto()
    RELIABILITY = auto()
    NEAREST_LIMITS = auto()
    EASING = auto()
    SIMULATING = auto()
    CHEAPEST = auto()
    FRONT = auto()
    BREEDING = auto()
    FINISHED = auto()


class Clock:
    def __init__(self, time_limit_s: float | None = None, progress: Progress | None = None) -> None:
        self.progress = progress or Progress()
        self.history: list[Standing] = []
        self._started = time.perf_counter()
        self._limit_s = math.inf if time_limit_s is None else time_limit_s
        self._cancelled_s = math.inf
        self._cut_short = False
        self._whole: Clock | None = None

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    @property
    def left_s(self) -> float:
        return self._limit_s - self.seconds

    @property
    def spare_s(self) -> float:
        """The time left for finishing touches, which may run a little past the limit or Cancel."""
        if self.progress.cancelled:
            self._cancelled_s = min(self._cancelled_s, self.seconds)
        return min(self._limit_s, self._cancelled_s) + _GRACE_S - self.seconds

    @property
    def overdue(self) -> bool:
        return self.spare_s < 0 and self.out()

    def out(self, reserve_s: float = 0.0) -> bool:
        """Whether to stop now, so as to keep `reserve_s` for finishing."""
        out = self.left_s <= reserve_s or self.progress.cancelled
        clock: Clock | None = self
        while out and clock:
            clock._cut_short, clock = True, clock._whole
        return out

    @property
    def stop(self) -> Stop:
        if not self._cut_short:
            return Stop.FINISHED
        return Stop.CANCELLED if self.progress.cancelled else Stop.TIME_LIMIT

    def aside(self, share: float = 1.0) -> "Clock":
        """A clock for a side calculation, which gets a share of the time left and reports nothing."""
        clock = Clock(self.left_s * share, self.progress)
        clock._whole = self
        return clock

    def report(self, fraction: float | None, doing: Stage, cost: float, bound: float) -> None:
        """An infinite cost or bound is one that is not known yet."""
        known = [value if math.isfinite(value) else None for value in (cost, min(bound, cost))]
        self.record(fraction, doing, Standing(len(self.history), self.seconds, *known))

    def record(self, fraction: float | None, doing: Stage, standing: Standing) -> None:
        self.history.append(standing)
        if not self._whole:
            self.progress.report(fraction, doing, standing)
