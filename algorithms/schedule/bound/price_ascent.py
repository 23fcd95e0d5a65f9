"""Near-best prices for the limits, by Newton's method on a smoothed Lagrangian over the pool.

Each asset spreads itself over its columns with weights exp(-value / temperature). That makes the Lagrangian smooth, and
its curvature is the covariance of the columns' uses. The temperature falls as pricing finds less to add.
"""

from dataclasses import dataclass

import numpy as np

from algorithms.schedule.bound.pool import Pool
from algorithms.schedule.problem import Floats


@dataclass(frozen=True, eq=False)
class Blend:
    duals: Floats
    weights: Floats  # of the pool's columns
    value: float  # of the smoothed Lagrangian
    slack: float  # how far the blend is from proving these prices the best, in money


def _smooth(pool: Pool, values: Floats, temperature: float) -> tuple[float, Floats, Floats]:
    least = pool.least(values)
    reduced = values - least.take(pool.asset)
    weights = np.exp(np.maximum(reduced * (-1 / temperature), -50))
    totals = np.add.reduceat(weights, pool.starts)
    return float(least.sum() - temperature * np.log(totals).sum()), weights / totals.take(pool.asset), reduced


def _curvature(pool: Pool, weights: Floats, rows: np.ndarray) -> Floats:
    """The sum over assets of the covariance of their columns' uses, taken about each one's heaviest column."""
    heaviest = pool.best(-weights)
    others = weights > 1e-3
    others[heaviest] = False
    columns = np.flatnonzero(others)
    if not len(columns):
        return np.zeros((len(rows), len(rows)))
    asset, weight = pool.asset[columns], weights[columns]
    apart = (pool.use.take(columns, 0) - pool.use.take(heaviest[asset], 0)).take(rows, 1)
    apart *= np.sqrt(weight)[:, None]
    means = np.add.reduceat(apart * np.sqrt(weight)[:, None], np.flatnonzero(np.diff(asset, prepend=-1)))
    return apart.T @ apart - means.T @ means


def climb(pool: Pool, centre: Floats, temperature: float, pull: float, highest: float, steps: int) -> Blend:
    """Improve the prices from `centre`, which draws them back with the force `pull` x distance."""
    model = pool.model
    duals, values = centre, pool.values(centre)
    value, weights, reduced = _smooth(pool, values, temperature)
    value -= float(duals @ model.room)
    for _ in range(steps):
        ceiling = np.minimum(model.ceiling(duals), highest)
        slope: Floats = weights @ pool.use - model.room - pull * (duals - centre)
        slope = _with_bought_in(pool, slope, duals >= ceiling)
        rows = np.flatnonzero(((duals > 0) | (slope > 0)) & ((duals < ceiling) | (slope < 0)))
        curvature = _curvature(pool, weights, rows) / temperature
        curvature[np.diag_indices(len(rows))] += pull + 1e-10 * curvature.diagonal()
        step = np.zeros(model.size)
        step[rows] = _bounded_step(curvature, slope[rows], -duals[rows], (ceiling - duals)[rows])
        promise = slope @ step
        if promise < 0.05 * temperature:
            break
        change, length = pool.use @ step, 1.0
        for _ in range(12):
            moved = duals + length * step
            trial, trial_weights, trial_reduced = _smooth(pool, values + length * change, temperature)
            trial -= moved @ model.room + 0.5 * pull * ((moved - centre) ** 2).sum()
            if trial >= value + 0.1 * length * promise:
                break
            length *= 0.4
        else:
            break
        duals, values, value, weights, reduced = moved, values + length * change, trial, trial_weights, trial_reduced
    duals = np.clip(duals, 0, model.ceiling(duals))
    return Blend(duals, weights, value, float(weights @ reduced))


def _with_bought_in(pool: Pool, slope: Floats, buying: np.ndarray) -> Floats:
    budget = pool.model.budget
    if budget is not None:
        slope[budget] += pool.model.settle(np.where(buying, slope, 0))[0] / pool.model.scale[budget]
    return slope


def _bounded_step(curvature: Floats, slope: Floats, low: Floats, high: Floats) -> Floats:
    """Newton's step within bounds, by a few guesses at which bounds hold. It always leads uphill."""
    diagonal = curvature.diagonal()
    step = np.clip(slope / diagonal, low, high)
    tried, free = [step], np.ones(len(step), bool)
    for _ in range(5):
        step = np.where(free, 0, step)
        step[free] = np.linalg.solve(curvature[free][:, free], (slope - curvature @ step)[free])
        wanted = step + (slope - curvature @ step) / diagonal
        step, was_free, free = np.clip(wanted, low, high), free, (wanted > low) & (wanted < high)
        tried.append(step)
        if (free == was_free).all():
            break
    steps = np.array(tried)
    rise, bend = steps @ slope, ((steps @ curvature) * steps).sum(1)
    length = np.clip(rise / np.maximum(bend, 1e-300), 0, 1)
    best = (length * rise - 0.5 * length**2 * bend).argmax()
    return length[best] * steps[best]


def smoothed_value(pool: Pool, duals: Floats, temperature: float) -> float:
    return _smooth(pool, pool.values(duals), temperature)[0] - float(duals @ pool.model.room)
