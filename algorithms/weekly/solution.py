"""What the solver takes besides the problem, and what it hands back."""

from dataclasses import dataclass

import numpy as np

from algorithms.schedule.solution import Bounded, Standing, Stop
from algorithms.weekly.evaluation import Evaluation
from algorithms.weekly.network import EARLY, OVERLOAD
from algorithms.weekly.problem import Floats, Plan


@dataclass(frozen=True)
class Options:
    time_limit_s: float | None = None
    seed: int = 0
    gap: float | None = None  # stop at this proven gap; None chooses one by the problem's size


@dataclass(frozen=True, eq=False)
class Prices:
    """What the bound rests on."""

    rows: Floats  # of the limits
    shares: Floats  # (periods, sharers): the part of its asset's stop that each pays
    links: Floats  # (periods, tasks): what a longer task's job pays this one for being done with it


@dataclass(frozen=True, eq=False)
class Start:
    """Where to take up the search after an edit. It is only a hint, and is passed over if it no longer fits."""

    plan: Plan
    prices: Prices | None = None


@dataclass(frozen=True, eq=False)
class Solution(Bounded):
    """No plan that is charged no more for broken rules and moves has a `total` below `lower_bound` + `carry_over`."""

    evaluation: Evaluation
    bound: float  # on the objective: cost, carry-over and penalty
    floor: float  # on cost and carry-over alone, whatever rules a plan breaks
    prices: Prices
    stop: Stop = Stop.FINISHED
    history: tuple[Standing, ...] = ()
    lenient_bound: float = -np.inf  # on cost and carry-over, of the plans that are charged no more

    @property
    def plan(self) -> Plan:
        return self.evaluation.jobs

    @property
    def cost(self) -> float:
        return self.evaluation.cost

    @property
    def carry_over(self) -> float:
        return self.evaluation.carry_over

    @property
    def lower_bound(self) -> float:
        return min(
            max(self.bound - self.evaluation.penalty, self.floor, self.lenient_bound) - self.carry_over, self.cost
        )

    @property
    def hour_prices(self) -> Floats:
        """(trades, periods): the saving from one more hour. Infinite where it would keep a rule from being broken."""
        limits = self.evaluation.limits
        return self._money[limits.crew].reshape(-1, limits.periods)

    @property
    def shutdown_prices(self) -> dict[tuple[int, int], float]:
        """The same by shutdown and trade."""
        return {key: float(self._money[row]) for key, row in self.evaluation.limits.shutdown_rows.items()}

    @property
    def budget_price(self) -> float:
        return float(self._money[self.evaluation.limits.budget])

    @property
    def start(self) -> Start:
        return Start(self.plan, self.prices)

    @property
    def _money(self) -> Floats:
        limits, rows = self.evaluation.limits, self.prices.rows
        return np.where(rows > 1.01 * EARLY * limits.overload / OVERLOAD, np.inf, rows)
