"""Closing the gap of a small problem, by integer programmes over every plan whose reduced cost is within it."""

from collections.abc import Callable

import numpy as np

from algorithms.schedule.enumeration import Enumeration
from algorithms.schedule.evaluation import evaluate, expected_failures
from algorithms.schedule.master import Master, Whole
from algorithms.schedule.pool import Pool
from algorithms.schedule.problem import Flags, Integers
from algorithms.schedule.rounding import Found
from algorithms.schedule.search import Search

SMALL = 1500  # cells
_FIRST_COLUMNS = 120
_GROWTH = 2.5
_MOST_COLUMNS = 6000
_MOST_CUTS = 150


class Closing:
    """A whole plan costs at least the Lagrangian bound plus its assets' reduced costs, so dear columns cannot help.

    Few columns give a good plan quickly, and a better plan narrows what must be searched, so it goes in stages.
    The search's best plan must be within the problem's true limits, which its model may only approximate from outside.
    """

    def __init__(self, search: Search) -> None:
        assert search.relaxation.proof
        self._search, self._model = search, search.model
        self._duals, self._values = search.relaxation.proof
        self._base = search.relaxation.bound
        self._enumeration = Enumeration(self._model, self._model.tariff(self._duals))
        self._nodes = search.effort.nodes
        self._cuts: list[Callable[[Pool], tuple[Flags, int]]] = []

    def run(self) -> None:
        search, columns, reached = self._search, _FIRST_COLUMNS + self._model.problem.size[0], -1.0
        while not search.done and not search.clock.out() and self._nodes > 0 and columns <= _MOST_COLUMNS:
            pool, allowance = self._columns_within(columns)
            columns = int(_GROWTH * columns)
            if allowance <= reached:
                continue
            reached, whole = allowance, self._solve(pool)
            search.relaxation.bound = max(search.relaxation.bound, min(whole.bound, self._base + allowance))
            search.clock.report(0.95, "Closing the gap", search.cost, search.bound)

    @property
    def _enough(self) -> float:
        """A bound that would do, with a little in hand against rounding."""
        search = self._search
        return search.cost / (1 + 0.999 * search.effort.gap) if search.best else np.inf

    def _columns_within(self, most: int) -> tuple[Pool, float]:
        """The widest allowance, up to what is needed, that lets in no more than `most` columns."""
        pool, needed = Pool(self._model), self._enough - self._base
        allowance, found = needed, self._enumeration.plans(self._values + needed, int(1.5 * most))
        if found is None:
            allowance, high = -1.0, min(needed, 1e4 * self._search.relaxation.unit)
            low = 1e-6 * high
            for _ in range(9):
                middle = float(np.sqrt(low * high))
                if plans := self._enumeration.plans(self._values + middle, most):
                    allowance, low, found = middle, middle, plans
                else:
                    high = middle
        if found:
            pool.add(*found)
        if self._search.best:
            pool.add(np.arange(pool.count), self._search.best.plan)
        return pool, allowance

    def _solve(self, pool: Pool) -> Whole:
        search = self._search
        master = Master(pool, np.ones(len(pool), bool), search.relaxation.unit)
        for cut in self._cuts:
            master.forbid(*cut(pool))
        while True:
            incumbent = pool.find(search.best.plan) if search.best else None
            gap = 0.99 * search.effort.gap * self._base if search.effort.gap < np.inf else 1e30
            whole = master.choose(incumbent, max(gap, 0), max(self._nodes, 1), search.clock)
            self._nodes -= max(whole.nodes, 1)
            if whole.chosen is None:
                return whole
            result = evaluate(self._model.problem, pool.plans[whole.chosen])
            if result.feasible:
                if result.cost < search.cost:
                    search.best = Found(result.plan, result.cost)
                return whole
            if len(self._cuts) >= _MOST_CUTS or search.clock.out():
                self._nodes = 0
                return whole
            known = len(self._cuts)
            unreliable = np.flatnonzero(result.excess("min_reliability")).tolist()
            self._cuts += [self._no_worse(period, result.failures[:, period]) for period in unreliable]
            self._cuts += [] if len(unreliable) else [_not_again(pool.keys[whole.chosen])]
            for cut in self._cuts[known:]:
                master.forbid(*cut(pool))

    def _no_worse(self, period: int, failures: np.ndarray) -> Callable[[Pool], tuple[Flags, int]]:
        """These failures break the reliability limit, so some asset must fail less in that period."""

        def cut(pool: Pool) -> tuple[Flags, int]:
            own = expected_failures(self._model.problem, pool.plans, pool.asset)[:, period]
            return own >= failures[pool.asset] * (1 - 1e-12), pool.count - 1

        return cut


def _not_again(keys: Integers) -> Callable[[Pool], tuple[Flags, int]]:
    """For a plan that passes a limit by less than the integer programme's tolerance."""
    return lambda pool: (np.isin(pool.keys, keys), pool.count - 1)
