"""Every plan of an asset that is within a given sum of its best: all that a better whole plan could be made of."""

import numpy as np

from algorithms.schedule.bound.exact_pricing import cell_charge
from algorithms.schedule.bound.limit_rows import Model, Tariff
from algorithms.schedule.problem import Floats, Integers, Plan

_POINTS = 1000


class Enumeration:
    """Prunes with a table of what the remaining periods cost at least. Its ages round the cheap way, so it is safe."""

    def __init__(self, model: Model, tariff: Tariff) -> None:
        self._model, self._tariff = model, tariff
        problem, hours = model.problem, model.problem.period_hours
        count, periods = problem.size
        oldest = problem.assets.age_h.max() + periods * hours
        self._grid = np.geomspace(2 * hours, oldest + 3 * hours, _POINTS) - 2 * hours
        who, age = np.repeat(np.arange(count), _POINTS), np.tile(self._grid, count)
        after = self._place(who, (age + hours) * problem.assets.age_left.T[:3, who])
        self._least = np.zeros((periods + 1, len(who)))
        if tariff.age_value:
            self._least[-1] = tariff.age_value.at(age, who)
        for period in reversed(range(periods)):
            onward = (self._least[period + 1].take(after) + tariff.per_move[period].take(who, 1)).min(0)
            self._least[period] = cell_charge(model, tariff, period, who, age) + onward

    def _place(self, who: Integers, ages: Floats) -> Integers:
        below = np.searchsorted(self._grid, ages, "right") - 1
        return who * _POINTS + np.minimum(below + (self._model.problem.assets.shape[who] < 1), _POINTS - 1)

    def onward(self, period: int, who: Integers, ages: Floats) -> Floats:
        """The least that these assets can pay from the start of `period` on."""
        return self._least[period].take(self._place(who, ages))

    def plans(self, ceilings: Floats, most: int) -> tuple[Integers, Plan] | None:
        """The plans that pay no more than their asset's ceiling, or None if there may be more than `most`."""
        model, problem = self._model, self._model.problem
        ceilings = np.minimum(ceilings + 1e-10 * np.abs(ceilings), 1e300)
        who, age, cost = np.arange(len(ceilings)), problem.assets.age_h, np.zeros(len(ceilings))
        moves = np.empty((len(who), 0), np.int8)
        for period in range(problem.periods):
            costs = cost + cell_charge(model, self._tariff, period, who, age) + self._tariff.per_move[period][:, who]
            ages = (age + problem.period_hours) * problem.assets.age_left.T[:3, who]
            move, parent = np.nonzero(costs + self.onward(period + 1, who, ages) <= ceilings[who])
            if len(move) > 3 * most:
                return None
            who, age, cost = who[parent], ages[move, parent], costs[move, parent]
            moves = np.column_stack([moves[parent], move.astype(np.int8)])
        return (who, model.actions(moves, who)) if len(who) <= most else None
