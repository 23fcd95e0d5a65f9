"""One whole attempt at a problem: the search, the rounds that a system structure needs, and closing the gap."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from algorithms.schedule.bound.limit_rows import Model
from algorithms.schedule.bound.redundancy import Redundancy
from algorithms.schedule.clock import Clock, Stage
from algorithms.schedule.evaluation import Evaluation, evaluate, hazard_room
from algorithms.schedule.integer.gap_closing import SMALL, Closing
from algorithms.schedule.integer.rounding import Found
from algorithms.schedule.problem import Floats, Integers, Plan, Problem
from algorithms.schedule.search import Effort, Search
from algorithms.schedule.solution import Proof, Start, relative_gap
from algorithms.schedule.what_if.period_bounds import fewest_failures, out_of_reach

_TANGENTS = 10
_TINY = 16  # cells, so few that branching alone settles the matter


@dataclass(frozen=True, eq=False)
class Outcome:
    best: Evaluation | None
    bound: float  # infinite when it is proven that no plan exists
    prices: Mapping[str, Floats] = field(default_factory=dict)
    candidates: tuple[Integers, Plan] | None = None
    proof: Proof | None = None


def find_plan(problem: Problem, clock: Clock, effort: Effort, start: Start) -> Outcome:
    fewest = fewest_failures(problem)
    if out_of_reach(problem, fewest):
        return Outcome(None, np.inf)
    if problem.structure and problem.has_limit("min_reliability"):
        return _WithStructure(problem, clock, effort, fewest).run(start)
    search = Search(Model(problem), clock, effort).run(start)
    _close(search)
    return _outcome(search)


def _close(search: Search) -> None:
    small = np.prod(search.model.problem.size) <= SMALL
    if small and search.relaxation.proof and not search.done and not search.clock.out():
        Closing(search).run()


def _outcome(search: Search) -> Outcome:
    relaxation, model = search.relaxation, search.model
    best = evaluate(model.problem, search.best.plan) if search.best else None
    candidates = relaxation.pool.asset, relaxation.pool.plans
    return Outcome(best, search.bound, model.prices(relaxation.duals), candidates, relaxation.proof)


class _WithStructure:
    """Plans come from the tangent and safe models and are checked exactly; the bound comes from the outer model."""

    def __init__(self, problem: Problem, clock: Clock, effort: Effort, fewest: Floats) -> None:
        self._problem, self._clock, self._effort = problem, clock, effort
        self._models = Redundancy(problem, fewest)
        self._fewest = fewest
        self._best: Evaluation | None = None
        self._bound = 0.0
        self._prices: Mapping[str, Floats] = {}

    @property
    def _cost(self) -> float:
        return self._best.total if self._best else np.inf

    @property
    def _done(self) -> bool:
        near = self._best is not None and relative_gap(self._cost, self._bound) <= self._effort.gap
        return near or self._bound == np.inf

    def run(self, start: Start) -> Outcome:
        if start.plan is not None and start.plan.shape == self._problem.size:
            self._check(start.plan)
        search, latest = self._search(self._models.outer(self._fewest), start, 0.3)
        self._bound, self._prices = search.bound, search.model.prices(search.relaxation.duals)
        if not self._done and np.prod(self._problem.size) <= _TINY:
            self._close(search)
        if not self._done:
            self._follow_tangents(self._models.on_limit((latest or self._best or self._default).failures))
        if not self._done and not self._clock.out():
            near = self._best.failures if self._best else self._models.on_limit((latest or self._default).failures)
            self._search(self._models.safe(near), self._start, 0.4)
        if not self._done and not self._clock.out():
            search, _ = self._search(self._models.outer(self._best.failures if self._best else near), Start(), 0.7)
            self._close(search)
        return Outcome(self._best, self._bound, self._prices)

    def _close(self, outer: Search) -> None:
        outer.best = Found(self._best.plan, self._cost) if self._best else None
        outer.clock, outer.effort = self._clock, self._effort
        _close(outer)
        self._bound = max(self._bound, outer.bound)
        if outer.best:
            self._check(outer.best.plan)

    @property
    def _default(self) -> Evaluation:
        return evaluate(self._problem, self._problem.default_plan)

    @property
    def _start(self) -> Start:
        return Start(self._best.plan if self._best else None)

    def _follow_tangents(self, near: Floats) -> None:
        room, margin, idle = hazard_room(self._problem.limit("min_reliability")), np.zeros(self._problem.periods), 0
        for _ in range(_TANGENTS):
            if self._done or idle >= 3 or (self._clock.out() and self._best):
                return
            before = self._cost
            search, latest = self._search(self._models.tangent(near, margin), self._start, 0.3)
            idle = idle + 1 if (self._best or not latest) and self._cost >= before * (1 - 1e-5) else 0
            if self._cost < before:
                self._prices = search.model.prices(search.relaxation.duals)
            if self._clock.out():
                return
            if latest is None:
                near, margin = (near + self._fewest) / 2, margin / 2
                continue
            over = latest.hazard - room
            margin = np.where(over > 0, margin + 0.5 * np.minimum(over, 0.2 * room), 0.5 * margin)
            near = self._models.on_limit((near + latest.failures) / 2)

    def _search(self, model: Model, start: Start, share: float) -> tuple[Search, Evaluation | None]:
        effort = replace(
            self._effort, gap=max(self._effort.gap, 1e-4), polish=min(self._effort.polish, 10), patience=15
        )
        search = Search(model, self._clock.aside(share), effort).run(start)
        latest = self._check(search.best.plan) if search.best else None
        self._clock.report(None, Stage.RELIABILITY, self._cost, self._bound or -np.inf)
        return search, latest

    def _check(self, plan: Plan) -> Evaluation:
        result = evaluate(self._problem, plan)
        if result.total < self._cost and result.feasible:
            self._best = result
        return result
