"""The audit's lines. Each is one verdict on one task, on all the like assets that have it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import fmean
from typing import NamedTuple

import numpy as np

from domain.core.estimates import Estimate
from domain.programme.advice.outcome import NEVER, Case, Yearly, less, life_of, total
from domain.programme.model import Task, copied
from domain.programme.review.proposals import Proposal
from domain.text.translation import Finding

AUDIT = "audit"


class Advice(NamedTuple):
    """For one asset. The figures are those of the task and of its part's failures."""

    today: Task | None
    proposed: Task | None
    before: Yearly
    after: Yearly
    proposal: Proposal | None = None  # where another analysis made it

    @property
    def task(self) -> Task:
        task = self.proposed or self.today
        assert task
        return task

    @property
    def saving(self) -> float:
        return self.before.cost - self.after.cost


@dataclass(frozen=True, eq=False)
class Line:
    verdict: str
    advice: Sequence[Advice]
    reason: Finding | str
    is_priced: bool = True  # False where no saving can be claimed
    case: Case | None = None  # the typical asset's, where it can be judged
    savings: np.ndarray | None = None  # a year's, by plausible life and price
    proposer: str = AUDIT
    cheapest_h: float | None = None  # where a nested interval was taken in its place
    nesting_cost: float = 0.0

    @property
    def task(self) -> Task:
        return self.advice[0].task

    @property
    def key(self) -> str:
        return self.task.id

    @property
    def is_change(self) -> bool:
        return self.verdict != "keep" or self.proposer != AUDIT

    @property
    def is_trial(self) -> bool:
        return self.verdict == "add" and self.proposer == AUDIT and not self.is_priced

    @property
    def today_h(self) -> float | None:
        return today.interval_h if (today := self.advice[0].today) else None

    @property
    def proposed_h(self) -> float | None:
        return proposed.interval_h if (proposed := self.advice[0].proposed) else None

    @cached_property
    def before(self) -> Yearly:
        return total(each.before for each in self.advice)

    @cached_property
    def after(self) -> Yearly:
        return total(each.after for each in self.advice)

    @cached_property
    def gain(self) -> Yearly:
        return less(self.before, self.after)

    @property
    def saving(self) -> float | None:
        return self.gain.cost if self.is_priced else None

    @property
    def band(self) -> tuple[float, float] | None:
        return None if self.savings is None else band_of(self.savings)

    @property
    def chance(self) -> float | None:
        """That it saves anything; None where the figures are taken as certain."""
        return None if self.savings is None or self.savings.size == 1 else float((self.savings > 0).mean())

    def only(self, advice: Sequence[Advice]) -> "Line":
        share = len(advice) / len(self.advice)
        savings = self.savings
        if savings is not None and savings.mean():
            savings = savings * (sum(each.saving for each in advice) / savings.mean())
        return replace(self, advice=advice, savings=savings, nesting_cost=self.nesting_cost * share)


def band_of(savings: np.ndarray) -> tuple[float, float]:
    """Where the saving lies four times in five."""
    low, high = np.quantile(savings, (0.1, 0.9)).tolist()
    return low, high


def kept(cases: Sequence[Case], reason: Finding | str, typical: Case | None = None) -> Line:
    advice = []
    for case in cases:
        (yearly,) = case.yearly((case.task.interval_h or NEVER,))
        advice.append(Advice(case.task, case.task, yearly, yearly))
    return Line("keep", advice, reason, is_priced=typical is not None, case=typical)


def changed(verdict: str, cases: Sequence[Case], new_h: float, reason: Finding, typical: Case | None) -> Line:
    """To add a task, the cases hold it at its new interval."""
    advice, intervals = [], (NEVER if verdict == "add" else cases[0].task.interval_h or NEVER, new_h)
    for case in cases:
        proposed = None if new_h == NEVER else copied(case.task, interval_h=new_h, first_due=None, basis=reason)
        before, after = case.yearly(intervals)
        advice.append(Advice(None if verdict == "add" else case.task, proposed, before, after))
    savings = plausible_savings(cases, *intervals) if typical else None
    return Line(verdict, advice, reason, is_priced=typical is not None, case=typical, savings=savings)


def plausible_savings(cases: Sequence[Case], before_h: float, after_h: float) -> np.ndarray:
    """Like assets share their part's life, so their errors add up and do not even out."""
    alike: dict[object, list[Case]] = defaultdict(list)
    for case in cases:
        assert case.task.guarded
        others = tuple((other.kind, other.interval_h) for other in case.others)
        alike[life_of(case.task.guarded, is_renewed=True), others].append(case)
    savings = np.zeros(1)
    for some in alike.values():
        costs = _mean_case(some).costs((before_h, after_h))
        savings = savings + len(some) * (costs[:, 0] - costs[:, 1])
    return savings


def _mean_case(cases: Sequence[Case]) -> Case:
    """Costs are linear in prices, so cases that differ in nothing else sum as their mean does."""
    guarded = [case.task.guarded for case in cases if case.task.guarded]
    task = replace(cases[0].task, price=fmean(case.job_cost for case in cases), lost_production=0.0)
    return Case(task, cases[0].others).but(
        failure_cost=Estimate(fmean(each.failure_cost.value for each in guarded)),
        renewal_cost=Estimate(fmean(each.renewal_cost.value for each in guarded)),
    )
