"""What the coming year will cost in parts and labour, by area, trade and month. Lost production is no part of it."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from functools import cached_property

import numpy as np

from domain.core.project import Project
from domain.forecast.amounts import lumpiness, relative_variance, yearly_swing
from domain.forecast.record import month_start
from domain.life.log import hours_of, plan_start, read_log
from domain.life.prices import asset_prices
from domain.month.ahead.year import MONTHS, Year, coming_year
from domain.plant.assets import ASSETS, Asset
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.tree import area_of
from domain.programme.intervals import WEEK_H, YEAR_H
from domain.programme.today.guarded import costs_in_hours
from domain.programme.today.joining import all_tasks
from domain.schedule.model.crew import trade_key

PLANNED, REPAIRS, OTHER, HOURS, FAILURES = range(5)
Group = tuple[str | None, str | None]  # an area and a trade

_ENOUGH_INVOICES = 50


@dataclass(frozen=True, eq=False)
class Spending:
    year: Year
    amounts: Mapping[Group, np.ndarray]  # [measure, month]
    lumps: float  # how much one repair's price varies
    drift: float  # the variance of the logbook's own years, beyond what chance gives
    last_year: float | None
    unpriced_assets: Sequence[str]
    all_in_assets: Sequence[str]  # whose entered failure cost may hold lost production
    unpriced_tasks: int

    @cached_property
    def has_money(self) -> bool:
        return any(amounts[[PLANNED, REPAIRS, OTHER]].any() for amounts in self.amounts.values())


@dataclass
class _Ledger:
    project: Project
    amounts: dict[Group, np.ndarray] = field(default_factory=lambda: defaultdict(lambda: np.zeros((5, MONTHS))))
    spellings: dict[str, str | None] = field(default_factory=lambda: {"": None})

    def of(self, asset: str | None, trade: str | None) -> np.ndarray:
        area = area_of(self.project, asset) if asset else None
        return self.amounts[area, self.spellings.setdefault(trade_key(trade), trade)]


def spending_of(project: Project) -> Spending:
    """For twelve calendar months, from the first of a month that is nearest to the plan's start."""
    first = month_start(plan_start(project) + timedelta(days=15))
    year, ledger, log = coming_year(project, first), _Ledger(project), read_log(project)
    priced = not costs_in_hours(project)
    for work in year.work:
        own = ledger.of(work.about.asset, work.about.trade)
        own[PLANNED] += work.counts * work.price * (priced and not work.price_guessed)
        own[HOURS] += work.counts * work.hours
    if (schedule := year.schedule) and priced:
        ledger.of(None, None)[PLANNED] += year.by_month(year.plan_edges, schedule.figures.outsourcing_cost)
        bought = schedule.tasks.contractor_cost if schedule.planning.crew.limited else ()
        for trade, costs in zip(schedule.planning.crew.trades, bought, strict=False):
            ledger.of(None, trade)[PLANNED] += year.by_month(year.plan_edges, costs)
    invoices, unpriced, all_in = _add_repairs(project, year, ledger)
    recent = log.is_history & (log.times > log.span[1] - YEAR_H) if log.span else np.zeros(len(log.times), bool)
    _add_other_work(project, year, ledger, np.flatnonzero(recent & (log.kinds != "failure") & (log.costs > 0)))
    is_whole = log.span is not None and log.span[1] - log.span[0] > 0.95 * YEAR_H
    return Spending(
        year,
        {group: amounts for group, amounts in ledger.amounts.items() if amounts.any()},
        lumpiness(invoices),
        _drift(project, year, lumpiness(invoices)),
        (float(np.nansum(log.costs[recent])) or None) if is_whole else None,
        unpriced,
        all_in,
        sum(work.price_guessed or not priced for work in year.work),
    )


def _drift(project: Project, year: Year, lumps: float) -> float:
    """Prices rise and machines age, so a band from the count and the invoices alone is too narrow for many plants."""
    log, failures = read_log(project), float(year.failures.sum() + year.unlisted.sum())
    if log.span is None or not failures:
        return 0.0
    rows = log.is_history & (log.kinds == "failure") & (log.costs > 0)
    swing = yearly_swing(
        (log.span[1] - log.times[rows]) / YEAR_H, log.costs[rows], (log.span[1] - log.span[0]) / YEAR_H
    )
    return max(0.0, swing - relative_variance(failures, year.forecast.spread(MONTHS, failures), lumps))


def _add_repairs(project: Project, year: Year, ledger: _Ledger) -> tuple[np.ndarray, list[str], list[str]]:
    """At the mean of each asset's recent invoices, pulled toward the plant's; else at its entered failure cost."""
    log, prices, shares_of = read_log(project), asset_prices(project), _trade_shares(project)
    failures = {asset: log.failures(rows) for asset, rows in log.rows_of.items()}
    priced = np.sort(np.concatenate([np.empty(0), *(own.times[~np.isnan(own.costs)] for own in failures.values())]))
    since = min([(log.span or (0, 0))[1] - YEAR_H, *priced[-_ENOUGH_INVOICES:][:1]])
    recent = {asset: own.costs[(own.times >= since) & ~np.isnan(own.costs)] for asset, own in failures.items()}
    invoices = np.concatenate([np.empty(0), *recent.values()])
    usual = float(invoices.mean()) if invoices.sum() > 0 else None
    entered = {row.asset for row in project[ASSETS].records if row.failure_cost is not None}
    unpriced, all_in = [], []
    for asset, counts in [*zip(year.forecast.assets, year.failures, strict=True), (None, year.unlisted)]:
        own, price = recent.get(asset or "", np.empty(0)), usual or 0.0
        if usual and (len(own) or asset not in entered):
            price = max(0.0, float(own.sum() + 3 * usual) / (len(own) + 3))
        elif asset and asset in entered:
            known = prices[asset]
            price = max(0.0, known.failure_cost.value - known.failure_h.value * known.downtime_cost_h.value)
            all_in += [asset] if not known.downtime_cost_h.value else []
        elif asset and counts.any():
            unpriced.append(asset)
        for trade, share in shares_of(asset).items():
            ledger.of(asset, trade)[[REPAIRS, FAILURES]] += np.outer([price, 1], counts * share)
    return invoices, unpriced, all_in


def _trade_shares(project: Project) -> Callable[[str | None], Mapping[str | None, float]]:
    """Who repairs an asset: by its own failures, else by the plant's."""
    log, trades = read_log(project), project[LOGBOOK][Event.trade]
    own: dict[str | None, Counter[str | None]] = {
        asset: Counter(trades[row] for row in rows[log.kinds[rows] == "failure"].tolist())
        for asset, rows in log.rows_of.items()
    }
    everyone = Counter(trades[row] for row in np.flatnonzero(log.is_history & (log.kinds == "failure")).tolist())

    def shares(asset: str | None) -> Mapping[str | None, float]:
        counts = own.get(asset) or everyone or Counter([None])
        return {trade: count / counts.total() for trade, count in counts.items()}

    return shares


def _add_other_work(project: Project, year: Year, ledger: _Ledger, rows: np.ndarray) -> None:
    """Work that is neither a failure nor a task's job nor the plan's goes on as in the logbook's last year."""
    log, table = read_log(project), project[LOGBOOK]
    if log.span is None:
        return
    explained = {row for task in all_tasks(project) for row in task.log_rows}
    retired = {
        name for name, day in zip(project[ASSETS][Asset.asset], project[ASSETS][Asset.retired], strict=True) if day
    }
    logged_h = min(YEAR_H, max(4 * WEEK_H, log.span[1] - log.span[0]))
    shares = np.diff([hours_of(day) for day in year.edges]) / logged_h
    for row in rows.tolist():
        asset = table[Event.asset][row]
        if row not in explained and not table[Event.due][row] and asset not in retired:
            ledger.of(asset, table[Event.trade][row])[OTHER] += log.costs[row] * shares
