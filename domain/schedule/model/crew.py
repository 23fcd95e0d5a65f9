"""Who can work when: each trade's hours in each period, and the shutdowns."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cache, cached_property

import numpy as np

from domain.core.project import Project
from domain.plant.assets import ASSETS, Asset
from domain.plant.calendar import Shutdown, WorkingCalendar, shutdowns
from domain.plant.trades import TRADES
from domain.schedule.model.periods import Calendar
from domain.text.folding import fold
from domain.text.translation import tr


@dataclass(frozen=True, eq=False)
class Outage:
    """A shutdown that touches the plan, with the assets that stand still in it."""

    name: str
    first_day: date
    last_day: date
    periods: range
    assets: frozenset[str] | None  # None for the whole plant
    hours: Mapping[int, float]  # its own, by trade

    def covers(self, asset: str | None, period: int) -> bool:
        return period in self.periods and (self.assets is None or asset in self.assets)


@dataclass(frozen=True, eq=False)
class Crew:
    calendar: Calendar
    working: WorkingCalendar
    trades: Sequence[str | None]  # None stands for work that names no trade
    hours: np.ndarray  # (trades, periods); infinite where there is no limit
    contractor_cost_h: np.ndarray  # by trade; infinite where no hours can be bought
    outages: Sequence[Outage]
    _days: dict[tuple[int, int], list[date]] = field(default_factory=dict)

    @cached_property
    def _position(self) -> Mapping[str, int]:
        return {trade_key(trade): position for position, trade in enumerate(self.trades)}

    def position(self, trade: str | None) -> int:
        return self._position[trade_key(trade)]

    def name(self, position: int) -> str:
        return self.trades[position] or tr("No trade")

    @cached_property
    def limited(self) -> list[int]:
        """The trades whose hours were entered."""
        return np.flatnonzero(np.isfinite(self.hours).any(1)).tolist()

    def working_days(self, trade: int, period: int) -> list[date]:
        if (trade, period) not in self._days:
            days = self.calendar.days(period)
            self._days[trade, period] = [day for day in days if self.working.works(day, self.trades[trade])]
        return self._days[trade, period]

    def outage_at(self, asset: str | None, period: int) -> Outage | None:
        return next((outage for outage in self.outages if outage.covers(asset, period)), None)

    def outage_days(self, outage: Outage, trade: int, period: int) -> list[date]:
        """Its working days; all its days if it has none, or has hours of its own for the trade."""
        days = [day for day in self.calendar.days(period) if outage.first_day <= day <= outage.last_day]
        usual = [day for day in days if day in self.working_days(trade, period)]
        return days if trade in outage.hours or not usual else usual


@cache
def trade_key(trade: str | None) -> str:
    return fold(trade or "").strip()


def crew_of(
    project: Project, calendar: Calendar, needed: Iterable[str | None], held_back_h: Mapping[str | None, float]
) -> Crew:
    """`needed` are the trades that the work names. `held_back_h` is for work that no task explains, by the week."""
    project[TRADES].require_readable(TRADES.columns)
    listed = {trade_key(row.trade): row for row in project[TRADES].records if row.trade}
    names: dict[str, str | None] = {key: row.trade for key, row in listed.items()}
    for trade in needed:
        names.setdefault(trade_key(trade), trade)
    working = WorkingCalendar.of(project)
    absences = [
        replace(each, trade=each.trade and names.get(trade_key(each.trade), each.trade)) for each in working.absences
    ]
    working = replace(working, absences=absences)
    weekly = {key: row.hours_per_week for key, row in listed.items() if row.hours_per_week is not None}
    held = {trade_key(trade): hours for trade, hours in held_back_h.items()}
    hours, prices = np.full((len(names), calendar.periods), np.inf), np.full(len(names), np.inf)
    for position, (key, trade) in enumerate(names.items()):
        if trade and key in weekly:
            unnamed = held.get("", 0.0) * weekly[key] / (sum(weekly.values()) or 1.0)
            left = max(0.0, weekly[key] - held.get(key, 0.0) - unnamed)
            hours[position] = [_hours_in(calendar, period, working, trade, left) for period in range(calendar.periods)]
            if (price := listed[key].contractor_cost_h) is not None:
                prices[position] = price
    return Crew(calendar, working, list(names.values()), hours, prices, _outages(project, calendar, list(names)))


def _hours_in(calendar: Calendar, period: int, working: WorkingCalendar, trade: str, weekly: float) -> float:
    days = calendar.days(period)
    # Periods that are not whole days share the days on their edges.
    share = 1.0 if calendar.has_whole_days else calendar.period_hours / (24 * len(days))
    return round(share * sum(working.hours_on(day, trade, weekly) for day in days), 6)


def _outages(project: Project, calendar: Calendar, trade_keys: Sequence[str]) -> list[Outage]:
    rows_of: dict[tuple[str, date, date], list[Shutdown]] = {}
    for row in shutdowns(project):
        rows_of.setdefault((row.name, row.first_day, row.last_day), []).append(row)
    outages = []
    for (name, first, last), rows in rows_of.items():
        if periods := calendar.touching(first, last):
            places = [assets_in(project, row.area, row.asset) for row in rows if row.area or row.asset]
            hours = {
                position: row.hours
                for row in sorted(rows, key=lambda row: row.trade is not None)  # a trade's own row wins
                for position, key in enumerate(trade_keys)
                if row.hours is not None and trade_key(row.trade) in ("", key)
            }
            outages.append(
                Outage(name, first, last, periods, frozenset[str]().union(*places) if places else None, hours)
            )
    return outages


def assets_in(project: Project, area: str | None, asset: str | None) -> frozenset[str]:
    """Those of the area, and the asset, with their sub-assets."""
    table = project[ASSETS]
    rows = list(zip(table[Asset.asset], table[Asset.area], table[Asset.parent], strict=True))
    found = {name for name, own, _ in rows if name and area and fold(own or "") == fold(area)}
    found |= {asset} if asset else set()
    while more := {name for name, _, parent in rows if name and parent in found} - found:
        found |= more
    return frozenset(found)
