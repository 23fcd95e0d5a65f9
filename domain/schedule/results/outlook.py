"""A plan's figures by asset, by period and by who does the work."""

from collections.abc import Collection
from math import isfinite
from typing import Any

import numpy as np

from algorithms.schedule.outsourcing import work_balance
from algorithms.schedule.problem import INSPECT, REPAIR, REPLACE
from algorithms.schedule.what_if.break_even import break_even
from domain.core.columns import Column, Kind
from domain.core.table import Table, TableSpec
from domain.life.wording import pattern
from domain.policy.kinds import interval_words
from domain.schedule.model.planning import PlannedAsset
from domain.schedule.plan.schedule import RENEWALS, Schedule
from domain.schedule.tables import ASSET, PERIOD, money

FAILURES = Column("failures", "Expected failures", Kind.NUMBER, width=9)
DOWNTIME = Column("downtime_h", "Expected downtime", Kind.NUMBER, "h", width=10)
REPAIRS = Column("repairs", "Repairs", Kind.INTEGER, width=7)
REPLACEMENTS = Column("replacements", "Replacements", Kind.INTEGER, width=12)
INSPECTIONS = Column("inspections", "Inspections", Kind.INTEGER, width=10)
COST = money("cost", "Expected cost")
_BREAK_EVEN = "Given where the job has no known price, or the plan has no repair or replacement."

OUTLOOK = TableSpec(
    "outlook",
    "Outlook by asset",
    (
        ASSET,
        Column("pattern", "Failure pattern", width=13),
        Column("renewal", "Renewal decided by", width=20),
        Column("logged_failures", "Logged failures", Kind.INTEGER, width=8, help="Over all its history."),
        FAILURES,
        money("failure_cost", "Cost of failures"),
        money("work_cost", "Cost of planned work", "Inspections, repairs, replacements, their stops, and tasks."),
        COST,
        REPAIRS,
        REPLACEMENTS,
        money("repair_break_even", "A repair pays under", _BREAK_EVEN),
        money("replace_break_even", "A replacement pays under", _BREAK_EVEN),
        Column("assumed", "Assumed", width=30),
    ),
    key="asset",
)
BY_PERIOD = TableSpec(
    "periods",
    "Figures by period",
    (
        PERIOD,
        Column("last_day", "Ends", Kind.DATE),
        INSPECTIONS,
        REPAIRS,
        REPLACEMENTS,
        Column("tasks", "Tasks", Kind.INTEGER, width=6),
        Column("crew_hours", "Crew hours", Kind.NUMBER),
        FAILURES,
        Column("reliability", "Reliability", Kind.NUMBER, percent=True),
        Column("availability", "Availability", Kind.NUMBER, percent=True),
        Column("risk", "Risk", Kind.NUMBER),
        money("spend", "Planned spend"),
        COST,
    ),
)
WORK_WORDS = {
    "max_repairs": "Repairs",
    "max_replacements": "Replacements",
    "max_inspections": "Inspections",
    "max_crew_hours": "Crew hours",
}
BALANCE = TableSpec(
    "outsourcing",
    "In-house and bought-in work",
    (
        Column("work", "Work", width=13),
        PERIOD,
        Column("last_day", "Ends", Kind.DATE),
        Column("need", "Need", Kind.NUMBER),
        Column("capacity", "In-house limit", Kind.NUMBER),
        Column("balance", "Balance", Kind.NUMBER, help="The limit less the need; below 0, work is bought in."),
        Column("bought", "Bought in", Kind.NUMBER),
        money("in_house_cost", "In-house cost"),
        money("outsourced_cost", "Bought-in cost"),
    ),
)


def _plain(values: Any) -> list[Any]:
    return [value if isfinite(value) else None for value in np.asarray(values).tolist()]


def renewal_words(asset: PlannedAsset) -> str:
    if asset.renewal:
        return f"Fixed interval: {interval_words(asset.renewal.interval_h)}"
    if asset.choices:
        return "Optimiser"
    return "Optimiser, once priced" if asset.life.wears_out and not asset.rate_is_guess else "None: no proven wear"


def asset_work_costs(schedule: Schedule) -> np.ndarray:
    """Each asset's planned work, its tasks included."""
    costs = (schedule.figures.action_price + schedule.figures.downtime_cost).sum(1)
    for routine in schedule.planning.routines:
        if routine.task.asset in schedule.planning.position:
            costs[schedule.planning.position[routine.task.asset]] += routine.counts.sum() * (routine.task.cost or 0)
    return costs


def _needs_break_even(schedule: Schedule, asset: PlannedAsset, action: str) -> bool:
    """Where a job that might pay could not be weighed, or the plan has none at all."""
    return asset.life.wears_out and not asset.renewal and not (schedule.renewals and action in asset.choices)


def outlook_table(schedule: Schedule) -> Table:
    """The dearest asset first."""
    assets, figures, plan = schedule.planning.assets, schedule.figures, schedule.plan
    failure_cost, work_cost = figures.failure_cost.sum(1), asset_work_costs(schedule)
    cells: dict[str, list[Any]] = {
        "asset": schedule.planning.names,
        "pattern": [pattern(asset.life) for asset in assets],
        "renewal": [renewal_words(asset) for asset in assets],
        "logged_failures": [asset.life.failures if asset.life.history.units else None for asset in assets],
        "failures": _plain(figures.failures.sum(1)),
        "failure_cost": _plain(failure_cost),
        "work_cost": _plain(work_cost),
        "cost": _plain(failure_cost + work_cost),
        "repairs": _plain((plan == REPAIR).sum(1)),
        "replacements": _plain((plan == REPLACE).sum(1)),
        "assumed": [", ".join(words) or None for words in schedule.guesses],
    }
    if any(_needs_break_even(schedule, asset, action) for asset in assets for action in RENEWALS):
        even = break_even(schedule.planning.problem, plan)
        for action, prices in (("repair", even.repair_price), ("replace", even.replace_price)):
            needed = [_needs_break_even(schedule, asset, action) for asset in assets]
            cells[f"{action}_break_even"] = [price or None for price in (prices * needed).tolist()]
    return Table(OUTLOOK, cells).taken(np.argsort(-(failure_cost + work_cost), kind="stable").tolist())


def period_table(schedule: Schedule) -> Table:
    figures, calendar = schedule.figures, schedule.calendar
    columns = {
        "period": np.arange(1, calendar.periods + 1),
        "inspections": figures.count(INSPECT),
        "repairs": figures.count(REPAIR),
        "replacements": figures.count(REPLACE),
        "tasks": sum((routine.counts for routine in schedule.planning.routines), np.zeros(calendar.periods, int)),
        "crew_hours": figures.crew_hours,
        "failures": figures.failures.sum(0),
        "reliability": figures.reliability,
        "availability": np.maximum(0, figures.availability),
        "risk": figures.risk,
        "spend": figures.spend,
        "cost": figures.period_cost,
    }
    return Table(BY_PERIOD, {"last_day": calendar.last_days} | {name: _plain(cells) for name, cells in columns.items()})


def balance_table(schedule: Schedule, limits: Collection[str] = ()) -> Table:
    """For the work under these limits; by default, for all work that has one."""
    table, calendar = Table(BALANCE), schedule.calendar
    for balance in work_balance(schedule.figures):
        if balance.limit in limits if limits else schedule.planning.problem.has_limit(balance.limit):
            cells: dict[str, list[Any]] = {
                "work": [WORK_WORDS[balance.limit]] * calendar.periods,
                "period": list(range(1, calendar.periods + 1)),
                "last_day": calendar.last_days,
            }
            figures = {
                c.name: _plain(np.asarray(getattr(balance, c.name), float)) for c in BALANCE.columns[len(cells) :]
            }
            table = table.appended(Table(BALANCE, cells | figures))
    return table


def total_downtime_h(schedule: Schedule) -> float:
    return float((schedule.figures.failure_downtime_h + schedule.figures.planned_downtime_h).sum())
