"""The plans that a plant would have without an optimiser. Neither heeds pins, and either may break limits."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from algorithms.progress import Progress
from algorithms.schedule.bound.column_generation import Relaxation
from algorithms.schedule.bound.limit_rows import Model
from algorithms.schedule.bound.pool import Pool
from algorithms.schedule.bound.price_ascent import climb
from algorithms.schedule.clock import Clock
from algorithms.schedule.evaluation import Evaluation, evaluate
from algorithms.schedule.integer.rounding import Swapping
from algorithms.schedule.problem import FREE, NONE, REPAIR, REPLACE, Integers, Plan, Problem

_COLUMNS = 24_000  # the candidates in all; a small plant can offer every interval and first period
_FEWEST_EACH = 12


@dataclass(frozen=True, eq=False)
class FixedIntervals:
    evaluation: Evaluation
    action: Integers  # for each asset; NONE where it is left alone
    every: Integers  # in periods; 0 is never


def run_to_failure(problem: Problem) -> Evaluation:
    """No repair or replacement; inspections as they fall due."""
    return evaluate(replace(problem, pins={}), problem.routine)


def best_fixed_interval(problem: Problem, progress: Progress | None = None) -> FixedIntervals:
    """Each asset gets one kind of job every n periods, the first within n, staggered to meet the limits."""
    progress, problem = progress or Progress(), replace(problem, pins={})
    rules = _Rules(problem)
    # Reliability through a structure is no row, and a cap could leave an asset without any interval.
    dropped = ["max_asset_risk", *(["min_reliability"] if problem.structure else [])]
    model = Model(problem.with_limits(**dict.fromkeys(dropped)))
    who, rule = rules.shortlist(model, progress)
    pool = Pool(model)
    pool.add(who, rules.plans(who, rule))
    best = evaluate(problem, pool.plans[pool.best(pool.cost)])
    if model.size and (best.violation > 0 or best.outsourcing_cost.any()):
        best = min(chain([best], _staggered(problem, pool, progress)), key=_merit)
    keys = pool.key(who, rules.plans(who, rule))
    matches = np.flatnonzero(keys == pool.key(np.arange(pool.count), best.plan)[who])
    chosen = rule[matches[np.unique(who[matches], return_index=True)[1]]]
    return FixedIntervals(best, rules.action[chosen], rules.every[chosen])


def _merit(result: Evaluation) -> tuple[bool, float, float]:
    return bool(result.violation > 0), round(float(result.violation), 1), result.total


def _staggered(problem: Problem, pool: Pool, progress: Progress) -> Iterator[Evaluation]:
    """Price the limits over these candidates alone, and swap among them."""
    relaxation = Relaxation(pool.model, Clock(None, progress), 0)
    relaxation.pool, relaxation.unit = pool, float(pool.least(pool.cost).mean()) / problem.periods or 1.0
    unit = relaxation.unit
    for warmth in (0.5, 0.2, 0.1, 0.03, 0.01):
        progress.check()
        relaxation.duals = climb(pool, relaxation.duals, warmth * unit, 0.02 * pool.count / unit, 100 * unit, 4).duals
    reduced, most = pool.reduced(relaxation.duals), 4000 + 2 * pool.count
    if len(pool) > most:
        pool.keep(reduced <= np.partition(reduced, most)[most])
    swapping = Swapping(relaxation, relaxation.priced_plan)
    for _ in range(int(np.clip(2e7 / pool.use.size, 12, 60))):
        progress.check()
        swapping.swap()
        yield evaluate(problem, swapping.plan)


class _Rules:
    """Every (action, interval, first period). Rule 0 does nothing."""

    def __init__(self, problem: Problem) -> None:
        self._problem, periods = problem, problem.periods
        intervals = np.unique(np.r_[1 : min(periods, 24) + 1, np.geomspace(1, periods, 40).round().astype(int)])
        rules = [(NONE, 0, 0)] + [(job, n, first) for job in (REPAIR, REPLACE) for n in intervals for first in range(n)]
        self.action, self.every, self._first = np.array(rules).T
        due = (np.arange(periods) - self._first[:, None]) % np.maximum(self.every, 1)[:, None] == 0
        due[0] = False
        # A job that falls in a closed period waits for the next open one.
        self._due = np.zeros_like(due)
        self._due[:, problem.is_open] = np.diff(due.cumsum(1)[:, problem.is_open], prepend=0) > 0

    def plans(self, who: Integers, rule: Integers) -> Plan:
        jobs = self._due[rule] & (self._problem.forced[who] == FREE)
        return np.where(jobs, self.action[rule, None].astype(np.int8), self._problem.default_plan[who])

    def shortlist(self, model: Model, progress: Progress) -> tuple[Integers, Integers]:
        """Each asset's most promising intervals, with all their first periods, as (assets, rules)."""
        assets, count = self._problem.assets, len(self._problem.assets)
        permitted = np.where(self.action == REPAIR, assets.may_repair[:, None], assets.may_replace[:, None])
        permitted &= (assets.renew_every_h == 0)[:, None]
        permitted[:, 0] = True
        everyone, free = np.arange(count), Model(self._problem, [])
        promise = np.zeros(permitted.shape, np.float32)
        for rule in np.flatnonzero(self._first == np.maximum(self.every - 1, 0)):
            progress.check()
            alike = (self.action == self.action[rule]) & (self.every == self.every[rule])
            trials = (rule, rule - self.every[rule] // 2)
            costs = [free.columns(everyone, self.plans(everyone, np.full(count, trial)))[0] for trial in trials]
            promise[:, alike] = np.minimum(*costs)[:, None]
        room = max(_COLUMNS // count, _FEWEST_EACH) if model.size else max(10 * _COLUMNS // count, 40)
        # Each job gets half the room, so that an asset can change over when the crew for the other is busy.
        who, rules = [everyone], [np.zeros(count, int)]
        spread = np.random.default_rng(0).uniform(1, 1 + 1e-4, promise.shape)
        for job in (REPAIR, REPLACE):
            score = np.where(permitted & (self.action == job), promise * spread, np.inf)
            best = score.argsort(1, kind="stable")[:, : room // 2]
            asset, place = np.nonzero(np.isfinite(np.take_along_axis(score, best, 1)))
            who.append(asset)
            rules.append(best[asset, place])
        return np.concatenate(who), np.concatenate(rules)
