"""A search's time limit, its Cancel button and its progress reports."""

import math
import time

from algorithms.progress import Progress
from algorithms.schedule.solution import Standing, Stop, relative_gap

_GRACE_S = 0.4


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

    def report(self, fraction: float | None, doing: str, cost: float, bound: float) -> None:
        """An infinite cost or bound is one that is not known yet."""
        known = [value if math.isfinite(value) else None for value in (cost, min(bound, cost))]
        self.record(fraction, doing, Standing(len(self.history), self.seconds, *known))

    def record(self, fraction: float | None, doing: str, standing: Standing) -> None:
        self.history.append(standing)
        if self._whole:
            return
        parts = [doing]
        if standing.cost is not None:
            parts.append(f"best cost {standing.cost:,.0f}")
        if standing.lower_bound is not None:
            parts.append(f"bound {standing.lower_bound:,.0f}")
        if standing.cost is not None and standing.lower_bound is not None:
            parts.append(f"gap {relative_gap(standing.cost, standing.lower_bound):.2%}")
        self.progress.report(fraction, ", ".join(parts), standing)
