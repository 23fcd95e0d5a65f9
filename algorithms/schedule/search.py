"""The search on one linear model: prices and bound, then a plan, then the gap between them."""

from dataclasses import dataclass

import numpy as np

from algorithms.schedule.bound.column_generation import Relaxation
from algorithms.schedule.bound.limit_rows import Model
from algorithms.schedule.clock import Clock, Stage
from algorithms.schedule.genetic.constraint_repair import mend
from algorithms.schedule.integer.rounding import Found, Swapping
from algorithms.schedule.problem import Plan
from algorithms.schedule.solution import Start, relative_gap

_TOLERANCE = 3e-5  # the share of the cost by which the prices may miss the best bound
_MANY = 1500  # assets; beyond it the prices alone nearly meet the limits, and the master is slow
_MOST_ROUNDS = 2000
_FIRST_ROUNDS = 40  # the penalties need this many to rise far enough for a first plan


@dataclass(frozen=True)
class Effort:
    """Counted in steps and never in seconds, so that one seed gives one plan on a fast or a busy machine."""

    gap: float  # good enough; infinite to stop at the first plan
    polish: int = 30  # rounds of swaps that are made even when the gap is good enough
    patience: int = 200  # rounds of swaps without progress before giving up
    branching: float = 10.0  # work on closing the gap, in units of about a thousand million operations
    seed: int = 0


FIRST_PLAN = Effort(gap=np.inf, polish=0, patience=20, branching=0.1)


class Search:
    def __init__(self, model: Model, clock: Clock, effort: Effort) -> None:
        self.model, self.clock, self.effort = model, clock, effort
        self.relaxation = Relaxation(model, clock, effort.seed)
        self.best: Found | None = None

    @property
    def cost(self) -> float:
        return self.best.cost if self.best else np.inf

    @property
    def bound(self) -> float:
        return max(self.relaxation.bound, self.model.fixed_cost)

    @property
    def done(self) -> bool:
        return self.bound == np.inf or (self.best is not None and self._gap <= self.effort.gap)

    @property
    def _gap(self) -> float:
        return relative_gap(self.cost, self.bound) if self.best else np.inf

    def run(self, start: Start) -> "Search":
        relaxation = self.relaxation
        relaxation.begin(start)
        if relaxation.bound == np.inf:
            return self
        plan = self._take_up(start)
        if start.prices and not self.done:
            self._swap(plan, 0, 15, firmness=8)
        if self.done:
            return self
        if self.model.size:
            warmth = 0.05 if start.prices else 0.3
            relaxation.ascend(_TOLERANCE, warmth, lambda share: self._report(0.5 * share, Stage.PRICING))
        if self.clock.out(relaxation.finishing_s) and not self.best:
            self._mend()
        if relaxation.bound < np.inf:
            relaxation.prove(relaxation.duals)
            self._report(0.5, Stage.PROVING)
        if self.bound < np.inf and relaxation.pool.count > _MANY:
            self._swap(relaxation.priced_plan, 0, 10, firmness=0.3)
            if self.done:
                return self
        if self.bound < np.inf:
            plan = relaxation.generate(2 * _TOLERANCE, 25)
        if self.bound < np.inf:
            self._swap(plan, 0 if start.prices else self.effort.polish, self.effort.patience)
        if self.bound < np.inf and not self.best:
            self._mend()
        return self

    def offer(self, plan: Plan) -> bool:
        """Keep a plan if it is within the model's rows and the best so far."""
        model, everyone = self.model, np.arange(len(plan))
        cost, use = model.columns(everyone, plan)
        paid, excess = model.settle(use.sum(0) - model.room)
        total = float(cost.sum() + paid) + model.fixed_cost
        within = total < np.inf and model.permits(everyone, plan).all() and (model.soft | (excess <= model.give)).all()
        if within and total < self.cost:
            self.best = Found(plan, total)
        return bool(within)

    def _take_up(self, start: Start) -> Plan:
        """The earlier plan, with the best plan at the present prices for each asset whose own is no longer allowed."""
        pool, size = self.relaxation.pool, self.model.problem.size
        plan = self.relaxation.priced_plan
        if start.plan is not None and start.plan.shape == size:
            who, plans = np.arange(size[0]), np.asarray(start.plan, np.int8)
            if start.candidates is not None and start.candidates[1].shape[1] == size[1]:
                known = start.candidates[0] < size[0]
                who, plans = np.r_[who, start.candidates[0][known]], np.r_[plans, start.candidates[1][known]]
            permitted = self.model.permits(who, plans)
            pool.add(who[permitted], plans[permitted])
            plan = np.where(pool.find(start.plan)[:, None] >= 0, start.plan, plan).astype(np.int8)
        self.offer(plan)
        return plan

    def _swap(self, plan: Plan, least: int, patience: int, firmness: float = 1.0) -> None:
        """Rounds of swaps from `plan`: at least `least`, and until `patience` of them have brought nothing."""
        swapping, last_gain, gap = Swapping(self.relaxation, plan, firmness), 0, self._gap
        waiting = max(patience, _FIRST_ROUNDS)
        for step in range(_MOST_ROUNDS):
            if self.clock.out(0 if self.best else 0.5 * self.relaxation.finishing_s):
                return
            found = swapping.step()
            if found and waiting > patience:
                waiting, last_gain = patience, step
            if found and found.cost < self.cost:
                self.best = found
                self._report(0.6 + 0.3 * step / (step + 30), Stage.IMPROVING)
            if self._gap < 0.97 * gap:
                last_gain, gap = step, self._gap
            if (self.done and (step >= least or self._gap <= 0.2 * self.effort.gap)) or step > last_gain + waiting:
                return

    def _mend(self) -> None:
        """A plan at once, for when there is no time left to find a good one."""
        for plan in (self.relaxation.priced_plan, self.model.problem.default_plan):
            if self.offer(mend(self.model, plan[None])[0]):
                return

    def _report(self, fraction: float, doing: Stage) -> None:
        self.clock.report(fraction, doing, self.cost, self.relaxation.bound)
