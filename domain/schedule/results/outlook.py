"""A plan's figures by asset and by period."""

from datetime import date

import numpy as np

from algorithms.schedule.problem import INSPECT, REPAIR, REPLACE
from algorithms.schedule.what_if.break_even import break_even
from domain.core.columns import MONEY, Column
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import Table, TableSpec
from domain.life.wording import pattern
from domain.programme.intervals import span_words
from domain.schedule.model.assets import PlannedAsset
from domain.schedule.plan.schedule import RENEWALS, Schedule
from domain.schedule.results.totals import availability, reliability, risk, task_job_counts
from domain.schedule.tables import PlanCell
from domain.text.translation import tr

_BREAK_EVEN = "Given where the job has no known price, or the plan has no repair or replacement."


class AssetOutlook(Row):
    asset: Cell[str] = like(PlanCell.asset)
    pattern: Cell[str] = cell("Failure pattern", width=13)
    renewal: Cell[str] = cell("Renewal decided by", width=20)
    logged_failures: Cell[int] = cell("Logged failures", width=8, help="Over all its history.")
    failures: Cell[float] = cell("Expected failures", width=9)
    downtime_h: Cell[float] = cell("Expected downtime", "h", width=10)
    failure_cost: Cell[float] = cell("Cost of failures", MONEY)
    work_cost: Cell[float] = cell("Cost of planned work", MONEY, help="Its jobs and their stops.")
    cost: Cell[float] = cell("Expected cost", MONEY)
    tasks: Cell[int] = cell("Task jobs", width=7)
    repairs: Cell[int] = cell("Repairs", width=7)
    replacements: Cell[int] = cell("Replacements", width=12)
    repair_break_even: Cell[float] = cell("A repair pays under", MONEY, help=_BREAK_EVEN)
    replace_break_even: Cell[float] = cell("A replacement pays under", MONEY, help=_BREAK_EVEN)
    assumed: Cell[str] = cell("Assumed", width=30)


OUTLOOK = TableSpec.of(AssetOutlook, "outlook", "Outlook by asset", key="asset")


class PeriodFigures(Row):
    period: Cell[int] = like(PlanCell.period)
    last_day: Cell[date] = cell("Ends")
    inspections: Cell[int] = cell("Inspections", width=10)
    repairs: Cell[int] = like(AssetOutlook.repairs)
    replacements: Cell[int] = like(AssetOutlook.replacements)
    tasks: Cell[int] = like(AssetOutlook.tasks)
    crew_hours: Cell[float] = cell("Crew hours")
    failures: Cell[float] = like(AssetOutlook.failures)
    downtime_h: Cell[float] = like(AssetOutlook.downtime_h)
    reliability: Cell[float] = cell("Reliability", percent=True)
    availability: Cell[float] = cell("Availability", percent=True)
    risk: Cell[float] = cell("Risk")
    spend: Cell[float] = cell("Planned spend", MONEY)
    cost: Cell[float] = like(AssetOutlook.cost)


BY_PERIOD = TableSpec.of(PeriodFigures, "periods", "Figures by period")


def renewal_words(asset: PlannedAsset) -> str:
    if asset.renewal and asset.renewal.interval_h:
        return tr("Fixed interval: {span}", span=span_words(asset.renewal.interval_h))
    if asset.choices:
        return tr("Optimiser")
    return tr("Optimiser, once priced") if may_pay(asset) else tr("None: no proven wear")


def may_pay(asset: PlannedAsset) -> bool:
    """Whether renewing the whole asset could pay at some price."""
    life = asset.life
    return life.wears_out and asset.fails and not (asset.renewal or asset.rate_is_guess or life.perhaps_retired)


def _break_evens(schedule: Schedule) -> list[list[float | None]]:
    """Where a job that might pay could not be weighed, or the plan has none at all."""
    assets = schedule.planning.assets
    needed = [
        [may_pay(asset) and not (schedule.renewals and action in asset.choices) for asset in assets]
        for action in RENEWALS
    ]
    prices = np.zeros((2, len(assets)))
    if np.any(needed):
        even = break_even(schedule.planning.problem, schedule.plan)
        prices = np.array([even.repair_price, even.replace_price]) * needed
    return [[price or None for price in pair] for pair in prices.T.tolist()]


def outlook_table(schedule: Schedule) -> Table[AssetOutlook]:
    """The dearest asset first."""
    counts = np.vstack([np.zeros(schedule.plan.shape), schedule.task_counts])
    parts = (
        schedule.failures,
        schedule.failure_downtime_h + schedule.planned_downtime_h,
        schedule.failure_cost,
        schedule.work_cost,
        counts,
    )
    sums = np.array([schedule.by_asset(part).sum(1) for part in parts]).T.tolist()
    jobs = np.array([(schedule.plan == action).sum(1) for action in (REPAIR, REPLACE)]).T.tolist()
    rows = [
        AssetOutlook(
            asset=asset.name,
            pattern=tr(pattern(asset.life)),
            renewal=renewal_words(asset),
            logged_failures=asset.life.failures if asset.life.history.units else None,
            failures=failures,
            downtime_h=downtime,
            failure_cost=lost,
            work_cost=work,
            cost=lost + work,
            tasks=round(tasks),
            repairs=repairs,
            replacements=replacements,
            repair_break_even=evens[0],
            replace_break_even=evens[1],
            assumed=", ".join(guesses) or None,
        )
        for asset, (failures, downtime, lost, work, tasks), (repairs, replacements), evens, guesses in zip(
            schedule.planning.assets, sums, jobs, _break_evens(schedule), schedule.guesses, strict=True
        )
    ]
    return OUTLOOK.holding(sorted(rows, key=lambda row: -(row.cost or 0)))


def period_table(schedule: Schedule) -> Table[PeriodFigures]:
    figures, calendar = schedule.figures, schedule.calendar
    columns: dict[Column, np.ndarray] = {
        PeriodFigures.period: np.arange(1, calendar.periods + 1),
        PeriodFigures.last_day: np.array(calendar.last_days),
        PeriodFigures.inspections: figures.count(INSPECT),
        PeriodFigures.repairs: figures.count(REPAIR),
        PeriodFigures.replacements: figures.count(REPLACE),
        PeriodFigures.tasks: task_job_counts(schedule),
        PeriodFigures.crew_hours: figures.crew_hours,
        PeriodFigures.failures: schedule.failures.sum(0),
        PeriodFigures.downtime_h: (schedule.failure_downtime_h + schedule.planned_downtime_h).sum(0),
        PeriodFigures.reliability: reliability(schedule),
        PeriodFigures.availability: availability(schedule),
        PeriodFigures.risk: risk(schedule),
        PeriodFigures.spend: figures.spend,
        PeriodFigures.cost: schedule.period_cost,
    }
    return Table(BY_PERIOD, {column.name: cells.tolist() for column, cells in columns.items()})
