"""The tables of compliance and backlog."""

from datetime import date

from domain.core.rows import Cell, Row, cell, like
from domain.core.table import TableSpec

ON_TIME, LATE, OVERDUE = "on time", "late", "overdue"


class Compliance(Row):
    state: Cell[str] = cell(
        "State", choices=(ON_TIME, LATE, OVERDUE), choice_labels=("On time", "Late", "Overdue"), width=9
    )
    statutory: Cell[bool] = cell("Statutory", width=8)
    asset: Cell[str] = cell("Asset", follows=("assets",), width=14)
    text: Cell[str] = cell("Work", width=34)
    due: Cell[date] = cell("Due")
    done: Cell[date] = cell("Done")
    days_late: Cell[int] = cell("Days late", width=7)
    skipped: Cell[int] = cell("Skipped since", width=8, help="Further intervals that passed with no job.")
    trade: Cell[str] = cell("Trade", follows=("trades",), width=12)
    task: Cell[str] = cell("Task", follows=("tasks",), width=10, help="Empty for a job on the whole asset.")


class Missed(Row):
    task: Cell[str] = like(Compliance.task)
    asset: Cell[str] = like(Compliance.asset)
    text: Cell[str] = like(Compliance.text)
    due: Cell[date] = cell("Was due", required=True)


class Backlog(Row):
    trade: Cell[str] = like(Compliance.trade)
    orders: Cell[int] = cell("Open orders")
    fresh: Cell[int] = cell("Up to 30 days")
    older: Cell[int] = cell("31 to 90 days")
    oldest: Cell[int] = cell("Over 90 days")
    hours: Cell[float] = cell("Work", "h", decimals=0)
    hours_per_week: Cell[float] = cell("Hours a week", "h", decimals=0)
    weeks: Cell[float] = cell("Weeks of work", decimals=1)


class OpenOrder(Row):
    asset: Cell[str] = like(Compliance.asset)
    text: Cell[str] = like(Compliance.text, width=44)
    raised: Cell[date] = cell("Raised")
    age_days: Cell[int] = cell("Age", "days")
    do_by: Cell[date] = cell("Do by", help="For a check's finding: within half of the part's warning time.")
    trade: Cell[str] = like(Compliance.trade)
    hours: Cell[float] = cell("Work", "h", decimals=1)
    hours_assumed: Cell[bool] = cell("Hours assumed")
    order: Cell[str] = cell("Work order")
    raised_by: Cell[str] = cell("Raised by task")


COMPLIANCE = TableSpec.of(Compliance, "compliance", "Compliance")
MISSED = TableSpec.of(
    Missed,
    "missed_jobs",
    "Missed jobs",
    help="When the plan moves on, the jobs that were not done are kept here, so that a new date hides no lateness.",
)
BACKLOG = TableSpec.of(Backlog, "backlog", "Backlog")
OPEN_ORDERS = TableSpec.of(OpenOrder, "open_orders", "Open orders")
