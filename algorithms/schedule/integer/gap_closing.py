"""Closing the gap of a small problem, by branch and bound over every plan whose reduced cost is within it."""

from copy import copy
from functools import partial

import numpy as np

from algorithms.schedule.bound.column_generation import Relaxation
from algorithms.schedule.bound.pool import Pool
from algorithms.schedule.clock import Stage
from algorithms.schedule.evaluation import Evaluation, evaluate, expected_failures
from algorithms.schedule.integer.beam_search import Beam
from algorithms.schedule.integer.branch_and_bound import Branching
from algorithms.schedule.integer.enumeration import Enumeration
from algorithms.schedule.integer.rounding import Found
from algorithms.schedule.problem import Flags, Floats, Integers, Plan
from algorithms.schedule.search import Search
from algorithms.schedule.solution import Start, relative_gap

SMALL = 4000  # cells
_BRANCHED = 1500
_NARROW, _WIDE = 3e5, 2e6  # a beam's width times the cells
_FEW, _SOME, _MANY = 250, 3000, 60_000  # columns to branch among, besides one for each asset
_MORE_COLUMNS, _MORE_WORK = 2.5, 4  # from one stage to the next
_WIDE_GAP = 2e-3  # worth narrowing even where it cannot be closed
_UNUSED = 0.2, 0.1  # of a typical job: the room in each row that whole jobs tend to leave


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
        # The allowance grows about so with the columns, and they with the work.
        in_reach = self._suffices(allowance * (np.clip(1e-5 * self._work, _SOME, _MANY) / _SOME) ** 0.43)
        for unused in () if in_reach else _UNUSED:
            self._build_warily(min(_WIDE, 2.5e-3 * self._work), unused)
            if not self._worth_narrowing:
                break
        spare = _SOME
        while allowance >= 0 and (in_reach or self._worth_narrowing):
            before, spare = self._work, int(spare * _MORE_COLUMNS)
            if self._settled_among(pool, allowance, 1.0, proving=True):
                return
            if spare > _MANY or self._work < _MORE_WORK * (before - self._work):
                return
            pool, allowance = self._columns_within(spare)

    @property
    def _worth_narrowing(self) -> bool:
        search = self._search
        return not search.best or search.effort.gap <= 1e-6 or relative_gap(search.cost, search.bound) > _WIDE_GAP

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
        if breadth >= _NARROW and self._going:
            self._follow(self._duals, self._enumeration, breadth, self._enough - self._base)

    def _build_warily(self, breadth: float, unused: float) -> None:
        """At the prices of slightly tighter limits. The bound's prices rely on room that whole jobs cannot fill."""
        if breadth < _NARROW or not self._going:
            return
        search, model, tighter = self._search, self._model, copy(self._model)
        tighter.room = model.room - unused * ~(model.counted | model.soft)
        relaxation = Relaxation(tighter, search.clock, search.effort.seed)
        relaxation.begin(Start(prices=model.prices(self._duals)))
        relaxation.ascend(3e-5, 0.05, lambda _: None)
        if self._going:
            self._follow(relaxation.duals, Enumeration(model, model.tariff(relaxation.duals)), breadth, np.inf)

    def _follow(self, duals: Floats, enumeration: Enumeration, breadth: float, allowance: float) -> None:
        search = self._search
        beam = Beam(self._model, duals, search.relaxation.unit, enumeration)
        width = int(np.clip(breadth / np.prod(self._model.problem.size), 200, 50_000))
        for plan in beam.plans(width, allowance, search.clock):
            self._keep(plan)
        search.clock.report(0.95, Stage.CLOSING, search.cost, search.bound)

    def _settled_among(self, pool: Pool, allowance: float, share: float, proving: bool = False) -> bool:
        """Branch for a share of the work left. If these columns prove to be enough, for all of it, and say so.

        They can prove no more than the allowance. `proving` passes over dearer plans, which is many times quicker.
        """
        if allowance < 0:
            return False
        search, reserve = self._search, self._work * (1 - share)
        if len(np.unique(pool.asset)) < pool.count:
            # Merged labels can put an asset's value so far below its best plan that no whole plan is this cheap.
            self._raise_bound(self._base + allowance)
            return self._suffices(allowance)
        branching = Branching(pool, partial(self._judge, pool))
        more, work, steps = True, self._work, 0
        while more and self._going and (self._work > reserve or self._suffices(allowance)):
            most = self._base + allowance if proving and search.best else np.inf
            more = branching.step(min(self._enough, most))
            self._work, steps = work - branching.work, steps + 1
            self._raise_bound(min(branching.bound, self._base + allowance))
            if not more or steps % 20 == 0:
                search.clock.report(0.95, Stage.CLOSING, search.cost, search.bound)
        return self._suffices(allowance)

    def _raise_bound(self, bound: float) -> None:
        relaxation = self._search.relaxation
        relaxation.bound = max(relaxation.bound, min(bound, self._search.cost))

    def _keep(self, plan: Plan) -> Evaluation:
        result = evaluate(self._model.problem, plan)
        if result.total < self._search.cost and result.feasible:
            self._search.best = Found(result.plan, result.total)
        return result

    def _judge(self, pool: Pool, chosen: Integers) -> Flags:
        """Keep the plan if it is the best yet, and mark the columns of which a better one must have at least one."""
        excess = self._keep(pool.plans[chosen]).excess("min_reliability")
        if excess.any():
            period = excess.argmax()
            failures = expected_failures(self._model.problem, pool.plans, pool.asset)[:, period]
            return failures < failures[chosen][pool.asset]
        return np.arange(len(pool)) != chosen[pool.asset]
