"""The true range of the lambda-tau indices while each rate and repair time varies within a band.

A module's (load, rate) enters the system's linearly, so only the convex hull of its possible values matters. That hull
is carried up the tree, an upper and a lower edge apart. The repair time and the MTBF are ratios of linear functions,
and so have their extremes at its corners.
"""

from dataclasses import dataclass
from functools import reduce
from math import prod

import numpy as np

from algorithms.progress import Progress
from algorithms.system.diagrams.arrays import Circuit, Diagram
from algorithms.system.lambda_tau import Indices, indices

_MAX_CELLS = 3_000_000  # combinations times nodes that are tried one by one
_MAX_CORNERS = 400  # of an edge that is multiplied by another
_DIRECTIONS = 41
_ALONG_SIDES = np.linspace(0, 1, 8, endpoint=False)[:, None, None]


@dataclass(frozen=True)
class Range:
    low: Indices
    high: Indices
    proven: bool  # else the ends are the best that a search found, and the true ones may lie a little further out


def true_range(
    family: Circuit, rates: np.ndarray, repairs: np.ndarray, spread: float, hours: float, progress: Progress
) -> Range:
    edges = [_Edge(side, progress) for side in (1, -1)]
    tops = [edge.of_system(family, rates, repairs, spread) for edge in edges]
    # The expected failures are not quite such a ratio, and can peak between two corners.
    sides = [(top[:, :-1] + _ALONG_SIDES * np.diff(top)).transpose(1, 0, 2).reshape(2, -1) for top in tops]
    load, rate = np.concatenate([*tops, *sides], axis=1)
    values = indices(rate, load, hours)
    return Range(Indices(*map(np.min, values)), Indices(*map(np.max, values)), all(edge.proven for edge in edges))


def _times(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """An AND gate. Axis 0 is (load, rate)."""
    return np.array([a[0] * b[0], a[0] * b[1] + a[1] * b[0]])


class _Edge:
    """The highest (side 1) or lowest (side -1) rate for each load. An edge is its corners, by rising load."""

    def __init__(self, side: int, progress: Progress) -> None:
        self.side, self.progress, self.proven = side, progress, True

    def of_system(self, family: Circuit, rates: np.ndarray, repairs: np.ndarray, spread: float) -> np.ndarray:
        rate = rates[:, None] * (1 + spread * np.array([-1, self.side, 1]))
        load = rate * repairs[:, None] * (1 + spread * np.array([-1, -self.side, 1]))
        edges = list(np.stack([load, rate], axis=1))
        for diagram in family.diagrams:
            self.progress.check()
            edges.append(self._of_module(diagram, [edges[source] for source in diagram.inputs]))
        return edges[-1]

    def _of_module(self, diagram: Diagram, inputs: list[np.ndarray]) -> np.ndarray:
        if diagram.chain == "or":
            steps = np.concatenate([np.diff(edge) for edge in inputs], axis=1)
            with np.errstate(divide="ignore", invalid="ignore"):
                order = np.argsort(-self.side * steps[1] / np.abs(steps[0]))
            return np.column_stack([sum(edge[:, 0] for edge in inputs), steps[:, order]]).cumsum(axis=1)
        if diagram.chain == "and":
            return reduce(self._both, inputs)
        if prod(edge.shape[1] for edge in inputs) * len(diagram.level) <= _MAX_CELLS:
            picks = np.indices([edge.shape[1] for edge in inputs]).reshape(len(inputs), -1)
            chosen = [edge[:, pick] for edge, pick in zip(inputs, picks, strict=True)]
            return self._hull(_values(diagram, chosen)[:, diagram.root])
        self.proven = False
        return self._hull(self._search(diagram, inputs))

    def _both(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        return self._hull(_times(self._thinned(first)[:, :, None], self._thinned(second)[:, None, :]).reshape(2, -1))

    def _thinned(self, edge: np.ndarray) -> np.ndarray:
        if edge.shape[1] <= _MAX_CORNERS:
            return edge
        self.proven = False
        return edge[:, np.linspace(0, edge.shape[1] - 1, _MAX_CORNERS).round().astype(int)]

    def _hull(self, points: np.ndarray) -> np.ndarray:
        points = points[:, np.lexsort(points[::-1])]
        ends, points = points[:, [0, -1]], points[:, :: self.side]
        # Of the points with one load, keep the outermost.
        points = points[:, np.append(np.diff(points[0]) != 0, True)][:, :: self.side]
        while points.shape[1] > 2:
            load, rate = np.diff(points)
            dented = self.side * (rate[:-1] / load[:-1] - rate[1:] / load[1:]) <= 0
            if not dented.any():
                break
            points = points[:, np.concatenate([[True], ~dented, [True]])]
        points = np.column_stack([ends[:, 0], points, ends[:, 1]])
        return points[:, np.append(True, np.diff(points).any(axis=0))]

    def _search(self, diagram: Diagram, inputs: list[np.ndarray]) -> np.ndarray:
        """Corners furthest out in a fan of directions, by giving each input in turn its best corner."""
        ends = _values(diagram, [edge[:, [0, -1]] for edge in inputs])[:, diagram.root]
        if not ends[0, 1]:
            return ends
        ratios = np.geomspace(0.02, 50, _DIRECTIONS if len(diagram.level) < 20_000 else 7) * ends[1, 1] / ends[0, 1]
        ratios = np.tile(ratios, 2)  # from all low, and from all high
        chosen = [edge[:, np.repeat([0, -1], len(ratios) // 2)] for edge in inputs]
        found = [ends]
        for _ in range(6):
            self.progress.check()
            values = _values(diagram, chosen)
            if np.array_equal(found[-1], values[:, diagram.root]):
                break
            found.append(values[:, diagram.root].copy())
            weight = np.zeros_like(values)
            weight[0, diagram.root], by_node = 1, weight.swapaxes(0, 1)
            for level, nodes in reversed(list(diagram.levels())):
                high, low, here = diagram.high[nodes], diagram.low[nodes], weight[:, nodes]
                load, rate = _times(_times(here, values[:, high]).sum(axis=1)[:, None], inputs[level][:, :, None])
                chosen[level] = inputs[level][:, np.argmax(self.side * (rate - ratios * load), axis=0)]
                np.add.at(by_node, high, _times(here, chosen[level][:, None]).swapaxes(0, 1))
                np.add.at(by_node, low, here.swapaxes(0, 1))
        return np.concatenate(found, axis=1)


def _values(diagram: Diagram, chosen: list[np.ndarray]) -> np.ndarray:
    """(load, rate) by node and by case."""
    values = np.zeros((2, len(diagram.level), chosen[0].shape[1]))
    values[0, 1] = 1
    for level, nodes in diagram.levels():
        values[:, nodes] = (
            _times(chosen[level][:, None], values[:, diagram.high[nodes]]) + values[:, diagram.low[nodes]]
        )
    return values
