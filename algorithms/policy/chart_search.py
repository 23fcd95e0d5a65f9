"""The cheapest sample size, sampling interval, limit width and PM interval, chosen together."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from algorithms.policy.chart_model import Process, false_alarm_probability, maintenance_rates, power, total_rate

Range = tuple[float, float]
_OFFSETS = np.array([0.0, -1, 1, -0.5, 0.5])  # the centre first, so that it wins a tie
_K_BANDS = 3  # a tight chart and one that never signals are separate valleys, so each band gets a start


class Design(NamedTuple):
    n: int
    h: float
    k: float
    x: float


@dataclass(frozen=True)
class Limits:
    n: tuple[int, int]
    h: Range
    k: Range
    x: Range
    signal_h: float = np.inf  # the longest mean time to signal, for either shift
    false_alarm_rate: float = np.inf  # per hour


def time_to_signal(process: Process, n: ArrayLike, h: ArrayLike, k: ArrayLike) -> np.ndarray:
    """For the smaller shift, which is the slower to show."""
    return h / power(n, k, min(process.external_shift, process.machine_shift))


def _between(low: ArrayLike, high: ArrayLike, share: np.ndarray) -> np.ndarray:
    return low * np.divide(high, low) ** share


def _sampling_range(process: Process, limits: Limits, n: np.ndarray, k: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The shortest h that false alarms allow, and the longest that signals in time."""
    shortest = np.maximum(limits.h[0], false_alarm_probability(k) / limits.false_alarm_rate)
    return shortest, np.minimum(limits.h[1], limits.signal_h / time_to_signal(process, n, 1.0, k))


def _allowed_charts(process: Process, limits: Limits) -> np.ndarray:
    """Rows of n and its least and greatest k, for each n that has an h within the limits."""
    n = np.arange(limits.n[0], limits.n[1] + 1.0)
    ends = np.full(len(n), float(limits.k[0])), np.full(len(n), float(limits.k[1]))

    def signals_in_time(k: np.ndarray) -> np.ndarray:
        return _sampling_range(process, limits, n, k)[1] >= limits.h[0]

    def has_room(k: np.ndarray) -> np.ndarray:
        return np.less_equal(*_sampling_range(process, limits, n, k))

    # Widening k slows the signal, but thins false alarms faster, so the k that are allowed form one stretch.
    greatest = _last_that_holds(signals_in_time, *ends)
    return np.column_stack([n, _last_that_holds(has_room, greatest, ends[0]), greatest])[has_room(greatest)]


def _last_that_holds(holds: Callable[[np.ndarray], np.ndarray], start: np.ndarray, end: np.ndarray) -> np.ndarray:
    start = np.where(holds(end), end, start)
    for _ in range(40):
        middle = (start + end) / 2
        good = holds(middle)
        start, end = np.where(good, middle, start), np.where(good, end, middle)
    return start


def _decode(process: Process, limits: Limits, charts: np.ndarray, *shares: np.ndarray) -> tuple[np.ndarray, ...]:
    """n, h, k and x. k and h are given as shares of what the limits allow, so that the search has a plain box."""
    n, least, greatest = charts
    k = _between(least, greatest, shares[0])
    return n, _between(*_sampling_range(process, limits, n, k), shares[1]), k, _between(*limits.x, shares[2])


def _best_on_grids(
    process: Process, limits: Limits, charts: np.ndarray, axes: list[np.ndarray]
) -> tuple[np.ndarray, np.ndarray]:
    """For each chart, the least cost on its own grid of shares, and where that is."""
    spread = axes[0][:, :, None, None], axes[1][:, None, :, None], axes[2][:, None, None, :]
    with np.errstate(over="ignore", invalid="ignore"):  # a steep life model overflows at the longest intervals
        costs = np.fmin(
            total_rate(process, *_decode(process, limits, charts.T[..., None, None, None], *spread)), np.inf
        )
    flat = costs.reshape(len(charts), -1)
    cells = np.unravel_index(flat.argmin(axis=1), costs.shape[1:])
    where = [axis[np.arange(len(charts)), cell] for axis, cell in zip(axes, cells, strict=True)]
    return flat.min(axis=1), np.column_stack(where)


def best_design(process: Process, limits: Limits) -> Design | None:
    """None if no design is within the limits. Every n is tried, each on a grid that closes in on its best point."""
    allowed = _allowed_charts(process, limits)
    if not len(allowed):
        return None
    charts = np.tile(allowed, (_K_BANDS, 1))
    bands = np.linspace(0, 1, 4 * _K_BANDS).reshape(_K_BANDS, -1).repeat(len(allowed), axis=0)
    evenly = np.tile(np.linspace(0, 1, 6), (len(charts), 1))
    costs, centres = _best_on_grids(process, limits, charts, [bands, evenly, evenly])
    reach = np.tile([0.09, 0.2, 0.2], (len(charts), 1))
    for step in range(60):
        if survivors := {2: 60, 5: 20, 10: 6}.get(step):
            kept = np.argsort(costs, kind="stable")[:survivors]
            charts, centres, reach = charts[kept], centres[kept], reach[kept]
        axes = [(centres[:, [axis]] + reach[:, [axis]] * _OFFSETS).clip(0, 1) for axis in range(3)]
        costs, moved = _best_on_grids(process, limits, charts, axes)
        # A grid whose best point is on its edge has further to go, so it keeps its size.
        reach *= np.where((np.abs(moved - centres) > 0.99 * reach).any(axis=1, keepdims=True), 1, 0.4)
        centres = moved
        if reach[costs.argmin()].max() < 1e-7:
            break
    n, h, k, x = _decode(process, limits, charts[costs.argmin()], *centres[costs.argmin()])
    return Design(int(n), float(h), float(k), float(x))


def separate_design(process: Process, limits: Limits) -> Design | None:
    """The PM interval from the maintenance cost alone, and then the best chart for it."""
    low, high = limits.x
    for _ in range(6):
        grid = np.geomspace(low, high, 41)
        best = int(np.argmin(sum(maintenance_rates(process, grid).values())))
        low, high = grid[max(best - 1, 0)], grid[min(best + 1, 40)]
    return best_design(process, replace(limits, x=(grid[best], grid[best])))
