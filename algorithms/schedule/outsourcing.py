"""Work needed against the crew's capacity, and what is done in house or bought in."""

from dataclasses import dataclass

import numpy as np

from algorithms.schedule.evaluation import Evaluation
from algorithms.schedule.problem import COUNT_LIMITS, Floats


@dataclass(frozen=True, eq=False)
class Balance:
    """One figure per period, in jobs or in crew hours."""

    limit: str
    need: Floats
    capacity: Floats  # infinite where there is no limit
    bought: Floats
    in_house_cost: Floats
    outsourced_cost: Floats

    @property
    def balance(self) -> Floats:
        return self.capacity - self.need


def work_balance(evaluation: Evaluation) -> tuple[Balance, ...]:
    """A bought-in job costs the mean price of that period's jobs of its kind, plus the extra for outsourcing.

    The jobs' prices are all in the three counts, so crew hours carry only their extra and the fixed load's cost.
    """
    problem, balances = evaluation.problem, []
    for limit in (*COUNT_LIMITS, "max_crew_hours"):
        need, bought = evaluation.figure(limit), evaluation.bought.get(limit, np.zeros(problem.periods))
        outside = bought * problem.outsourcing.by_limit.get(limit, 0.0)
        inside = evaluation.fixed_cost
        if limit in COUNT_LIMITS:
            prices = (evaluation.action_price * (evaluation.plan == COUNT_LIMITS[limit])).sum(0)
            share = bought / np.maximum(need, 1)
            inside, outside = prices * (1 - share), outside + prices * share
        balances.append(Balance(limit, need, problem.limit(limit), bought, inside, outside))
    return tuple(balances)
