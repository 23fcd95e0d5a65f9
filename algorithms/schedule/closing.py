"""Closing the gap of a small problem, by branch and bound over every plan whose reduced cost is within it."""

from functools import partial

import numpy as np

from algorithms.schedule.beam import Beam
from algorithms.schedule.branching import Branching
from algorithms.schedule.enumeration import Enumeration
from algorithms.schedule.evaluation import Evaluation, evaluate, expected_failures
from algorithms.schedule.pool import Pool
from algorithms.schedule.problem import Flags, Integers, Plan
from algorithms.schedule.rounding import Found
from algorithms.schedule.search import Search

SMALL = 4000  # cells
_BRANCHED = 1500
_NARROW, _WIDE = 3e5, 2e6  # a beam's width times the cells
_FEW, _SOME, _MANY = 250, 1200, 8000  # columns to branch among, besides one for each asset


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
        self._build(_NARROW)
        if self._settled_among(*self._columns_within(_FEW), 0.05):
            return
        self._build(min(_WIDE, 5e-4 * self._work))
        pool, allowance = self._columns_within(_SOME)
        # The allowance grows about so with the columns. Out of its reach, time is better spent on the plan.
        reach = allowance * (_MANY / _SOME) ** 0.7
        if self._search.best and self._search.effort.gap > 1e-6 and not self._suffices(reach):
            self._build(min(2.5e-3 * self._work, 5 * _WIDE))
        elif not self._settled_among(pool, allowance, 0.1):
            self._settled_among(*self._columns_within(_MANY), 1.0)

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

    def _columns_within(self, spare: int) -> tuple[Pool, float]:
        """The widest allowance, up to what is needed, that lets in `spare` more columns; -1 if there is none."""
        pool, needed, most = Pool(self._model), self._enough - self._base, spare + len(self._values)
        if not self._going or np.prod(self._model.problem.size) > _BRANCHED:
            return pool, -1.0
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

    def _build(self, breadth: float) -> None:
        search = self._search
        if breadth < _NARROW or not self._going:
            return
        beam = Beam(self._model, self._duals, search.relaxation.unit, self._enumeration)
        width = int(np.clip(breadth / np.prod(self._model.problem.size), 200, 50_000))
        for plan in beam.plans(width, self._enough - self._base, search.clock):
            self._keep(plan)
        search.clock.report(0.95, "Closing the gap", search.cost, search.bound)

    def _settled_among(self, pool: Pool, allowance: float, share: float) -> bool:
        """Branch for a share of the work left. If these columns prove to be enough, for all of it, and say so."""
        if allowance < 0:
            return False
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
        return self._suffices(allowance)

    def _keep(self, plan: Plan) -> Evaluation:
        result = evaluate(self._model.problem, plan)
        if result.cost < self._search.cost and result.feasible:
            self._search.best = Found(result.plan, result.cost)
        return result

    def _judge(self, pool: Pool, chosen: Integers) -> Flags:
        """Keep the plan if it is the best yet, and mark the columns of which a better one must have at least one."""
        excess = self._keep(pool.plans[chosen]).excess("min_reliability")
        if excess.any():
            period = excess.argmax()
            failures = expected_failures(self._model.problem, pool.plans, pool.asset)[:, period]
            return failures < failures[chosen][pool.asset]
        return np.arange(len(pool)) != chosen[pool.asset]
