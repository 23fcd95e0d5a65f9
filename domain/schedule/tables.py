"""The schedule's sheets."""

import datetime
from datetime import date

from domain.core.columns import MONEY, Column, Kind, Setting
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import TableSpec
from domain.schedule.settings import LIMITS

ACTIONS = ("inspect", "repair", "replace", "none")  # in the order of algorithms.schedule.problem.Action
ACTION_WORDS = ("Inspect", "Repair", "Replace", "No work")
JOB_KINDS = ("renew", "check", "test", "service", *ACTIONS[:3])
KIND_WORDS = ("Renew", "Check", "Test", "Service", *ACTION_WORDS[:3])
TRADE_HOURS = "trade_hours"  # a limit that is no setting


def money(name: str, label: str, help: str = "") -> Column:
    return Column(name, label, Kind.NUMBER, MONEY, help=help)


class PlanCell(Row):
    asset: Cell[str] = cell("Asset", refers_to="assets", required=True, width=18)
    period: Cell[int] = cell("Period", minimum=1, maximum=100_000, width=6, help="It places a job that has no date.")
    action: Cell[str] = cell("Action", choices=ACTIONS, choice_labels=ACTION_WORDS, required=True)
    due: Cell[date] = cell("Due by", help="It places the job, in the period that holds this day.")


PLAN = TableSpec.of(PlanCell, "plan", "Plan", help="Optimise the schedule to fill this in.")


class Pin(Row):
    asset: Cell[str] = like(PlanCell.asset, required=False)
    period: Cell[int] = like(PlanCell.period)
    action: Cell[str] = like(
        PlanCell.action, required=False, help="For a task: empty pins a job, and No work bars one."
    )
    due: Cell[date] = like(PlanCell.due)
    task: Cell[str] = cell("Task", follows=("tasks",), help="If empty, the job is on the whole asset.")


PINS = TableSpec.of(
    Pin,
    "pins",
    "Pinned jobs",
    help="Drag a job on the Gantt, or change or pin it there. The optimiser keeps what is pinned.",
)


class JobRow(Row):
    number: Cell[int] = cell("Job", minimum=1, maximum=2**40, width=6, help="It stays with the job when that moves.")
    date: Cell[datetime.date] = cell("Date", help="It places the job, in the period that holds this day.")
    period: Cell[int] = like(PlanCell.period)
    asset: Cell[str] = like(Pin.asset)
    component: Cell[str] = cell("Part", width=16)
    text: Cell[str] = cell("Work", width=40)
    kind: Cell[str] = cell("Kind", choices=JOB_KINDS, choice_labels=KIND_WORDS, width=8)
    trade: Cell[str] = cell("Trade", follows=("trades",), width=14)
    task: Cell[str] = like(Pin.task)


JOBS = TableSpec.of(JobRow, "jobs", "Jobs", help="Optimise the schedule to fill this in.")
DROPPED_JOBS = TableSpec.of(
    JobRow,
    "dropped_jobs",
    "Dropped jobs",
    help="Jobs that an earlier plan had are kept here, so that a calendar can cancel them and no number is used twice.",
)


class CalendarDate(Row):
    number: Cell[int] = like(JobRow.number, help="")
    date: Cell[datetime.date] = cell("Was due")


CALENDAR_DATES = TableSpec.of(
    CalendarDate,
    "calendar_dates",
    "Calendar dates",
    help="A calendar that got these jobs from an older Millwright knows them by these dates, so it updates them.",
)


class AssumedDate(Row):
    task: Cell[str] = cell("Task", follows=("tasks",))
    first_due: Cell[date] = cell("First due")


ASSUMED_DATES = TableSpec.of(
    AssumedDate,
    "assumed_dates",
    "Assumed first dates",
    help="A task whose last job is not known gets its first date here, so that planning again does not let it slip.",
)


def _dated(name: str) -> Column:
    limit: Setting = LIMITS[name]
    return cell(limit.label, limit.unit, minimum=0, maximum=limit.maximum, percent=limit.percent, width=11)


class DatedLimit(Row):
    first_day: Cell[date] = cell("From", required=True)
    last_day: Cell[date] = cell("To", help="The row holds in every period that these dates touch.")
    closed: Cell[bool] = cell("Closed to work")
    max_repairs: Cell[int] = like(_dated("max_repairs"))
    max_replacements: Cell[int] = like(_dated("max_replacements"))
    max_inspections: Cell[int] = like(_dated("max_inspections"))
    max_crew_hours: Cell[float] = like(_dated("max_crew_hours"))
    min_reliability: Cell[float] = like(_dated("min_reliability"))
    min_availability: Cell[float] = like(_dated("min_availability"))
    max_risk: Cell[float] = like(_dated("max_risk"))
    max_asset_risk: Cell[float] = like(_dated("max_asset_risk"))
    reason: Cell[str] = cell("Reason", width=28)


DATED_LIMITS = TableSpec.of(
    DatedLimit,
    "dated_limits",
    "Limits by date",
    help="Type a row for dates that have other limits, or are closed to work. An empty cell keeps the usual limit.",
)


class NamedJob(Row):
    name: Cell[str] = cell("Plan", required=True, width=22)
    asset: Cell[str] = like(Pin.asset)
    period: Cell[int] = like(Pin.period)
    action: Cell[str] = like(Pin.action)
    due: Cell[date] = like(Pin.due)
    pinned: Cell[bool] = cell("Pinned")
    task: Cell[str] = like(Pin.task)


NAMED_PLANS = TableSpec.of(
    NamedJob, "named_plans", "Named plans", help="Under Schedule ▸ Compare, keep a plan under a name."
)


class LimitCost(Row):
    limit: Cell[str] = cell(
        "Limit",
        choices=(*LIMITS, TRADE_HOURS),
        choice_labels=(*(setting.label for setting in LIMITS.values()), "A trade's hours"),
        width=18,
    )
    periods: Cell[str] = cell("Binds in", width=24)
    easing: Cell[str] = cell("If it allowed", width=32)
    estimated_saving: Cell[float] = cell("Estimated saving", MONEY, help="From the limit's dual prices.")
    confirmed_saving: Cell[float] = cell("Confirmed saving", MONEY, help="From solving again with the limit eased.")
    period_numbers: Cell[str] = cell("Period numbers")
    trade: Cell[str] = cell("Trade")
    now: Cell[float] = cell("Limit now", minimum=0, maximum=1e18)
    eased: Cell[float] = cell("Limit eased", minimum=0, maximum=1e18)


# What “Binds in” and “If it allowed” say, from which they are worded again for a printout in another language.
LIMIT_FACTS = (LimitCost.period_numbers.name, LimitCost.trade.name, LimitCost.now.name, LimitCost.eased.name)

LIMIT_COSTS = TableSpec.of(
    LimitCost,
    "limit_costs",
    "What the limits cost",
    help="After optimising, the limits that cost money are listed here, dearest first.",
)
