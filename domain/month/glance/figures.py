"""The figures of some days on some assets, and the logbook rows behind each."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from domain.core.memo import remembered
from domain.core.project import Project
from domain.forecast.amounts import amount_band, lumpiness
from domain.forecast.foreseen import foreseen
from domain.forecast.outlook import forecast_of
from domain.forecast.record import month_start, months_between
from domain.life.log import hours_of, read_log
from domain.month.ahead.budget_tables import AGREED
from domain.month.due.backlog import work_hours
from domain.month.due.duties import Duty, duties_of, kept_share
from domain.month.reach import DAY
from domain.plant.assets import ASSETS, asset_names
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.meters import usage
from domain.plant.tree import assets_under

_PREVENTIVE = ("repair", "replace", "inspect")
_LONGEST_FORECAST = 24  # months
_USUAL_STOP_YEARS, _FELLOWS_WEIGHT = 3, 3


@dataclass(frozen=True)
class Scope:
    """By default, the logbook's last month and the whole plant."""

    first: date | None = None
    last: date | None = None
    area: str | None = None
    assets: tuple[str, ...] = ()
    months: int = 1  # up to the last day, where there is no first


@dataclass(frozen=True)
class Expected:
    value: float
    low: float
    high: float


@dataclass(frozen=True)
class Figures:
    """What the logbook does not record is None."""

    first: date
    last: date
    failures: int
    downtime_h: float | None
    cost: float | None
    budget: float | None
    on_time: int
    due: int
    planned_share: float | None
    mtbf_h: float | None
    mttr_h: float | None
    expected_failures: Expected | None
    expected_downtime: Expected | None

    @property
    def compliance(self) -> float | None:
        return self.on_time / self.due if self.due else None


@dataclass(frozen=True, eq=False)
class History:
    """Arrays by logbook row, then by failure. Rows at one time may be one failure."""

    owner: np.ndarray  # the position among the assets; -1 for a row that is no history
    is_planned: np.ndarray
    effort: np.ndarray  # hours; or 1 for each job, where too few rows give hours
    by_hours: bool
    failed: np.ndarray
    times: np.ndarray
    durations: np.ndarray
    costs: np.ndarray


@remembered
def history_of(project: Project) -> History:
    log, assets = read_log(project), asset_names(project)
    owner, failures = np.full(len(log.times), -1), []
    for at, asset in enumerate(assets):
        rows = log.rows_of.get(asset, np.empty(0, int))
        rows = rows[~(log.straggles[rows] & (log.kinds[rows] == "failure"))]  # they did not happen in that month
        owner[rows] = at
        failures.append(log.failures(rows))
    has_task = np.array([task is not None for task in project[LOGBOOK][Event.task]], bool)
    is_failure, hours = (log.kinds == "failure") & (owner >= 0), work_hours(project)
    is_planned = (np.isin(log.kinds, _PREVENTIVE) | has_task) & (owner >= 0) & ~is_failure
    by_hours = all(rows.any() and np.isfinite(hours[rows]).mean() >= 0.5 for rows in (is_failure, is_planned))
    effort = (np.nan_to_num(hours) if by_hours else 1.0) * (is_failure | is_planned)
    columns = (
        np.concatenate([np.empty(0), *(getattr(each, name) for each in failures)])
        for name in ("times", "durations", "costs")
    )
    failed = np.repeat(np.arange(len(assets)), [len(each.times) for each in failures])
    return History(owner, is_planned, effort, by_hours, failed, *columns)


class Tally:
    """Counts for one choice of assets, over any days."""

    def __init__(self, project: Project, scope: Scope) -> None:
        self._project, self._scope, self.log, self.history = project, scope, read_log(project), history_of(project)
        self.names = asset_names(project)
        named = set(scope.assets or self.names) & set(assets_under(project, scope.area) if scope.area else self.names)
        self.is_whole = not (scope.area or scope.assets)
        self.chosen = [name for name in self.names if name in named]
        self._is_chosen = np.array([*(name in named for name in self.names), False])
        self.duties: Sequence[Duty] = [d for d in duties_of(project).duties if self.is_whole or d.asset in named]

    def rows(self, first: date, last: date) -> np.ndarray:
        """A mask of the logbook."""
        return self._is_chosen[self.history.owner] & _within(self.log.times, first, last)

    def failures(self, first: date, last: date) -> np.ndarray:
        """A mask of the history's failures."""
        return self._is_chosen[self.history.failed] & _within(self.history.times, first, last)

    def figures(self, first: date, last: date) -> Figures:
        history, rows, failed = self.history, self.rows(first, last), self.failures(first, last)
        count, stops = int(failed.sum()), history.durations[failed]
        down = float(np.nansum(stops)) if np.nansum(history.durations) > 0 else None
        effort = float(history.effort[rows].sum())
        planned = float(history.effort[rows & history.is_planned].sum())
        return Figures(
            first,
            last,
            count,
            down,
            float(np.nansum(self.log.costs[rows])) if np.nansum(self.log.costs) > 0 else None,
            self._budget(first, last),
            *kept_share(self.duties, first, last),
            planned / effort if effort and history.is_planned.any() else None,
            self._operating_h(first, last, failed) / count if count else None,
            float(stops[stops > 0].mean()) if (stops > 0).any() else None,
            *self._expected(first, last),
        )

    def _budget(self, first: date, last: date) -> float | None:
        """None unless every one of the months has one. A part of a month gets its share."""
        if self._scope.assets:
            return None
        total, month = 0.0, month_start(first)
        while month <= last:
            if month not in self._agreed:
                return None
            end = month_start(month, 1)
            total += self._agreed[month] * (min(end, last + DAY) - max(month, first)) / (end - month)
            month = end
        return total

    @cached_property
    def _agreed(self) -> dict[date, float]:
        months: dict[date, float] = {}
        for row in self._project[AGREED].records:
            if row.month and row.cost is not None and self._scope.area in (None, row.area):
                months[month_start(row.month)] = months.get(month_start(row.month), 0.0) + row.cost
        return months

    def _operating_h(self, first: date, last: date, failed: np.ndarray) -> float:
        """By the hour meter where an asset has one, else its time in service less its downtime."""
        meters, listed, hours = usage(self._project), self._listed, 0.0
        down = np.bincount(self.history.failed[failed], np.nan_to_num(self.history.durations[failed]), len(self.names))
        for at in np.flatnonzero(self._is_chosen).tolist():
            since, retired = listed.get(self.names[at], (None, None))
            begin, end = max(first, since or first), min(last + DAY, retired or date.max)
            if begin < end and (meter := meters.get(self.names[at])) and meter.unit == "h":
                hours += float(np.diff(meter.at(np.array([begin, end], "datetime64[s]")))[0])
            elif begin < end:
                hours += max(0.0, 24.0 * (end - begin).days - float(down[at]))
        return hours

    @cached_property
    def _listed(self) -> dict[str | None, tuple[date | None, date | None]]:
        return {row.asset: (row.in_service, row.retired) for row in self._project[ASSETS].records}

    def _expected(self, first: date, last: date) -> tuple[Expected | None, Expected | None]:
        months = months_between(first, last) + 1
        if months > _LONGEST_FORECAST or not self.chosen:
            return None, None
        seen = foreseen(forecast_of(self._project, months), first, last + DAY, () if self.is_whole else self.chosen)
        if seen is None:
            return None, None
        failures, history = Expected(seen.total, *seen.spread.band(seen.total)), self.history
        age = hours_of(first) - history.times
        known = (age > 0) & (age < _USUAL_STOP_YEARS * 8760) & ~np.isnan(history.durations)
        if not history.durations[known].any():
            return failures, None
        usual, owners = float(history.durations[known].mean()), history.failed[known]
        sums, counts = (np.bincount(owners, each, len(self.names)) for each in (history.durations[known], None))
        hours = float(seen.failures @ ((sums + _FELLOWS_WEIGHT * usual) / (counts + _FELLOWS_WEIGHT)))
        hours += seen.newcomers * usual
        return failures, Expected(
            hours, *amount_band(hours, seen.total, seen.spread, lumpiness(history.durations[known]))
        )


def _within(times: np.ndarray, first: date, last: date) -> np.ndarray:
    return (times >= hours_of(first)) & (times < hours_of(last) + 24)
