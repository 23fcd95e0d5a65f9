"""The spares' settings and tables."""

from datetime import date

from domain.core.columns import MONEY, Column, Kind, Setting
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import TableSpec
from domain.plant.stock import StockItem

SERVICE_LEVEL = Setting(
    "service_level",
    "Service level",
    Kind.NUMBER,
    minimum=0.5,
    maximum=0.9999,
    percent=True,
    scope="spares",
    default=0.95,
    help="The chance that the stock lasts until an order arrives.",
)
LEAD_DAYS = Setting(
    "lead_days",
    "Usual lead time",
    Kind.NUMBER,
    "days",
    minimum=0,
    maximum=3650,
    scope="spares",
    default=30.0,
    help="For the parts that have none in the stock list.",
)


class Spare(Row):
    component: Cell[str] = like(StockItem.component, help="", width=20)
    asset_type: Cell[str] = cell("Asset type", width=14, help="Empty where all types draw on one stock.")
    demand: Cell[float] = cell("Demand in a year", decimals=1, width=8)
    planned: Cell[float] = cell("For planned jobs", decimals=1, width=8)
    failures: Cell[float] = cell("For failures", decimals=1, width=8)
    lead_days: Cell[float] = like(StockItem.lead_days, width=7)
    reorder_point: Cell[int] = cell("Reorder point", width=8, help="Order when stock and orders together fall to this.")
    on_hand: Cell[float] = like(StockItem.on_hand, width=7)
    on_order: Cell[float] = like(StockItem.on_order, width=7)
    order_now: Cell[int] = cell(
        "Order now", width=7, help="For failures in the lead time, and jobs due by a month after it."
    )
    cost: Cell[float] = cell("Cost in a year", MONEY, decimals=0)
    part_number: Cell[str] = like(StockItem.part_number, help="")


class JobSpare(Row):
    order_by: Cell[date] = cell("Order by")
    component: Cell[str] = like(Spare.component)
    quantity: Cell[int] = cell("Quantity", width=7)
    supply: Cell[str] = cell(
        "Supply",
        choices=("in stock", "to order", "too late"),
        choice_labels=("In stock", "To order", "Too late to order"),
        width=14,
        help="Empty for a part that the stock list lacks.",
    )
    job: Cell[int] = cell("Job", width=6)
    due: Cell[date] = cell("Job's date")
    asset: Cell[str] = cell("Asset", width=14)
    text: Cell[str] = cell("Work", width=34)
    task: Cell[str] = cell("Task")


SPARES = TableSpec.of(Spare, "spares", "Spares")
JOB_SPARES = TableSpec.of(JobSpare, "job_spares", "Spares for the jobs")
SUMMARY = (
    Column("parts", "Parts in demand", Kind.INTEGER),
    Column("to_hold", "Parts worth holding", Kind.INTEGER),
    Column("demand", "Pieces a year", Kind.NUMBER, decimals=0),
    Column("to_order", "Parts to order now", Kind.INTEGER),
    Column("jobs_lacking", "Jobs that the stock does not cover", Kind.INTEGER),
    Column("jobs_too_late", "Of those, too late to order", Kind.INTEGER),
)
