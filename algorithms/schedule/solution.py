"""What the solvers take besides the problem, and what they hand back."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum

from algorithms.schedule.evaluation import Evaluation
from algorithms.schedule.objectives import OBJECTIVES, mean_strain, unstrain
from algorithms.schedule.problem import Floats, Integers, Plan, Problem

CLOSED_GAP = 1e-7  # what rounding leaves of a gap that is closed


@dataclass(frozen=True)
class Options:
    time_limit_s: float | None = None
    seed: int = 0
    gap: float | None = None  # stop at this proven gap; None chooses one by the problem's size
    population: int = 60  # this and the rest are for the genetic solvers
    crossover: float = 0.9
    mutation: float = 0.4
    generations: int | None = None  # None chooses by the problem's size


class Stop(Enum):
    FINISHED = "finished"
    TIME_LIMIT = "time limit"
    CANCELLED = "cancelled"


def relative_gap(cost: float, bound: float) -> float:
    """How far the cost may lie above the best possible, as a share of the bound (of the cost, if the bound is 0)."""
    return 0.0 if cost <= bound else (cost - bound) / (bound if bound > 0 else abs(cost) or 1.0)


class Bounded(ABC):
    """A plan's cost, and what is proven about the least that it could be."""

    @property
    @abstractmethod
    def cost(self) -> float: ...

    @property
    @abstractmethod
    def carry_over(self) -> float: ...

    @property
    @abstractmethod
    def lower_bound(self) -> float:
        """The bound less this plan's carry-over, to be set beside its cost."""

    @property
    def total(self) -> float:
        """What the bound is on."""
        return self.cost + self.carry_over

    @property
    def gap(self) -> float:
        return relative_gap(self.total, self.lower_bound + self.carry_over)

    @property
    def optimal(self) -> bool:
        return self.gap <= CLOSED_GAP


@dataclass(frozen=True)
class Standing:
    """Where a search stands: the `partial` of a progress update, and a point of the convergence plot."""

    step: int  # the generation, for the genetic solvers
    seconds: float
    cost: float | None  # of the best plan within the limits so far
    lower_bound: float | None
    mean_cost: float | None = None  # of the population


@dataclass(frozen=True, eq=False)
class Proof:
    """What a bound rests on: a price for each row of the problem's model, and each asset's best plan at them."""

    problem: Problem
    duals: Floats
    values: Floats  # no plan of the asset pays less
    plans: Plan


@dataclass(frozen=True, eq=False)
class Start:
    """Where to take up the search after an edit. It is only a hint: any part may be missing or out of date."""

    plan: Plan | None = None
    prices: Mapping[str, Floats] = field(default_factory=dict)
    candidates: tuple[Integers, Plan] | None = None  # other good plans of single assets, and whose they are
    proof: Proof | None = None


@dataclass(frozen=True, eq=False)
class Solution(Bounded):
    """A plan within all limits. No plan within them has a cost plus carry-over below `bound`."""

    evaluation: Evaluation
    bound: float
    stop: Stop = Stop.FINISHED
    # By limit and period: the saving from one more job, crew hour, risk point or unit of budget;
    # for reliability, from one more expected failure; for availability, from one more hour lost.
    prices: Mapping[str, Floats] = field(default_factory=dict)
    history: tuple[Standing, ...] = ()
    candidates: tuple[Integers, Plan] | None = None
    proof: Proof | None = None

    @property
    def plan(self) -> Plan:
        return self.evaluation.plan

    @property
    def cost(self) -> float:
        return self.evaluation.cost

    @property
    def carry_over(self) -> float:
        return self.evaluation.carry_over

    @property
    def lower_bound(self) -> float:
        return self.bound - self.carry_over

    @property
    def total(self) -> float:
        return self.evaluation.total

    @property
    def start(self) -> Start:
        return Start(self.plan, self.prices, self.candidates, self.proof)


@dataclass(frozen=True, eq=False)
class Front:
    """Plans within the limits, cheapest first, of which none is as good as another in every objective."""

    objectives: tuple[str, ...]  # "cost", then some of OBJECTIVES
    plans: tuple[Evaluation, ...]
    cheapest: Solution

    def figures(self, objective: str) -> list[float]:
        """Each plan's cost, or its mean reliability (geometric), availability or risk in a period."""
        if objective == "cost":
            return [plan.cost for plan in self.plans]
        return [unstrain(OBJECTIVES[objective], float(mean_strain(plan, objective))) for plan in self.plans]


@dataclass(frozen=True)
class Shortfall:
    """A limit that stands in the way. A plan was found with it eased to `nearest` in these periods."""

    limit: str
    periods: tuple[int, ...]  # empty for the budget
    asked: float  # the strictest value in those periods
    nearest: float
    assets: tuple[int, ...] = ()  # for max_asset_risk


class NoPlan(Exception):
    """No plan within the limits was found. Only `proven` says that none exists."""

    def __init__(
        self, proven: bool, stop: Stop = Stop.FINISHED, shortfalls: tuple[Shortfall, ...] = (), together: bool = False
    ) -> None:
        super().__init__("no plan meets the limits" if proven else "no plan within the limits was found")
        self.proven = proven
        self.stop = stop
        self.shortfalls = shortfalls
        self.together = together  # all the shortfalls must be eased; otherwise any one is enough
