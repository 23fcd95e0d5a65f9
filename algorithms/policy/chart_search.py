"""The cheapest sample size, sampling interval, limit width and PM interval, chosen together."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from algorithms.policy.chart_model import Process, false_alarm_probability, maintenance_rates, power, total_rate

Range = tuple[float, float]
_OFFSETS = np.array([0.0, -1, 1, -0.5, 0.5])  # the centre first, so that it wins a tie
_UNMET = 1e30  # times the shortfall, it leads a search that is outside the limits back in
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


def _decode(process: Process, limits: Limits, n: np.ndarray, *shares: np.ndarray) -> tuple[np.ndarray, ...]:
    """h, k, x and the shortfall. h is a share of what the limits allow at that n and k, so they form a box."""
    k = _between(*limits.k, shares[0])
    shortest = np.maximum(limits.h[0], false_alarm_probability(k) / limits.false_alarm_rate)
    longest = np.minimum(limits.h[1], limits.signal_h / time_to_signal(process, n, 1.0, k))
    shortfall = np.maximum(np.log(shortest / longest), 0)
    return _between(shortest, longest, shares[1]), k, _between(*limits.x, shares[2]), shortfall


def _best_on_grids(process: Process, limits: Limits, n: np.ndarray, axes: list[np.ndarray]) -> tuple[np.ndarray, ...]:
    """For each n, the least cost on its own grid of shares, and where that is."""
    sizes = n[:, None, None, None]
    spread = axes[0][:, :, None, None], axes[1][:, None, :, None], axes[2][:, None, None, :]
    h, k, x, shortfall = _decode(process, limits, sizes, *spread)
    costs = np.where(shortfall > 0, _UNMET * (1 + shortfall), total_rate(process, sizes, h, k, x))
    flat = costs.reshape(len(n), -1)
    cells = np.unravel_index(flat.argmin(axis=1), costs.shape[1:])
    where = [axis[np.arange(len(n)), cell] for axis, cell in zip(axes, cells, strict=True)]
    return flat.min(axis=1), np.column_stack(where)


def best_design(process: Process, limits: Limits) -> Design | None:
    """None if no design is within the limits. Every n is tried, each on a grid that closes in on its best point."""
    sizes = np.arange(limits.n[0], limits.n[1] + 1)
    n = np.tile(sizes, _K_BANDS).astype(float)
    bands = np.linspace(0, 1, 4 * _K_BANDS).reshape(_K_BANDS, -1).repeat(len(sizes), axis=0)
    evenly = np.tile(np.linspace(0, 1, 6), (len(n), 1))
    costs, centres = _best_on_grids(process, limits, n, [bands, evenly, evenly])
    reach = np.tile([0.09, 0.2, 0.2], (len(n), 1))
    for step in range(60):
        if survivors := {2: 60, 5: 20, 10: 6}.get(step):
            kept = np.argsort(costs, kind="stable")[:survivors]
            n, centres, reach = n[kept], centres[kept], reach[kept]
        axes = [(centres[:, [axis]] + reach[:, [axis]] * _OFFSETS).clip(0, 1) for axis in range(3)]
        costs, moved = _best_on_grids(process, limits, n, axes)
        # A grid whose best point is on its edge has further to go, so it keeps its size.
        reach *= np.where((np.abs(moved - centres) > 0.99 * reach).any(axis=1, keepdims=True), 1, 0.4)
        centres = moved
        if reach[costs.argmin()].max() < 1e-7:
            break
    best = costs.argmin()
    h, k, x, shortfall = _decode(process, limits, n[best], *centres[best])
    return None if shortfall > 0 else Design(int(n[best]), float(h), float(k), float(x))


def separate_design(process: Process, limits: Limits) -> Design | None:
    """The PM interval from the maintenance cost alone, and then the best chart for it."""
    low, high = limits.x
    for _ in range(6):
        grid = np.geomspace(low, high, 41)
        best = int(np.argmin(sum(maintenance_rates(process, grid).values())))
        low, high = grid[max(best - 1, 0)], grid[min(best + 1, 40)]
    return best_design(process, replace(limits, x=(grid[best], grid[best])))
