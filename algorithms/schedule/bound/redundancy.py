"""The reliability limit under a system structure, which is no sum over the assets. Three linear models stand in."""

import numpy as np

from algorithms.schedule.bound.limit_rows import Model, Row, limit_rows, linear
from algorithms.schedule.evaluation import hazard_room, probability, system_hazard
from algorithms.schedule.problem import Floats, Problem

_LEAST_CHANCE = 1e-30


def log_chance(failures: Floats) -> Floats:
    """Shifted to be positive."""
    return np.log(np.maximum(probability(failures), _LEAST_CHANCE) / _LEAST_CHANCE)


def hazard_slopes(problem: Problem, failures: Floats) -> Floats:
    """How the system's hazard rises with each redundant asset's chance of failure; 0 for the assets in series."""
    assert problem.structure
    series, redundant = list(problem.structure.series), failures.copy()
    redundant[series] = 0
    slopes = problem.structure.birnbaum(probability(redundant))
    slopes[series] = 0
    return np.maximum(slopes, 0) * np.exp(np.minimum(system_hazard(problem, redundant), 20))


class Redundancy:
    """The hazard, -ln reliability, is the failures of the assets in series plus a part from those with a stand-in."""

    def __init__(self, problem: Problem, fewest_failures: Floats) -> None:
        assert problem.structure
        self._problem, self._structure, self._fewest = problem, problem.structure, fewest_failures
        self._in_series = np.isin(np.arange(len(problem.assets)), self._structure.series)[:, None]
        self._room = hazard_room(problem.limit("min_reliability"))
        self._other_rows = [row for row in limit_rows(problem) if row.limit != "min_reliability"]

    def _redundant_hazard(self, failures: Floats) -> Floats:
        return system_hazard(self._problem, np.where(self._in_series, 0, failures))

    def _model(self, room: Floats, *curves: tuple, caps: Floats | None = None) -> Model:
        row = Row("min_reliability", room, None, ((linear, self._in_series.astype(float)), *curves))
        return Model(self._problem, [*self._other_rows, row], caps)

    def tangent(self, failures: Floats, margin: Floats) -> Model:
        """Right for plans near one with these failures. It finds good plans, each of which needs the exact check."""
        chances, hazard = np.where(self._in_series, 0, probability(failures)), self._redundant_hazard(failures)
        slopes = hazard_slopes(self._problem, failures)
        return self._model(self._room - margin - hazard + (slopes * chances).sum(0), (probability, slopes))

    def safe(self, failures: Floats) -> Model:
        """No redundant asset may fail more than here, so every plan within this model is within the true limit."""
        caps = np.where(self._in_series | np.isinf(self._room), np.inf, failures * (1 + 1e-12))
        return self._model(self._room - self._redundant_hazard(failures), caps=caps)

    def on_limit(self, failures: Floats) -> Floats:
        """These failures, drawn toward the fewest possible in each period until the limit just holds."""
        low, high = np.zeros(self._problem.periods), np.ones(self._problem.periods)
        for _ in range(24):
            share = (low + high) / 2
            holds = system_hazard(self._problem, self._fewest + share * (failures - self._fewest)) <= self._room
            low, high = np.where(holds, share, low), np.where(holds, high, share)
        return self._fewest + low * (failures - self._fewest)

    def outer(self, failures: Floats) -> Model:
        """Admits every plan that is within the true limit, so its bound is valid. Tightest near these failures.

        The system needs each of some cut sets, which share no asset, to hold. A cut set's hazard is convex in the sum
        of its assets' log chances, so it lies above its tangent. Given that they all hold, the rest of the system is
        at best as if their assets never failed and the others failed as little as they can.
        """
        chances = np.maximum(probability(failures), _LEAST_CHANCE)
        weights, constant = np.zeros(failures.shape), np.zeros(self._problem.periods)
        for cut in self._disjoint_cuts(chances):
            chance = np.minimum(chances[cut].prod(0), 0.999)
            weights[cut] = slope = chance / (1 - chance)
            logs = np.log(np.maximum(chance, 1e-300)) - len(cut) * np.log(_LEAST_CHANCE)
            constant += -np.log1p(-chance) - slope * logs
        rest = self._redundant_hazard(np.where(weights.any(1, keepdims=True), 0, self._fewest))
        return self._model(self._room - constant - rest, (log_chance, weights))

    def _disjoint_cuts(self, chances: Floats) -> list[list[int]]:
        """The likeliest first. Cut sets with events other than assets are left out, as they may share those."""
        cuts = [list(cut.assets) for cut in self._structure.cut_sets if cut.factor == 1 and len(cut.assets) > 1]
        typical, used, chosen = chances.mean(1), set[int](), []
        for cut in sorted(cuts, key=lambda cut: -typical[cut].prod()):
            if used.isdisjoint(cut):
                used.update(cut)
                chosen.append(cut)
        return chosen
