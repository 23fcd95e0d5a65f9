"""A tree's top event over a whole mission. It is the top that is averaged, never the events."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from algorithms.progress import Progress
from algorithms.system.diagrams.arrays import Circuit
from algorithms.system.events import Component
from algorithms.system.ordered import Ordered, times_of_tests
from algorithms.system.probability import top_chances

MOST_TESTS = 100_000
_MOST_IN_A_NET = 1_000
_FEWEST_PIECES = 16
_NODES = 5
_FINEST = 1e5  # the shortest piece is about the mission over this
_CELLS_AT_ONCE = 2_000_000
_SHORTEST_H, LONGEST_H = 24.0, 25 * 8760.0  # test intervals worth naming


class TooManyTests(Exception):
    """The mission holds more tests than can be followed one by one."""


@dataclass(frozen=True)
class Grid:
    """Times that rise, with weights for a mean. Both sides of every test are there, without weight."""

    hours: np.ndarray
    weights: np.ndarray

    @staticmethod
    def at(hours: float) -> "Grid":
        return Grid(np.array([hours]), np.ones(1))

    @staticmethod
    def over(components: Sequence[Component], mission_h: float) -> "Grid":
        """Gauss-Legendre between the tests, in shorter pieces after each where a chance moves quickly."""
        schedules = {schedule for each in components for schedule in each.tests}
        if sum(mission_h / every for every, _ in schedules) > MOST_TESTS:
            raise TooManyTests
        starts = np.union1d([0], times_of_tests(components, mission_h * (1 - 1e-9)))
        ends = np.append(starts[1:], mission_h)
        cuts = [starts, np.linspace(0, mission_h, _FEWEST_PIECES + 1)]
        for origins, moving in ((starts[:1], components), (starts, [each for each in components if each.tests])):
            if (speed := max((each.speed for each in moving), default=0)) > 0:
                steps = origins[:, None] + 4.0 ** np.arange(-1, 20) / min(speed, _FINEST / mission_h)
                cuts.append(steps[steps < ends[: len(origins), None]])
        edges = np.unique(np.hstack(cuts))
        edges = edges[np.append(True, np.diff(edges) > 1e-11 * mission_h)]
        nodes, weights = np.polynomial.legendre.leggauss(_NODES)
        lengths = np.diff(edges)[:, None]
        hours = edges[:-1, None] + lengths * np.hstack([1e-4, (nodes + 1) / 2, 1])
        return Grid(hours.ravel(), (lengths * np.hstack([0, weights / 2, 0])).ravel() / edges[-1])

    def thinned(self, most: int) -> "Grid":
        """For means alone. If there are still too many times, an even scatter that no test interval keeps step with."""
        counted = self.weights > 0
        if counted.sum() <= most:
            return Grid(self.hours[counted], self.weights[counted])
        scatter = np.sort((0.5 + np.arange(most) * (math.sqrt(5) - 1) / 2) % 1)
        return Grid(self.hours[-1] * scatter, np.full(most, 1 / most))


@dataclass(frozen=True, eq=False)
class Inputs:
    """What gives each event of a circuit its chance: one of the components, or an ordered part over several."""

    components: Sequence[Component]
    events: Sequence[int | Ordered]

    @property
    def is_tested(self) -> bool:
        return any(each.tests for each in self.components)

    def failed(self, hours: np.ndarray, progress: Progress) -> np.ndarray:
        """A row for each event."""
        rows = [
            each.curve(self.components, hours, progress)
            if isinstance(each, Ordered)
            else self.components[each].curve(hours)
            for each in self.events
        ]
        return np.array(rows).reshape(len(rows), len(hours))

    def top(self, circuit: Circuit, hours: np.ndarray, progress: Progress) -> np.ndarray:
        pieces = np.array_split(hours, math.ceil(len(hours) * (len(self.events) + 1) / _CELLS_AT_ONCE))
        return np.hstack([_top(circuit, self.failed(piece, progress), progress) for piece in pieces])

    def in_routine(self, stretches: Mapping[int, float]) -> "Inputs":
        return replace(
            self, components=[each.in_routine(stretches.get(n, 1)) for n, each in enumerate(self.components)]
        )


def _top(circuit: Circuit, failed: np.ndarray, progress: Progress) -> np.ndarray:
    step, tops = max(1, _CELLS_AT_ONCE // circuit.size), []
    for start in range(0, failed.shape[1], step):
        progress.check()
        tops.append(top_chances(circuit, failed[:, start : start + step])[0])
    return np.hstack(tops)


def routine_mean(circuit: Circuit, inputs: Inputs, mission_h: float, progress: Progress) -> float:
    """Over a whole number of the longest test interval, so that the end of the mission hides no part of one."""
    longest = max(every for each in inputs.components for every, _ in each.tests)
    rounds, points = max(1, round(mission_h / longest)), 4_000
    if any(isinstance(each, Ordered) for each in inputs.events):  # a net is carried through every test and point
        settles = all(each.rate is None or each.tests or each.repair_h is not None for each in inputs.components)
        rounds, points = min(rounds, 2) if settles else rounds, 400
        if sum(longest * rounds / every for each in inputs.components for every, _ in each.tests) > _MOST_IN_A_NET:
            raise TooManyTests
    grid = Grid.over(inputs.components, longest * rounds).thinned(points)
    return float(inputs.top(circuit, grid.hours, progress) @ grid.weights)


def longest_interval(
    circuit: Circuit, inputs: Inputs, stretched: Sequence[int], target: float, mission_h: float, progress: Progress
) -> float | None:
    """Of the longest-tested of these components, when all their intervals are multiplied alike to meet the target.

    None if not even a daily test meets it. LONGEST_H if that does.
    """
    from scipy.optimize import brentq

    today = max(every for number in stretched for every, _ in inputs.components[number].tests)

    def excess(log_hours: float) -> float:
        routine = inputs.in_routine(dict.fromkeys(stretched, math.exp(log_hours) / today))
        return math.log(max(routine_mean(circuit, routine, mission_h, progress), 1e-300) / target)

    here = math.log(min(max(today, _SHORTEST_H), LONGEST_H))
    meets = excess(here) <= 0
    end = math.log(LONGEST_H if meets else _SHORTEST_H)
    while here != end:
        last, here = here, min(here + 1.5, end) if meets else max(here - 1.5, end)
        if (excess(here) <= 0) != meets:
            return math.exp(brentq(excess, last, here, xtol=1e-5) - 1e-5)
    return LONGEST_H if meets else None


def sampled_tops(circuit: Circuit, inputs: Inputs, factors: np.ndarray, grid: Grid, progress: Progress) -> np.ndarray:
    """The top's mean over the grid for each column of `factors`, which has a row for each component."""

    def chances(event: int | Ordered, own: np.ndarray) -> np.ndarray:
        if not isinstance(event, Ordered):
            return inputs.components[event].curve(grid.hours, own[event][:, None])
        drawn = (list(map(Component.times, inputs.components, column)) for column in own.T.tolist())
        return np.array([event.curve(components, grid.hours, progress) for components in drawn])

    batches = math.ceil(factors.shape[1] * len(grid.hours) * len(inputs.events) / _CELLS_AT_ONCE)
    tops = []
    for own in np.array_split(factors, min(batches, factors.shape[1]), axis=1):
        failed = np.array([chances(event, own).ravel() for event in inputs.events])
        tops.append(_top(circuit, failed, progress).reshape(-1, len(grid.hours)) @ grid.weights)
    return np.hstack(tops)
