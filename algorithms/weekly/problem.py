"""What is to be planned. Tasks, assets, trades and periods count from 0, and a job falls at the end of its period.

A plan is a (tasks, periods) array of flags.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from algorithms.weekly.gap_costs import Failures, PerTask

Floats = NDArray[np.floating]
Integers = NDArray[np.integer]
Flags = NDArray[np.bool_]
Plan = Flags

WEEK_H = 168.0
NO_TASK = -1

_WHOLE = ("asset", "trade", "included_in")
_YES_OR_NO = ("needs_stop", "statutory", "fixed_dates", "shutdown_only")
_MAY_BE_NAN = ("tolerance_h", "due_in_h")


@dataclass(frozen=True, eq=False)
class Tasks:
    """Each field after the first becomes an array with one value per task."""

    failures: Failures
    asset: PerTask = 0
    trade: PerTask = 0
    hours: PerTask = 0.0  # of its trade
    price: PerTask = 0.0  # counts against the budget
    downtime_cost: PerTask = 0.0  # one job's lost production; none is lost in a shutdown
    needs_stop: PerTask = False
    since_h: PerTask = 0.0  # from its last job to the plan's start
    interval_h: PerTask = 0.0  # agreed; 0 leaves the task free
    tolerance_h: PerTask = np.nan  # NaN: a tenth of the interval or one week, whichever is more
    max_interval_h: PerTask = 0.0  # 0: none
    due_in_h: PerTask = np.nan  # from the plan's start to the first agreed date; NaN: interval_h - since_h
    statutory: PerTask = False  # moves only earlier, and overloads the crew sooner than be put off
    fixed_dates: PerTask = False  # else the interval counts from the last job
    shutdown_only: PerTask = False
    included_in: PerTask = NO_TASK  # the next longer task, whose job replaces this one's
    importance: PerTask = 1.0  # from 1 to 3; multiplies the reluctance to put it off

    def __post_init__(self) -> None:
        for name in (column.name for column in fields(self)[1:]):
            kind = int if name in _WHOLE else bool if name in _YES_OR_NO else float
            values: np.ndarray = np.broadcast_to(np.asarray(getattr(self, name), kind), len(self)).copy()
            known = values[~np.isnan(values)] if name in _MAY_BE_NAN else values
            if not np.isfinite(known).all() or (name not in ("due_in_h", "included_in") and (known < 0).any()):
                raise ValueError(f"{name} must be a number of at least 0 for every task")
            object.__setattr__(self, name, values)
        if self.depth.max(initial=0) >= max(len(self), 1):
            raise ValueError("tasks include one another in a circle")

    def __len__(self) -> int:
        return len(self.failures)

    @cached_property
    def depth(self) -> Integers:
        """How many longer tasks include each."""
        depth, above = np.zeros(len(self), int), self.included_in
        while (above != NO_TASK).any() and depth.max() < len(self):
            depth += above != NO_TASK
            above = np.where(above != NO_TASK, self.included_in[above], NO_TASK)
        return depth

    def with_included(self, plan: Plan) -> Plan:
        """The plan, with each task also marked wherever a longer one includes it."""
        done = np.array(plan, bool)
        for depth in range(1, self.depth.max(initial=0) + 1):
            inner = self.depth == depth
            done[inner] |= done[self.included_in[inner]]
        return done

    def covered(self, done: Plan) -> Flags:
        """Where a longer task's job stands in for each task."""
        return done[self.included_in] & (self.included_in != NO_TASK)[:, None]


@dataclass(frozen=True, eq=False)
class Crew:
    """All but the first field broadcast to (trades, periods)."""

    hours: Any  # (trades, periods), after leave and what is held back; infinite for no limit
    fixed_hours: Any = 0.0  # of those, taken by rounds and other work that is not planned here
    contractor_hours: Any = 0.0  # the most that can be bought in; may be infinite
    contractor_price: Any = 0.0  # what one such hour adds to the cost

    def __post_init__(self) -> None:
        size = np.shape(self.hours)
        for column in fields(self):
            values = np.broadcast_to(np.asarray(getattr(self, column.name), float), size).copy()
            if values.ndim != 2 or not (values >= 0).all():
                raise ValueError(f"{column.name} must be at least 0 for every trade and period")
            object.__setattr__(self, column.name, values)


@dataclass(frozen=True)
class Shutdown:
    """These assets stand still in these periods, so their stops cost nothing, even in a closed period."""

    assets: tuple[int, ...]
    periods: tuple[int, ...]
    # By trade, for the whole shutdown. Its jobs use these hours; those of other trades use their usual hours.
    hours: Mapping[int, float] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class LastPlan:
    jobs: Plan  # in this problem's tasks and periods
    frozen: int = 0  # in this many first periods its jobs stay, and one is added only to keep a task from being late
    move_cost: PerTask = 0.0  # what moving or dropping one of its later jobs must gain
    known: PerTask = True  # a task that is new since then is not frozen


@dataclass(frozen=True, eq=False)
class Problem:
    tasks: Tasks
    crew: Crew
    stop_cost: Any  # by asset: paid once in each period in which any of its jobs needs a stop
    period_hours: float = WEEK_H
    shutdowns: tuple[Shutdown, ...] = ()
    backups: tuple[tuple[int, ...], ...] = ()  # groups of assets, of which one at most is stopped in a period
    closed: frozenset[int] = frozenset()  # periods without work
    pins: Mapping[tuple[int, int], bool] = field(default_factory=dict)  # (task, period): a job, or none; beats any rule
    last_plan: LastPlan | None = None
    budget: float | None = None  # for the whole plan: prices of jobs, contractors and the fixed cost
    fixed_cost: Any = 0.0  # of the fixed load, in each period
    carry_over: bool = True
    overhauled: Any = False  # (assets, periods): stopped for other work, so that its backups must run

    def __post_init__(self) -> None:
        object.__setattr__(self, "stop_cost", np.asarray(self.stop_cost, float))
        object.__setattr__(self, "fixed_cost", np.broadcast_to(np.asarray(self.fixed_cost, float), self.periods))
        size = len(self.stop_cost), self.periods
        object.__setattr__(self, "overhauled", np.broadcast_to(np.asarray(self.overhauled, bool), size))
        if self.periods < 1 or not self.period_hours > 0:
            raise ValueError("a plan needs a period of some length")
        if (self.tasks.asset >= len(self.stop_cost)).any() or (self.tasks.trade >= len(self.crew.hours)).any():
            raise ValueError("every task needs an asset with a stop cost, and a trade with hours")
        if not (np.isfinite(self.stop_cost) & (self.stop_cost >= 0)).all():
            raise ValueError("stop_cost must be a number of at least 0 for every asset")
        for task, period in self.pins:
            if not (0 <= task < len(self.tasks) and 0 <= period < self.periods):
                raise ValueError(f"the pin at task {task}, period {period} is outside the plan")

    @property
    def periods(self) -> int:
        return self.crew.hours.shape[1]

    @property
    def size(self) -> tuple[int, int]:
        return len(self.tasks), self.periods

    def pinned(self, pins: Mapping[tuple[int, int], bool]) -> "Problem":
        return replace(self, pins={**self.pins, **pins})

    @cached_property
    def shut(self) -> Flags:
        """(assets, periods): in a shutdown."""
        shut = np.zeros((len(self.stop_cost), self.periods), bool)
        for shutdown in self.shutdowns:
            shut[np.ix_(shutdown.assets, shutdown.periods)] = True
        return shut
