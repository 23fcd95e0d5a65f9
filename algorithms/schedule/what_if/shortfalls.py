"""When no plan is found: which limit stands in the way, in which periods, and the nearest value that can be met."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from algorithms.schedule.attempt import find_plan
from algorithms.schedule.clock import Clock, Stage
from algorithms.schedule.evaluation import Evaluation
from algorithms.schedule.objectives import eased, strain, value_at
from algorithms.schedule.problem import COUNT_LIMITS, Flags, Floats, Problem
from algorithms.schedule.search import FIRST_PLAN
from algorithms.schedule.solution import Shortfall, Start
from algorithms.schedule.what_if.period_bounds import fewest_failures, hard_limits, ideal


class Diagnosis:
    """Every value named has a plan behind it, found as a fresh run would find it."""

    def __init__(self, problem: Problem, prices: Mapping[str, Floats], clock: Clock, seed: int) -> None:
        self._problem, self._prices, self._clock = problem, prices, clock
        self._effort = replace(FIRST_PLAN, seed=seed)
        self._fewest = fewest_failures(problem)
        self._precision = 5e-4 if np.prod(problem.size) <= 100 else 5e-3
        self.plan: Evaluation | None = None  # one that turned out to meet the limits after all

    def run(self) -> tuple[tuple[Shortfall, ...], bool]:
        """The shortfalls, and whether all must be eased together."""
        problem = self._problem
        # The crew's limits come last: a plant has less say over them than over its targets.
        limits = sorted(hard_limits(problem), key=lambda name: (not self._beyond(name).any(), name in COUNT_LIMITS))
        beyond = [name for name in limits if self._beyond(name).any()]
        alone = beyond if len(beyond) == 1 else [] if beyond else limits
        found = [self._shortfall(problem, name, 1 / (len(alone) - place)) for place, name in enumerate(alone)]
        if any(found) or self.plan:
            return tuple(filter(None, found)), False
        needed = limits
        for name in reversed(limits):
            others = [other for other in needed if other != name]
            if name not in beyond and self._probe(_without(problem, others), self._clock):
                needed = others
        shortfalls = []
        for place, name in enumerate(needed):
            if shortfall := self._shortfall(_without(problem, needed[place + 1 :]), name, 1 / (len(needed) - place)):
                periods = np.isin(np.arange(len(problem.limit(name))), shortfall.periods or 0)
                problem = eased(problem, name, shortfall.nearest, periods)
                shortfalls.append(shortfall)
        return tuple(shortfalls), len(shortfalls) > 1

    def _beyond(self, limit: str) -> Flags:
        return ideal(self._problem, limit, self._fewest).excess(limit) > 0

    def _probe(self, problem: Problem, clock: Clock) -> Evaluation | None:
        if self._clock.overdue:
            return None
        return find_plan(problem, clock.aside(0.5), self._effort, Start()).best

    def _shortfall(self, problem: Problem, limit: str, share: float) -> Shortfall | None:
        """None if easing this limit is not enough, or not needed."""
        self._clock.report(None, Stage.NEAREST_LIMITS, np.inf, -np.inf)
        clock, asked = self._clock.aside(share), problem.limit(limit)
        witness = self._probe(_without(problem, [limit]), clock)
        if witness and replace(witness, problem=problem).excess(limit).any():
            nearest, witness = self._narrow(problem, limit, replace(witness, problem=problem), clock)
            # A plan uses room wherever it is given, so see whether fewer periods need it.
            needed = witness.excess(limit) > 0
            for periods in self._suspects(limit, needed):
                if fewer := self._probe(eased(problem, limit, nearest, periods), clock):
                    witness = replace(fewer, problem=problem)
                    break
            for breach in (breach for breach in witness.breaches if breach.limit == limit):
                strictest = min(asked[list(breach.periods or [0])], key=lambda value: strain(limit, value))
                return Shortfall(limit, breach.periods, float(strictest), nearest, breach.assets)
        if witness and (result := replace(witness, problem=self._problem)).feasible:
            self.plan = result
        return None

    def _narrow(self, problem: Problem, limit: str, witness: Evaluation, clock: Clock) -> tuple[float, Evaluation]:
        """The strictest value that a plan is found for, by halving, and that plan."""
        asked, floors = problem.limit(limit), ideal(problem, limit, self._fewest).figure(limit)[self._beyond(limit)]
        low = max((strain(limit, floor) for floor in floors), default=min(strain(limit, value) for value in asked))
        nearest, trial = _reached(witness, limit), value_at(limit, low) if len(floors) else None
        while witness.excess(limit).any() and not clock.out():
            high = strain(limit, nearest)
            if trial is None:
                middle = (low + high) / 2 if high < 4 * low or low == 0 else math.sqrt(low * high)
                trial = value_at(limit, math.floor(middle) if limit in COUNT_LIMITS else middle)
                if strain(limit, trial) <= low or high - low <= self._precision * high:
                    break
            if strain(limit, trial) >= high:
                break
            if closer := self._probe(eased(problem, limit, trial, np.isfinite(asked)), clock):
                nearest, witness = trial, replace(closer, problem=problem)
            else:
                low = strain(limit, trial)
            trial = None
        return nearest, witness

    def _suspects(self, limit: str, eased_periods: Flags) -> list[Flags]:
        """Smaller sets of periods that the evidence points at."""
        prices = self._prices.get(limit, np.zeros(len(eased_periods)))
        suspects = self._beyond(limit), prices > 0.02 * prices.max()
        return [periods for periods in suspects if 0 < periods.sum() < eased_periods.sum()]


def _reached(plan: Evaluation, limit: str) -> float:
    """The value that the limit must be eased to for this plan, which breaks it."""
    return value_at(limit, max(strain(limit, value) for value in plan.figure(limit)[plan.excess(limit) > 0]))


def _without(problem: Problem, limits: list[str]) -> Problem:
    return problem.with_limits(**dict.fromkeys(limits))
