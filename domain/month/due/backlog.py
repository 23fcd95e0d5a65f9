"""The open orders by age and trade, in weeks of work."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from statistics import median

import numpy as np

from domain.core.project import Project
from domain.core.table import Table
from domain.life.log import read_log
from domain.month.due.tables import BACKLOG, Backlog, OpenOrder
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.trades import TRADES
from domain.programme.current import todays_programme
from domain.programme.intervals import WEEK_H, YEAR_H
from domain.schedule.model.crew import trade_key

_USUAL_HOURS = 2.0
_FRESH_DAYS, _OLD_DAYS = 30, 90


@dataclass(frozen=True)
class Waiting:
    orders: Sequence[OpenOrder]  # findings first, then the oldest
    rows: Sequence[int]  # of the logbook, for each order
    by_trade: Table[Backlog]
    weeks: float | None  # of all the trades together
    estimated_trades: Sequence[str | None]  # whose weekly hours are those that the logbook shows


def work_hours(project: Project) -> np.ndarray:
    """Of each logbook row: its labour, else its duration. Exports write 0 for "not recorded", so that is NaN."""
    labour, durations = np.array(project[LOGBOOK][Event.labour_h], float), read_log(project).durations
    return np.where(labour > 0, labour, np.where(durations > 0, durations, np.nan))


def backlog_of(project: Project, as_of: date) -> Waiting:
    """An order dated later is planned work, and no backlog yet."""
    log, hours, done = project[LOGBOOK], work_hours(project), _last_years_hours(project)
    usual = {trade: median(spent) for trade, spent in done.items()}
    overall = median([each for spent in done.values() for each in spent] or [_USUAL_HOURS])
    found = []
    for row in (row for row, status in enumerate(log[Event.status]) if status == "open"):
        event, is_guess = log.record(row), bool(np.isnan(hours[row]))
        raised = event.start.date() if event.start else None
        if raised is None or raised <= as_of or event.raised_by:
            order = OpenOrder(
                asset=event.asset,
                text=event.text,
                raised=raised,
                age_days=max(0, (as_of - raised).days) if raised else None,
                do_by=_do_by(project, event.raised_by, raised),
                trade=event.trade,
                hours=usual.get(trade_key(event.trade), overall) if is_guess else float(hours[row]),
                hours_assumed=is_guess or None,
                order=event.order,
                raised_by=event.raised_by,
            )
            found.append((order, row))
    found.sort(key=lambda pair: (pair[0].raised_by is None, pair[0].raised or date.max))
    orders = [order for order, _ in found]
    return Waiting(orders, [row for _, row in found], *_by_trade(project, orders, done))


def _do_by(project: Project, task_id: str | None, found_on: date | None) -> date | None:
    task = next((task for task in todays_programme(project).tasks if task.id == task_id), None) if task_id else None
    warning_h = task.guarded.pf_interval_h if task and task.guarded else None
    return found_on + timedelta(hours=min(warning_h, 10 * YEAR_H) / 2) if found_on and warning_h else None


def _last_years_hours(project: Project) -> dict[str, list[float]]:
    log, hours, trades = read_log(project), work_hours(project), project[LOGBOOK][Event.trade]
    spent = defaultdict(list)
    if log.span:
        recent = log.is_history & (log.times > log.span[1] - YEAR_H) & (log.kinds != "other") & ~np.isnan(hours)
        for row in np.flatnonzero(recent).tolist():
            spent[trade_key(trades[row])].append(float(hours[row]))
    return spent


def _by_trade(
    project: Project, orders: Sequence[OpenOrder], done: dict[str, list[float]]
) -> tuple[Table[Backlog], float | None, list[str | None]]:
    start, end = read_log(project).span or (0.0, 0.0)
    weeks = min(YEAR_H, max(4 * WEEK_H, end - start)) / WEEK_H
    entered = {trade_key(row.trade): row.hours_per_week for row in project[TRADES].records if row.hours_per_week}
    capacity = {trade: sum(spent) / weeks for trade, spent in done.items() if trade or not entered} | entered
    everyone = sum(capacity.values())
    groups = defaultdict(list)
    for order in orders:
        groups[trade_key(order.trade)].append(order)
    rows = []
    for key, own in groups.items():
        ages, hours = [order.age_days or 0 for order in own], sum(order.hours or 0 for order in own)
        weekly = capacity.get(key) if key else everyone
        row = Backlog(
            trade=own[0].trade,
            orders=len(own),
            fresh=sum(age <= _FRESH_DAYS for age in ages),
            older=sum(_FRESH_DAYS < age <= _OLD_DAYS for age in ages),
            oldest=sum(age > _OLD_DAYS for age in ages),
            hours=hours,
            hours_per_week=weekly or None,
            weeks=hours / weekly if weekly else None,
        )
        rows.append(row)
    estimated = [
        own[0].trade for key, own in groups.items() if (key in capacity and key not in entered) or not (key or entered)
    ]
    total = sum(row.hours or 0 for row in rows) / everyone if everyone and rows else None
    return BACKLOG.holding(sorted(rows, key=lambda row: -(row.weeks or 0))), total, estimated if everyone else []
