"""Closing the gap of a small problem, by branch and bound over every plan whose reduced cost is within it."""

from functools import partial

import numpy as np

from algorithms.schedule.branching import Branching
from algorithms.schedule.enumeration import Enumeration
from algorithms.schedule.evaluation import evaluate, expected_failures
from algorithms.schedule.pool import Pool
from algorithms.schedule.problem import Flags, Integers
from algorithms.schedule.rounding import Found
from algorithms.schedule.search import Search

SMALL = 1500  # cells
_SWAPPED = 1200
_STAGES = ((250, 0.15), (_SWAPPED, 0.4), (4000, 0.7), (12_000, 1.0))  # spare columns, and the share of the work left


class Closing:
    """A whole plan costs at least the Lagrangian bound plus its assets' reduced costs, so dear columns cannot help.

    Few columns give a good plan quickly, and a better plan narrows what must be searched, so it goes in stages.
    The search's best plan must be within the problem's true limits, which its model may only approximate from outside.
    """

    def __init__(self, search: Search) -> None:
        assert search.relaxation.proof
        self._search, self._model = search, search.model
        self._duals, self._values = search.relaxation.proof.duals, search.relaxation.proof.values
        self._base = search.relaxation.bound
        self._enumeration = Enumeration(self._model, self._model.tariff(self._duals))
        self._work = 1e9 * search.effort.branching

    def run(self) -> None:
        for spare, share in _STAGES:
            if not self._going:
                return
            pool, allowance = self._columns_within(spare + len(self._values))
            if allowance < 0:
                continue
            if spare == _SWAPPED and not self._suffices(allowance):
                self._swap_among(pool)
            self._search_among(pool, allowance, share)
            if self._suffices(allowance):
                return

    @property
    def _going(self) -> bool:
        return self._work > 0 and not self._search.done and not self._search.clock.out()

    def _suffices(self, allowance: float) -> bool:
        return allowance >= self._enough - self._base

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
            for _ in range(8):
                middle = float(np.sqrt(low * high))
                if plans := self._enumeration.plans(self._values + middle, most):
                    allowance, low, found = middle, middle, plans
                else:
                    high = middle
        if found:
            pool.add(*found)
        return pool, allowance

    def _swap_among(self, pool: Pool) -> None:
        """Swaps find plans under tight limits sooner than branching does, once they have these columns."""
        search, known = self._search, self._search.relaxation.pool
        if self._model.is_exact:
            known.add(pool.asset, pool.plans)
            start = known.plans[known.best(known.values(self._duals))]
            search.swap(start, 0, search.effort.patience * (2 if search.best else 8))

    def _search_among(self, pool: Pool, allowance: float, share: float) -> None:
        """For a share of the work left, or for all of it once these columns are known to be enough."""
        search, reserve = self._search, self._work * (1 - share)
        branching = Branching(pool, partial(self._judge, pool))
        more, work, steps = True, self._work, 0
        while more and self._going and (self._work > reserve or self._suffices(allowance)):
            more = branching.step(self._enough)
            self._work, steps = work - branching.work, steps + 1
            bound = min(branching.bound, self._base + allowance, search.cost)
            search.relaxation.bound = max(search.relaxation.bound, bound)
            if not more or steps % 20 == 0:
                search.clock.report(0.95, "Closing the gap", search.cost, search.bound)

    def _judge(self, pool: Pool, chosen: Integers) -> Flags:
        """Keep the plan if it is the best yet, and mark the columns of which a better one must have at least one."""
        problem, search = self._model.problem, self._search
        result = evaluate(problem, pool.plans[chosen])
        if result.feasible and result.cost < search.cost:
            search.best = Found(result.plan, result.cost)
        excess = result.excess("min_reliability")
        if excess.any():
            period = excess.argmax()
            failures = expected_failures(problem, pool.plans, pool.asset)[:, period]
            return failures < failures[chosen][pool.asset]
        return np.arange(len(pool)) != chosen[pool.asset]
