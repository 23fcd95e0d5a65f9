"""What is to be planned. Assets and periods count from 0, and a plan is an (assets, periods) array of actions."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from enum import IntEnum
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from algorithms.schedule.carry_over import CarryOver
from algorithms.system.structure import Structure

Floats = NDArray[np.floating]
Integers = NDArray[np.integer]
Flags = NDArray[np.bool_]
Plan = NDArray[np.int8]
PerAsset = Any  # one value for all assets, or one for each
PerPeriod = Any  # one number for all periods, or one for each; None or NaN where there is none


class Action(IntEnum):
    INSPECT = 0
    REPAIR = 1
    REPLACE = 2
    NONE = 3


# Plain numbers, which numpy handles faster and without widening a plan's type.
INSPECT, REPAIR, REPLACE, NONE = (int(action) for action in Action)
FREE = -1  # a cell that is not pinned

# Beyond this cumulative hazard the figures mean nothing, and sums of them would overflow.
_LARGEST_HAZARD = 1e30

_carry_over = lru_cache(maxsize=4)(CarryOver)  # problems that differ in limits or pins share one


@dataclass(frozen=True, eq=False)
class Assets:
    """Each field becomes an array with one finite value per asset."""

    shape: PerAsset
    scale_h: PerAsset  # may be infinite: it never fails
    age_h: PerAsset = 0.0
    repair_factor: PerAsset = 0.5
    failure_cost: PerAsset = 0.0
    inspect_cost: PerAsset = 0.0
    repair_cost: PerAsset = 0.0
    replace_cost: PerAsset = 0.0
    downtime_cost_h: PerAsset = 0.0
    failure_h: PerAsset = 0.0
    inspect_h: PerAsset = 0.0
    repair_h: PerAsset = 0.0
    replace_h: PerAsset = 0.0
    crew_size: PerAsset = 1.0  # a job's crew hours are its hours times this
    risk_weight: PerAsset = 1.0  # severity x detection
    may_repair: PerAsset = True
    may_replace: PerAsset = True
    inspect_every: PerAsset = 1  # due in periods n, 2n, ... counted from 1; 0 is never
    renew_every_h: PerAsset = 0.0  # above 0, the asset is renewed on this interval and not optimised
    renew_with: PerAsset = REPLACE

    def __post_init__(self) -> None:
        count = np.size(self.shape)
        kinds = {"may_repair": bool, "may_replace": bool, "inspect_every": int, "renew_with": int}
        for name in (column.name for column in fields(self)):
            values: np.ndarray = np.broadcast_to(np.asarray(getattr(self, name), kinds.get(name, float)), count).copy()
            if not (values >= 0).all() or (name != "scale_h" and np.isinf(values).any()):
                raise ValueError(f"{name} must be a number of at least 0 for every asset")
            object.__setattr__(self, name, values)
        if not (self.shape.all() and self.scale_h.all()) or (self.repair_factor > 1).any():
            raise ValueError("shape and scale_h must be above 0, and repair_factor at most 1")

    def __len__(self) -> int:
        return len(self.shape)

    def take(self, chosen: Integers | slice) -> "Assets":
        return Assets(**{column.name: getattr(self, column.name)[chosen] for column in fields(self)})

    @cached_property
    def action_price(self) -> Floats:
        """(assets, actions), as are the tables below."""
        return np.stack([self.inspect_cost, self.repair_cost, self.replace_cost, np.zeros(len(self))], 1)

    @cached_property
    def action_hours(self) -> Floats:
        return np.stack([self.inspect_h, self.repair_h, self.replace_h, np.zeros(len(self))], 1)

    @cached_property
    def action_cost(self) -> Floats:
        return self.action_price + self.downtime_cost_h[:, None] * self.action_hours

    @cached_property
    def age_left(self) -> Floats:
        ones = np.ones(len(self))
        return np.stack([ones, self.repair_factor, 0 * ones, ones], 1)

    def failures(self, age_h: Floats, hours: float | Floats, who: Any = slice(None)) -> Floats:
        """Expected failures over `hours` from each age. `who` indexes the assets so that they line up with the ages."""
        shape, scale = self.shape[who], self.scale_h[who]
        with np.errstate(over="ignore"):
            end, start = ((age_h + hours) / scale) ** shape, (age_h / scale) ** shape
        if end.size and end.max() > _LARGEST_HAZARD:
            return np.where(end > _LARGEST_HAZARD, _LARGEST_HAZARD, end - np.minimum(start, _LARGEST_HAZARD))
        return end - start


@dataclass(frozen=True, eq=False)
class Limits:
    max_inspections: PerPeriod = None
    max_repairs: PerPeriod = None
    max_replacements: PerPeriod = None
    max_crew_hours: PerPeriod = None  # planned work, the fixed load included
    min_reliability: PerPeriod = None
    min_availability: PerPeriod = None
    max_risk: PerPeriod = None  # summed over the assets
    max_asset_risk: PerPeriod = None  # of any one asset
    budget: float | None = None  # for the whole plan: prices of jobs, the fixed load's cost and outsourcing


LIMIT_NAMES = tuple(column.name for column in fields(Limits))
COUNT_LIMITS = {"max_inspections": INSPECT, "max_repairs": REPAIR, "max_replacements": REPLACE}


@dataclass(frozen=True)
class Outsourcing:
    """What one job, or one crew hour, above its limit costs on top of the usual price. None forbids it."""

    inspect: float | None = None
    repair: float | None = None
    replace: float | None = None
    crew_hour: float | None = None

    @property
    def by_limit(self) -> dict[str, float]:
        prices = (self.inspect, self.repair, self.replace, self.crew_hour)
        names = (*COUNT_LIMITS, "max_crew_hours")
        return {name: price for name, price in zip(names, prices, strict=True) if price is not None}


@dataclass(frozen=True, eq=False)
class FixedLoad:
    """Work that happens whatever the plan, such as routine tasks."""

    cost: PerPeriod = 0.0
    crew_hours: PerPeriod = 0.0
    downtime_h: PerPeriod = 0.0


@dataclass(frozen=True, eq=False)
class Surcharge:
    """What jobs pay for the hours and money that they take from other work. It steers the plan, and is no cost."""

    crew_hour: Floats  # (assets, periods)
    price_share: float


@dataclass(frozen=True, eq=False)
class Problem:
    assets: Assets
    periods: int
    period_hours: float
    limits: Limits = Limits()
    outsourcing: Outsourcing = Outsourcing()
    fixed_load: FixedLoad = FixedLoad()
    closed: frozenset[int] = frozenset()  # periods without work
    pins: Mapping[tuple[int, int], int] = field(default_factory=dict)  # (asset, period): action; a pin beats every rule
    structure: Structure | None = None  # with a row for each asset; None puts them all in series
    carry_over: bool = False  # count the ages that the plan leaves; without it, the model is the paper's
    surcharge: Surcharge | None = None
    shut: Flags | None = None  # (assets, periods): in a shutdown, which is open to work and loses no production

    def __post_init__(self) -> None:
        if not len(self.assets) or self.periods < 1 or not self.period_hours > 0:
            raise ValueError("a plan needs an asset, and a period of some length")
        for asset, period in self.pins:
            if not (0 <= asset < len(self.assets) and 0 <= period < self.periods):
                raise ValueError(f"the pin at asset {asset}, period {period} is outside the plan")

    @property
    def size(self) -> tuple[int, int]:
        return len(self.assets), self.periods

    def per_period(self, value: PerPeriod, missing: float = 0.0) -> Floats:
        values = np.broadcast_to(np.asarray(value, float), self.periods)
        return np.where(np.isnan(values), missing, values)

    def limit(self, name: str) -> Floats:
        """The limit in each period, or the budget's one value. Where there is none it is infinite."""
        values = self.per_period(getattr(self.limits, name), -np.inf if name.startswith("min_") else np.inf)
        if name in COUNT_LIMITS:
            return np.floor(values + 1e-9)
        return values[:1] if name == "budget" else values

    def has_limit(self, name: str) -> bool:
        values = self.limit(name)
        return bool((values > 0).any() if name.startswith("min_") else np.isfinite(values).any())

    def differs_only_in_pins(self, other: "Problem") -> bool:
        """Known without comparing arrays, and so only where one was made from the other."""
        return all(
            getattr(self, part.name) is getattr(other, part.name) for part in fields(self) if part.name != "pins"
        )

    def with_limits(self, **limits: PerPeriod) -> "Problem":
        return replace(self, limits=replace(self.limits, **limits))

    @cached_property
    def age_value(self) -> CarryOver | None:
        return _carry_over(self.assets, self.period_hours) if self.carry_over else None

    @cached_property
    def stops_plant(self) -> Floats:
        """1 for each asset whose downtime is the plant's, and 0 for one that is backed up."""
        everyone = np.arange(len(self.assets))
        return np.isin(everyone, list(self.structure.series) if self.structure else everyone).astype(float)

    @cached_property
    def is_open(self) -> Flags:
        return ~np.isin(np.arange(self.periods), list(self.closed))

    @cached_property
    def routine(self) -> Plan:
        """The plan with no repair or replacement. An inspection due in a closed period waits for the next open one."""
        every = self.assets.inspect_every[:, None]
        open_periods = np.flatnonzero(self.is_open)
        fallen_due = np.where(every > 0, (open_periods + 1) // np.maximum(every, 1), 0)
        plan = np.full(self.size, NONE, np.int8)
        plan[:, open_periods] = np.where(np.diff(fallen_due, prepend=0) > 0, INSPECT, NONE)
        return plan

    @cached_property
    def forced(self) -> Plan:
        """The action of each cell that a pin, a closed period or a fixed interval decides, and FREE elsewhere."""
        plan = np.full(self.size, FREE, np.int8)
        plan[:, ~self.is_open] = NONE
        if self.shut is not None:
            plan[self.shut] = FREE
        for cell, action in self.pins.items():
            plan[cell] = action
        for asset in np.flatnonzero(self.assets.renew_every_h):
            self._renew_on_interval(int(asset), plan[asset])
        return plan

    def _renew_on_interval(self, asset: int, row: Plan) -> None:
        """Renew at the last chance before the interval runs out, counted from the last renewal."""
        interval, action = self.assets.renew_every_h[asset], self.assets.renew_with[asset]
        chances = np.flatnonzero((row == FREE) | (row == action) | (row == REPLACE))
        since = self.assets.age_h[asset]
        for period in range(self.periods):
            since += self.period_hours
            if row[period] == FREE:
                wait = chances[chances > period].min(initial=self.periods) - period
                overdue = since + wait * self.period_hours > interval * (1 + 1e-9)
                row[period] = action if overdue else self.routine[asset, period]
            if row[period] in (action, REPLACE):
                since = 0.0

    @cached_property
    def default_plan(self) -> Plan:
        """Only the work that is due or forced."""
        return np.where(self.forced == FREE, self.routine, self.forced)

    @cached_property
    def allowed(self) -> Flags:
        """(assets, periods, actions): what a solver may choose."""
        allowed = self.default_plan[:, :, None] == np.arange(len(Action))
        free = self.forced == FREE
        allowed[:, :, REPAIR] |= free & self.assets.may_repair[:, None]
        allowed[:, :, REPLACE] |= free & self.assets.may_replace[:, None]
        return allowed
