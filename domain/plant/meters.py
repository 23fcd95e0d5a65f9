"""Meter readings, and from them how much each asset has been used."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from math import inf
from statistics import median

import numpy as np
from numpy.typing import NDArray

from algorithms.meters import Fault, Floats, Trace, trace_readings
from domain.core.errors import Problem
from domain.core.estimates import Basis, Origin
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell
from domain.core.table import TableSpec
from domain.plant.assets import ASSETS, USAGE_UNITS, Asset
from domain.plant.logbook import LOGBOOK, Event
from domain.text.translation import Finding, Wording

Moments = Sequence[date] | NDArray[np.datetime64]

_RECENT_H = 8760.0  # a whole year, so that seasons even out
_KM_IN = {"km": 1.0, "mi": 1.609344}


class Reading(Row):
    asset: Cell[str] = cell("Asset", refers_to="assets", required=True, width=18)
    date: Cell[datetime] = cell("Read on", required=True)
    reading: Cell[float] = cell("Reading", minimum=0, maximum=1e12, required=True)
    unit: Cell[str] = cell("Unit", choices=USAGE_UNITS, help="If empty, the asset's usage unit.")


METERS = TableSpec.of(
    Reading, "meters", "Meters", help="Import readings of hours, kilometres or cycles, and lives are fitted on usage."
)

_FROM_READINGS = Wording("usage_read", "{count:,} meter readings")
_FROM_TYPE = Wording("usage_of_type", "the typical usage of the type {asset_type}")
_FAULTS = {
    Fault.MISTYPED: Wording(
        "mistyped_reading", "the reading {reading:,.10g} of {asset} does not fit those around it, so it is not used"
    ),
    Fault.ROLLOVER: Wording(
        "meter_rollover", "the meter of {asset} rolled over before the reading {reading:,.10g}, and usage counts on"
    ),
    Fault.REPLACED: Wording(
        "meter_replaced",
        "the meter of {asset} was replaced before the reading {reading:,.10g}, and the usual rate bridges the gap",
    ),
}


@dataclass(frozen=True)
class Usage:
    unit: str
    per_day: float  # the recent rate; 0 for an asset that has stood still
    origin: Origin
    trace: Trace | None = None

    def at(self, moments: Moments) -> Floats:
        """The usage so far, of which only differences mean anything. Beyond the readings it goes on at their rate."""
        hours = _hours(moments)
        if self.trace is None:
            return hours * self.per_day / 24
        first, last = self.trace.hours[[0, -1]]
        early = self.trace.pace(_RECENT_H, at_end=False) or self.per_day / 24
        beyond = early * np.minimum(hours - first, 0) + self.per_day / 24 * np.maximum(hours - last, 0)
        return np.asarray(np.interp(hours, self.trace.hours, self.trace.used) + beyond)

    def calendar_hours(self, amount: float, unit: str | None = None) -> float | None:
        """How long this much usage takes at the recent rate. None if it never comes, or is of another measure."""
        if unit in _KM_IN and self.unit in _KM_IN:
            amount, unit = amount * _KM_IN[unit] / _KM_IN[self.unit], self.unit
        return 24 * amount / self.per_day if self.per_day and unit in (None, self.unit) else None


@dataclass(frozen=True)
class MeterFault:
    table: TableSpec  # the meters or the logbook
    row: int
    finding: Finding


@dataclass(frozen=True)
class _Taken:
    table: TableSpec
    row: int
    when: datetime
    reading: float


def _hours(moments: Moments) -> Floats:
    return np.asarray(moments, "datetime64[s]").astype(np.int64) / 3600


def _readings(project: Project) -> dict[tuple[str, str], list[_Taken]]:
    """By asset and unit."""
    meters, log, assets = project[METERS], project[LOGBOOK], project[ASSETS]
    units = dict(zip(assets[Asset.asset], assets[Asset.usage_unit], strict=True))
    found: dict[tuple[str, str], list[_Taken]] = defaultdict(list)
    listed = zip(
        meters[Reading.asset], meters[Reading.date], meters[Reading.reading], meters[Reading.unit], strict=True
    )
    for row, (asset, when, reading, unit) in enumerate(listed):
        if asset and when and reading is not None:
            found[asset, unit or units.get(asset) or "h"].append(_Taken(METERS, row, when, reading))
    logged = zip(log[Event.asset], log[Event.start], log[Event.meter], log[Event.status], strict=True)
    for row, (asset, when, reading, status) in enumerate(logged):
        # A system writes 0 where nobody read the meter.
        if reading and asset and when and status in (None, "done"):
            found[asset, units.get(asset) or "h"].append(_Taken(LOGBOOK, row, when, reading))
    return found


@remembered
def _traces(project: Project) -> Mapping[tuple[str, str], tuple[Trace, list[_Taken]]]:
    traces = {}
    for (asset, unit), taken in _readings(project).items():
        hours, readings = _hours([one.when for one in taken]), np.array([one.reading for one in taken], float)
        traces[asset, unit] = trace_readings(hours, readings, 1.0 if unit == "h" else inf), taken
    return traces


@remembered
def usage(project: Project) -> Mapping[str, Usage]:
    """For each asset with readings, a rate of its own, or fellows of its type that have either."""
    listed = {asset.asset: asset for asset in project[ASSETS].records if asset.asset}
    traces: dict[str, dict[str, Trace]] = defaultdict(dict)
    for (name, unit), (trace, _) in _traces(project).items():
        traces[name][unit] = trace
    found = {}
    for name in dict.fromkeys((*listed, *traces)):
        if own := _own_usage(listed.get(name, Asset()), traces.get(name, {})):
            found[name] = own
    fellows = defaultdict(list)
    for name, asset in listed.items():
        if asset.asset_type and name in found:
            fellows[asset.asset_type].append(found[name])
    typical = {asset_type: _typical(asset_type, known) for asset_type, known in fellows.items()}
    return {name: typical[a.asset_type] for name, a in listed.items() if a.asset_type in typical} | found


def _own_usage(asset: Asset, traces: Mapping[str, Trace]) -> Usage | None:
    """Of several meters, the one in the asset's unit counts, else the one that was read most often."""
    unit = asset.usage_unit or max(traces, key=lambda unit: len(traces[unit].hours), default="h")
    trace = traces.get(unit)
    if asset.usage_per_day:
        return Usage(unit, asset.usage_per_day, Origin(), trace)
    if trace is None or (pace := trace.pace(_RECENT_H)) is None or trace.used[-1] == trace.used[0]:
        return None
    return Usage(unit, 24 * pace, Origin(Basis.ESTIMATED, _FROM_READINGS(count=len(trace.hours))), trace)


def _typical(asset_type: str, known: Sequence[Usage]) -> Usage:
    unit = Counter(one.unit for one in known).most_common(1)[0][0]
    rate = median(one.per_day for one in known if one.unit == unit)
    return Usage(unit, rate, Origin(Basis.ESTIMATED, _FROM_TYPE(asset_type=asset_type)))


def meter_faults(project: Project) -> Iterator[MeterFault]:
    for (asset, _), (trace, taken) in _traces(project).items():
        for position, fault in sorted(trace.faults.items()):
            one = taken[position]
            yield MeterFault(one.table, one.row, _FAULTS[fault](asset=asset, reading=one.reading))


def meter_problems(project: Project) -> Iterator[Problem]:
    for fault in meter_faults(project):
        column = Reading.reading if fault.table is METERS else Event.meter
        yield Problem(str(fault.finding), project[fault.table].place(fault.row, column), is_error=False)
