"""The budget's setting and tables."""

from datetime import date

from domain.core.columns import MONEY, Column, Kind, Setting
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import TableSpec

DISCOUNT_RATE = Setting(
    "discount_rate",
    "Discount rate a year",
    Kind.NUMBER,
    minimum=0,
    maximum=1,
    percent=True,
    scope="budget",
    help="To compare plans by their present value. The budget itself is never discounted.",
)


class BudgetLine(Row):
    month: Cell[date] = cell("Month from")
    area: Cell[str] = cell("Area", width=16)
    trade: Cell[str] = cell("Trade", follows=("trades",), width=14)
    cost: Cell[float] = cell("Budget", MONEY, decimals=0, minimum=0, maximum=1e15)
    cost_p10: Cell[float] = cell("At least", MONEY, decimals=0, help="Nine times in ten.")
    cost_p90: Cell[float] = cell("At most", MONEY, decimals=0, help="Nine times in ten.")
    planned: Cell[float] = cell("Planned jobs", MONEY, decimals=0, help="Contractors' hours included.")
    repairs: Cell[float] = cell("Repairing failures", MONEY, decimals=0)
    other: Cell[float] = cell("Other work", MONEY, decimals=0, help="Last year's work that is no task's, once more.")
    planned_h: Cell[float] = cell("Planned hours", "h", decimals=0)
    failures: Cell[float] = cell("Failures", decimals=1)


class Agreed(Row):
    month: Cell[date] = cell("Month", required=True, help="Any day of it.")
    area: Cell[str] = like(BudgetLine.area)
    trade: Cell[str] = like(BudgetLine.trade)
    cost: Cell[float] = like(BudgetLine.cost, required=True)


class PresentValue(Row):
    plan: Cell[str] = cell("Plan", width=24)
    cost: Cell[float] = cell("Cost and carry-over", MONEY, decimals=0, help="Lost production included.")
    present_value: Cell[float] = cell("Present value", MONEY, decimals=0)
    difference: Cell[float] = cell("Against this plan", MONEY, decimals=0)


BUDGET = TableSpec.of(BudgetLine, "budget", "Budget by month, area and trade")
BY_MONTH = TableSpec.of(BudgetLine, "budget_months", "Budget by month")
BY_AREA = TableSpec.of(BudgetLine, "budget_areas", "Budget by area")
BY_TRADE = TableSpec.of(BudgetLine, "budget_trades", "Budget by trade")
PRESENT_VALUES = TableSpec.of(PresentValue, "present_values", "Plans by present value")
AGREED = TableSpec.of(
    Agreed,
    "agreed_budget",
    "Agreed budget",
    help="The overview holds each month's cost against this. Type it, or press “Agree this budget”.",
)
SUMMARY = (
    Column("cost", "Budget for the year", Kind.NUMBER, MONEY, decimals=0),
    Column("cost_p10", "At least, 9 times in 10", Kind.NUMBER, MONEY, decimals=0),
    Column("cost_p90", "At most, 9 times in 10", Kind.NUMBER, MONEY, decimals=0),
    Column("planned", "Planned jobs", Kind.NUMBER, MONEY, decimals=0),
    Column("repairs", "Repairing failures", Kind.NUMBER, MONEY, decimals=0),
    Column("other", "Other work", Kind.NUMBER, MONEY, decimals=0),
    Column("last_year", "Spent in the last 12 months", Kind.NUMBER, MONEY, decimals=0),
    Column("start", "From", Kind.DATE),
)
