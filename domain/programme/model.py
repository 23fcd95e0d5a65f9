"""A task with all that is known of it filled in, as the audit and the plan take it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

from domain.core.settings import HOURS_IN

YEAR_H, WEEK_H = HOURS_IN["years"], HOURS_IN["weeks"]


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

    @property
    def cost(self) -> float:
        """Of one job."""
        return self.price + self.lost_production


@dataclass(frozen=True)
class Programme:
    tasks: tuple[Task, ...] = ()
    # By trade (None where the logbook names none): hours a week of last year's preventive work that no task explains.
    held_back_h: Mapping[str | None, float] = field(default_factory=dict)
    explained_share: float | None = None  # of last year's preventive jobs; None where there were none
