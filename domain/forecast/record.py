"""The logbook's failures by asset and calendar month."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from algorithms.forecast.rates import Record
from domain.core.memo import remembered
from domain.core.project import Project
from domain.life.log import hours_of, moment_of, moments_of, plan_start, read_log
from domain.plant.assets import asset_names
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.register import asset_types

# A log starts and ends with a row. A quiet stretch of this many usual gaps beside it was still being logged.
_QUIET_GAPS = 4
_SILENT_GAPS = 10
_LONGEST_BREAK_H = 21 * 24  # such as a works holiday


def month_start(day: date, later: int = 0) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + later, 12)
    return date(year, month + 1, 1)


def months_between(first: date, last: date) -> int:
    """By the calendar's months, whatever the days."""
    return (last.year - first.year) * 12 + last.month - first.month


@dataclass(frozen=True)
class MonthlyFailures:
    assets: tuple[str, ...]
    first_month: date
    record: Record


@remembered
def monthly_failures(project: Project) -> MonthlyFailures | None:
    """Those before the plan starts; None if there are none."""
    log, assets, start = read_log(project), asset_names(project), hours_of(plan_start(project))
    times = [log.failures(log.rows_of[name]).times if name in log.rows_of else np.empty(0) for name in assets]
    times = [each[each < start] for each in times]
    every = np.concatenate([np.empty(0), *times])
    if not len(every) or log.span is None:
        return None
    began, ended = float(every.min()), min(start, log.span[1])
    usual_gap = (ended - began) / len(every)
    # An export cuts a log off in full flow, and the time since is unknown. One that had died down stayed so.
    rows = np.unique(log.times[log.is_history & ~log.ticked & (log.times <= ended)])
    dates = project[LOGBOOK][Event.start]
    straggled = any((day := dates[row]) and hours_of(day) < start for row in np.flatnonzero(log.straggles).tolist())
    if straggled or (len(rows) > 1 and rows[-1] - rows[-2] > max(_LONGEST_BREAK_H, _SILENT_GAPS * usual_gap)):
        ended = start
    first_month = month_start(moment_of(began))
    last = moment_of(min(ended, start - 1))
    count = months_between(first_month, last) + 1
    edges = np.array([hours_of(month_start(first_month, later)) for later in range(count + 1)])
    quiet = max(24.0, _QUIET_GAPS * usual_gap)
    began = edges[0] if began - edges[0] < quiet else max(edges[0], log.span[0])
    ended = min(edges[-1], start) if edges[-1] - ended < quiet + 24 else ended + 24
    watched = np.maximum(np.diff(np.clip(edges, began, ended)) / np.diff(edges), 0.03)
    counts = np.zeros((len(assets), count))
    months = (moments_of(every).astype("datetime64[M]") - np.datetime64(first_month, "M")).astype(int)
    np.add.at(counts, (np.repeat(np.arange(len(assets)), [len(each) for each in times]), months), 1)
    types = asset_types(project)
    fellows = np.unique([types[name] for name in assets], return_inverse=True)[1]
    return MonthlyFailures(assets, first_month, Record(counts, watched, fellows))
