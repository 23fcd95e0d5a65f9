"""A task with all that is known of it filled in, as the audit and the plan take it."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from functools import cached_property
from typing import TypeVar

from algorithms.life.weibull import Weibull
from algorithms.programme.belief import Belief
from domain.core.estimates import Estimate
from domain.life.parts import PartLife
from domain.text.translation import Finding

T = TypeVar("T")


def copied(item: T, **changes: object) -> T:
    """As `replace`, but ten times as quick. What the item has worked out stays, so the changes must not bear on it."""
    copy = object.__new__(type(item))
    vars(copy).update(vars(item), **changes)
    return copy


class Source(StrEnum):
    LISTED = "listed"  # a row of the tasks table
    FOUND = "found"  # a job that recurs in the logbook
    PROPOSED = "proposed"  # by the audit, and not accepted yet


@dataclass(frozen=True)
class Stakes:
    """What the gap between two jobs costs. Each kind of task has the figures that its formula needs."""

    scale_h: float  # calendar hours; for a check or a test, the mean time between faults
    failure_cost: float  # lost production included
    shape: float = 1.0
    renewal_cost: float = 0.0  # of the planned repair that follows a check's finding
    pf_interval_h: float = 0.0
    detection_probability: float = 0.0
    demand_h: float = 0.0
    failure_h: float = 0.0  # the downtime of one failure
    renewal_h: float = 0.0  # and of one planned repair
    positions: int = 1  # how many such parts one job covers, each failing by itself


@dataclass(frozen=True, kw_only=True)
class Guarded:
    """A part, a failure mode or a whole asset, on one asset, as the tasks that guard it are judged."""

    key: Hashable  # the same on like assets
    law: Weibull | None  # None where nothing is known of its life
    belief: Belief | None = None  # of the like assets' pooled life; None where the law is taken as certain
    pace: float = 1.0  # this asset's scale over the pooled one, as its usage differs
    wears: bool = False
    is_patched: bool = False  # a failure leaves its age as it was
    shape_is_known: bool = False  # entered, or fitted to real lives
    age_h: float | None = None
    positions: int = 1
    life: PartLife | None = field(default=None, compare=False)
    failure_cost: Estimate
    failure_h: Estimate
    renewal_cost: Estimate  # of one planned renewal or repair, its stop included
    renewal_h: Estimate
    lacks_lost_production: bool = False  # the failure cost is the invoice alone
    pf_interval_h: float | None = None
    detection: Estimate
    demand_h: float | None = None
    # A failure's cost and hours, and a planned renewal's. One that is guessed counts for nothing.
    known_prices: list[float] = field(init=False, compare=False)

    def __post_init__(self) -> None:
        estimates = (self.failure_cost, self.failure_h, self.renewal_cost, self.renewal_h)
        object.__setattr__(self, "known_prices", [0.0 if each.is_guess else each.value for each in estimates])


@dataclass(frozen=True, kw_only=True)
class Task:
    id: str
    asset: str | None
    text: str
    kind: str  # renew, check, test or service
    source: Source = Source.LISTED
    row: int | None = None  # in the tasks table
    component: str | None = None
    position: str | None = None
    mode_id: str | None = None
    trade: str | None = None
    interval_h: float | None = None  # calendar hours, usage converted; None is free up to `max_interval_h`
    interval_usage: float | None = None
    usage_unit: str | None = None
    max_interval_h: float | None = None
    tolerance_h: float | None = None  # None is the plan's default
    fixed_dates: bool = False
    first_due: date | None = None
    last_done: date | None = None
    since_h: float | None = None  # at the plan's start; for a renewal, the part's age. None if it is not known
    duration_h: float = 0.0
    price: float = 0.0  # parts and labour
    lost_production: float = 0.0  # in its hours of stop. The asset's `stop_cost` is shared, so it is not in here
    needs_stop: bool = False
    shutdown_only: bool = False
    statutory: bool = False
    guards_harm: bool = False
    governs_renewal: bool = False  # it renews the whole asset, which the optimiser then leaves alone
    includes: str | None = None  # the id of a shorter task that this one replaces on its day
    steps: str | None = None
    spares: str | None = None
    stakes: Stakes | None = None  # None where a gap costs nothing that is known. It never holds a guessed price
    guessed: frozenset[str] = frozenset()  # the fields, here or in `stakes`, that are assumed
    log_rows: tuple[int, ...] = ()  # its jobs in the logbook, oldest first
    basis: Finding | str = ""  # where the task and its interval came from
    set_by: str | None = None  # the analysis that proposes its changes, if that is not the audit
    job: Hashable = None  # what is done, whatever the spelling and the asset
    guarded: Guarded | None = None

    @property
    def cost(self) -> float:
        """Of one job."""
        return self.price + self.lost_production

    @property
    def is_protected(self) -> bool:
        """Such a task is never stretched or dropped."""
        return self.statutory or self.guards_harm

    @cached_property
    def has_effect(self) -> bool:
        """Whether enough is known to say how many failures it prevents."""
        if (guarded := self.guarded) is None or guarded.law is None:
            return False
        needed = {"renew": guarded.shape_is_known, "check": guarded.pf_interval_h, "test": guarded.demand_h}
        return bool(needed.get(self.kind))

    @cached_property
    def can_be_judged(self) -> bool:
        """Whether it can be weighed against those failures with no guessed price on either side."""
        if self.guarded is None or not self.has_effect or self.guarded.failure_cost.is_guess:
            return False
        return "price" not in self.guessed and not (self.kind == "check" and self.guarded.renewal_cost.is_guess)

    @cached_property
    def slot(self) -> Hashable:
        """The same for all the tasks that guard one part on one asset."""
        return (self.asset, self.guarded.key if self.guarded else self.id, self.position)


@dataclass(frozen=True)
class Programme:
    tasks: tuple[Task, ...] = ()
    # By trade (None where the logbook names none): hours a week of last year's preventive work that no task explains.
    held_back_h: Mapping[str | None, float] = field(default_factory=dict)
    explained_share: float | None = None  # of last year's preventive jobs; None where there were none
