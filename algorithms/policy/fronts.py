"""Sets of candidate solutions, and ways to keep the best few."""

from dataclasses import dataclass

import moocore
import numpy as np

from algorithms.policy.tradeoff import TradeOff

WITHIN_REACH = 1.5  # times the least cost


@dataclass(frozen=True)
class Points:
    positions: np.ndarray  # in the unit cube
    objectives: np.ndarray  # all minimised
    excess: np.ndarray  # over the budget; 0 within it

    def __len__(self) -> int:
        return len(self.excess)

    def __getitem__(self, rows: np.ndarray) -> "Points":
        return Points(self.positions[rows], self.objectives[rows], self.excess[rows])

    def replaced(self, where: np.ndarray, other: "Points") -> "Points":
        return joined(self, other)[np.arange(len(self)) + len(self) * where]


def joined(*sets: Points) -> Points:
    return Points(
        np.concatenate([points.positions for points in sets]),
        np.concatenate([points.objectives for points in sets]),
        np.concatenate([points.excess for points in sets]),
    )


class Evaluator:
    """Scores positions and counts them, so that searches can be compared at equal work."""

    def __init__(self, problem: TradeOff, allowance: int) -> None:
        self.problem = problem
        self.allowance = allowance
        self.used = 0

    def __call__(self, positions: np.ndarray) -> Points:
        self.used += len(positions)
        objectives = self.problem.objectives(self.problem.intervals(positions))
        return Points(positions, objectives, np.maximum(objectives[:, 0] - self.problem.budget, 0))

    def affords(self, count: int) -> bool:
        return self.used + count <= self.allowance

    @property
    def spent(self) -> float:
        return min(1.0, self.used / self.allowance)


def best_rows(points: Points) -> np.ndarray:
    """The distinct, undominated points within the budget; failing any, the one nearest to it."""
    within = np.flatnonzero(points.excess == 0)
    if not len(within):
        return points.excess.argmin(axis=0, keepdims=True)
    return within[moocore.is_nondominated(points.objectives[within])]


def crowding(objectives: np.ndarray) -> np.ndarray:
    """Deb's crowding distance: large where a point has few neighbours, and infinite at the ends."""
    distance = np.zeros(len(objectives))
    for values in normalised(objectives).T:
        order = values.argsort(kind="stable")
        distance[order[1:-1]] += values[order[2:]] - values[order[:-2]]
        distance[order[[0, -1]]] = np.inf
    return distance


def normalised(objectives: np.ndarray) -> np.ndarray:
    span = np.ptp(objectives, axis=0)
    return (objectives - objectives.min(axis=0)) / np.where(span > 0, span, 1)


def thinned_by_crowding(points: Points, size: int) -> Points:
    rows = best_rows(points)
    return points[rows[np.argsort(-crowding(points.objectives[rows]), kind="stable")[:size]]]


def thinned_by_hypervolume(points: Points, size: int, random: np.random.Generator) -> Points:
    """Drop the points that add least to the dominated volume, but never the best in an objective."""
    rows = best_rows(points)
    scaled = normalised(points.objectives[rows])
    while (surplus := len(rows) - size) > 0:
        worth = moocore.hv_contributions(scaled, ref=np.full(scaled.shape[1], 1.1))
        worth[scaled.argmin(axis=0)] = np.inf
        # Close neighbours hide each other's worth, so a batch takes only some of the least.
        batch = max(1, surplus // 25)
        least = np.argsort(worth, kind="stable")[: 3 * batch - 2]
        dropped = random.choice(least, batch, replace=False)
        rows, scaled = np.delete(rows, dropped), np.delete(scaled, dropped, axis=0)
    return points[rows]


def balanced_row(objectives: np.ndarray) -> int:
    """The point nearest to the ideal, with each objective scaled to its range.

    Only points within reach of the cheapest count. The front runs on to intervals that nobody would pay for, and
    that tail would otherwise set the scale, and make any extra cost look small.
    """
    rows = np.flatnonzero(objectives[:, 0] <= WITHIN_REACH * objectives[:, 0].min())
    return int(rows[np.linalg.norm(normalised(objectives[rows]), axis=1).argmin()])
