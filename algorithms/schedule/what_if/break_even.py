"""The highest price at which one more repair or replacement would pay for itself."""

from dataclasses import dataclass

import numpy as np

from algorithms.schedule.evaluation import by_action, evaluate, spared_downtime_cost
from algorithms.schedule.problem import FREE, INSPECT, NONE, REPAIR, REPLACE, Floats, Integers, Plan, Problem


@dataclass(frozen=True, eq=False)
class BreakEven:
    """For each asset, the price and the period in which the job does most. A price of 0: it never pays."""

    repair_price: Floats
    repair_period: Integers
    replace_price: Floats
    replace_period: Integers


def break_even(problem: Problem, plan: Plan) -> BreakEven:
    """The rest of the plan stays as it is, and the limits are not asked."""
    assets, hours, base = problem.assets, problem.period_hours, evaluate(problem, plan)
    left, replaced_cost = by_action(assets.age_left, base.plan), base.action_price + base.downtime_cost
    vacant = (problem.forced == FREE) & np.isin(base.plan, (INSPECT, NONE))
    results: list[np.ndarray] = []
    for action in (REPAIR, REPLACE):
        # Column t follows the asset's age as it would be after the job in period t.
        ages, saved = (base.age_h + hours) * assets.age_left[:, action, None], np.zeros(problem.size)
        for period in range(1, problem.periods):
            failures = assets.failures(ages[:, :period], hours, (slice(None), None))
            saved[:, :period] += base.failures[:, period, None] - failures
            ages[:, :period] = (ages[:, :period] + hours) * left[:, period, None]
        saved[np.abs(saved) < 1e-9 * base.failures.sum(1, keepdims=True)] = 0
        worth = assets.failure_cost[:, None] * saved
        if problem.age_value:
            worth += base.asset_carry_over[:, None] - problem.age_value.at(ages, (slice(None), None))
        stop_cost = (assets.downtime_cost_h * assets.action_hours[:, action])[:, None]
        price = worth + replaced_cost - stop_cost + spared_downtime_cost(problem, np.full(problem.size, action))
        price = np.where(vacant & ((saved > 0) | (worth > 0)), np.maximum(price, 0), 0)
        results += [price.max(1), price.argmax(1)]
    return BreakEven(*results)
