"""What a plan costs, how the plant performs under it, and which limits it breaks."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from algorithms.schedule.problem import (
    COUNT_LIMITS,
    FREE,
    INSPECT,
    LIMIT_NAMES,
    NONE,
    Flags,
    Floats,
    Plan,
    Problem,
)

TOLERANCE = 1e-9  # relative; forgives rounding in sums and nothing more


@dataclass(frozen=True)
class Breach:
    """`limit` is a field of Limits, or a rule: closed, pins, inspect_every, renew_every_h or not_allowed."""

    limit: str
    periods: tuple[int, ...]  # empty for the budget
    asked: float | None = None  # the limit and the plan's figure in the worst period; None for a rule
    reached: float | None = None
    assets: tuple[int, ...] = ()  # for a rule, and for max_asset_risk


def start_ages(problem: Problem, plans: Plan, who: Any = slice(None)) -> Floats:
    """Each cell's age when its period starts. `who` names the asset of each row."""
    left = np.moveaxis(by_action(problem.assets.age_left, plans, who), -1, 0)
    ages = np.empty(left.shape)
    ages[0] = problem.assets.age_h[who]
    for period in range(1, problem.periods):
        ages[period] = (ages[period - 1] + problem.period_hours) * left[period - 1]
    return np.moveaxis(ages, 0, -1)


def expected_failures(problem: Problem, plans: Plan, who: Any = slice(None)) -> Floats:
    return problem.assets.failures(start_ages(problem, plans, who), problem.period_hours, (who, None))


def carry_over(problem: Problem, plans: Plan, ages: Floats, who: Any = slice(None)) -> Floats:
    """For each row of `plans`, whose periods start at `ages`: what the age that it leaves costs after the plan."""
    if problem.age_value is None:
        return np.zeros(plans.shape[:-1])
    left = by_action(problem.assets.age_left, plans[..., -1:], who)[..., 0]
    return problem.age_value.at((ages[..., -1] + problem.period_hours) * left, who)


def surcharges(problem: Problem, plans: Plan, who: Any = slice(None)) -> Floats | float:
    """For each cell."""
    if problem.surcharge is None:
        return 0.0
    assets = problem.assets
    hours = by_action(assets.crew_size[:, None] * assets.action_hours, plans, who)
    prices = by_action(assets.action_price, plans, who)
    return hours * problem.surcharge.crew_hour[who] + prices * problem.surcharge.price_share


def spared_downtime_cost(problem: Problem, plans: Plan, who: Any = slice(None)) -> Floats | float:
    """For each cell: the lost production that a shutdown spares its job."""
    if problem.shut is None:
        return 0.0
    assets = problem.assets
    return by_action(assets.downtime_cost_h[:, None] * assets.action_hours, plans, who) * problem.shut[who]


def by_action(table: Floats, plans: Plan, who: Any = slice(None)) -> Floats:
    """Look each cell's action up in its asset's row of an (assets, actions) table."""
    return table.ravel().take(plans + table.shape[1] * np.arange(len(table))[who, None])


def probability(failures: Floats) -> Floats:
    """The chance of at least one failure."""
    return -np.expm1(-failures)


def system_hazard(problem: Problem, failures: Floats) -> Floats:
    """Minus the logarithm of each period's reliability, which stays readable where reliability underflows."""
    if problem.structure is None:
        return failures.sum(-2)
    series = list(problem.structure.series)
    chances = np.moveaxis(probability(failures), -2, 0)
    chances[series] = 0
    return failures[..., series, :].sum(-2) - np.log(np.clip(problem.structure.reliability(chances), 1e-300, 1))


@dataclass(frozen=True, eq=False)
class Evaluation:
    """Figures are worked out on first use. A stack of plans gives a stack of figures, but no `breaches`."""

    problem: Problem
    plan: Plan
    age_h: Floats  # (assets, periods), at the start of the period
    failures: Floats  # (assets, periods)

    @cached_property
    def failure_cost(self) -> Floats:
        """(assets, periods), as are the five below."""
        return self.problem.assets.failure_cost[:, None] * self.failures

    @cached_property
    def action_price(self) -> Floats:
        return by_action(self.problem.assets.action_price, self.plan)

    @cached_property
    def action_hours(self) -> Floats:
        return by_action(self.problem.assets.action_hours, self.plan)

    @cached_property
    def downtime_cost(self) -> Floats:
        usual = self.problem.assets.downtime_cost_h[:, None] * self.action_hours
        return usual - spared_downtime_cost(self.problem, self.plan)

    @cached_property
    def cell_cost(self) -> Floats:
        return self.failure_cost + self.action_price + self.downtime_cost

    @cached_property
    def asset_risk(self) -> Floats:
        return self.problem.assets.risk_weight[:, None] * probability(self.failures)

    @cached_property
    def hazard(self) -> Floats:
        """(periods,), as are those below."""
        return system_hazard(self.problem, self.failures)

    @property
    def reliability(self) -> Floats:
        return np.exp(-self.hazard)

    @cached_property
    def planned_downtime_h(self) -> Floats:
        return self.problem.stops_plant @ self.action_hours + self.problem.per_period(
            self.problem.fixed_load.downtime_h
        )

    @cached_property
    def failure_downtime_h(self) -> Floats:
        return (self.problem.stops_plant * self.problem.assets.failure_h) @ self.failures

    @property
    def availability(self) -> Floats:
        """Below 0 where the assets' failures add up to more hours than the period has."""
        hours = self.problem.period_hours
        return (hours - self.failure_downtime_h) / (hours + self.planned_downtime_h)

    @cached_property
    def job_crew_hours(self) -> Floats:
        return self.problem.assets.crew_size @ self.action_hours

    @property
    def crew_hours(self) -> Floats:
        return self.job_crew_hours + self.problem.per_period(self.problem.fixed_load.crew_hours)

    @property
    def risk(self) -> Floats:
        return self.asset_risk.sum(-2)

    def count(self, action: int) -> Floats:
        return (self.plan == action).sum(-2)

    @cached_property
    def bought(self) -> Mapping[str, Floats]:
        """Jobs or hours bought in, for each limit that has an outsourcing price."""
        names = self.problem.outsourcing.by_limit
        return {name: np.maximum(0, self.figure(name) - self.problem.limit(name)) for name in names}

    @cached_property
    def outsourcing_cost(self) -> Floats:
        extras = (price * self.bought[name] for name, price in self.problem.outsourcing.by_limit.items())
        return sum(extras, np.zeros(self.failures[..., 0, :].shape))

    @property
    def fixed_cost(self) -> Floats:
        return self.problem.per_period(self.problem.fixed_load.cost)

    @cached_property
    def spend(self) -> Floats:
        """What counts against the budget."""
        return self.action_price.sum(-2) + self.fixed_cost + self.outsourcing_cost

    @cached_property
    def period_cost(self) -> Floats:
        return self.cell_cost.sum(-2) + self.fixed_cost + self.outsourcing_cost

    @property
    def cost(self) -> float:
        """What falls within the plan."""
        return float(self.period_cost.sum())

    @cached_property
    def asset_carry_over(self) -> Floats:
        return carry_over(self.problem, self.plan, self.age_h)

    @property
    def carry_over(self) -> float:
        return float(self.asset_carry_over.sum())

    @cached_property
    def total(self) -> float:
        """What the solvers minimise."""
        return self.cost + self.carry_over + float(np.sum(surcharges(self.problem, self.plan)))

    def figure(self, limit: str) -> Floats:
        """The figure that a limit bounds."""
        if limit in COUNT_LIMITS:
            return self.count(COUNT_LIMITS[limit])
        if limit == "max_asset_risk":
            return self.asset_risk.max(-2)
        if limit == "budget":
            return self.spend.sum(-1, keepdims=True)
        return getattr(self, limit[len("max_") :])

    def excess(self, limit: str) -> Floats:
        """How far each period is beyond a limit, as a share of what it leaves room for; 0 where it holds."""
        asked = self.problem.limit(limit)
        if limit == "min_reliability":
            used, room = self.hazard, hazard_room(asked)
        elif limit == "min_availability":
            used, room = 1 - self.availability, np.where(asked > 0, 1 - asked, np.inf)
        else:
            used, room = self.figure(limit), asked
        over = (used - room) / np.where(np.isfinite(room) & (room > 0), np.maximum(room, 1e-6), 1)
        return np.where((over > TOLERANCE) & (limit not in self.bought), over, 0)

    @cached_property
    def violation(self) -> Floats:
        """All excesses summed: 0 for a plan within the limits."""
        excesses = (self.excess(name).sum(-1) for name in LIMIT_NAMES if self.problem.has_limit(name))
        return sum(excesses, np.zeros(self.plan.shape[:-2]))

    @cached_property
    def breaches(self) -> tuple[Breach, ...]:
        found = [self._breach(name) for name in LIMIT_NAMES if self.problem.has_limit(name) and self.excess(name).any()]
        for rule, cells in _broken_rules(self.problem, self.plan).items():
            if cells.any():
                found.append(Breach(rule, _where(cells.any(0)), assets=_where(cells.any(1))))
        return tuple(found)

    @property
    def feasible(self) -> bool:
        return not self.breaches

    def _breach(self, name: str) -> Breach:
        excess, asked = self.excess(name), self.problem.limit(name)
        worst = excess.argmax()
        assets = _where((self.asset_risk > asked * (1 + TOLERANCE)).any(1)) if name == "max_asset_risk" else ()
        periods = () if name == "budget" else _where(excess > 0)
        return Breach(name, periods, float(asked[worst]), float(self.figure(name)[worst]), assets)


def evaluate(problem: Problem, plan: Plan) -> Evaluation:
    plan = np.asarray(plan, np.int8)
    if plan.shape[-2:] != problem.size:
        raise ValueError(f"the plan is {plan.shape}, and the problem {problem.size}")
    ages = start_ages(problem, plan)
    return Evaluation(problem, plan, ages, problem.assets.failures(ages, problem.period_hours, (slice(None), None)))


def hazard_room(min_reliability: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return -np.log(np.maximum(min_reliability, 0))


def _where(flags: Any) -> tuple[int, ...]:
    return tuple(np.flatnonzero(flags).tolist())


def _broken_rules(problem: Problem, plan: Plan) -> dict[str, Flags]:
    wrong = ~np.take_along_axis(problem.allowed, plan[:, :, None], 2)[:, :, 0]
    pinned = np.zeros(problem.size, bool)
    for cell in problem.pins:
        pinned[cell] = True
    unpinned = wrong & ~pinned
    # An inspection that is not due costs money, and breaks nothing.
    in_open = unpinned & problem.is_open & ~((plan == INSPECT) & (problem.default_plan == NONE))
    skipped = (plan == NONE) & (problem.default_plan == INSPECT)
    return {
        "pins": wrong & pinned,
        "closed": unpinned & ~problem.is_open,
        "inspect_every": in_open & skipped,
        "renew_every_h": in_open & ~skipped & (problem.forced != FREE),
        "not_allowed": in_open & ~skipped & (problem.forced == FREE),
    }
