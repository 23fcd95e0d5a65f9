"""The trades that do the work."""

from domain.core.columns import MONEY
from domain.core.rows import Cell, Row, cell
from domain.core.table import TableSpec


class Trade(Row):
    trade: Cell[str] = cell("Trade", required=True, width=18)
    hours_per_week: Cell[float] = cell("Hours a week", "h", minimum=0, help="If empty, there is no limit.")
    contractor_cost_h: Cell[float] = cell(
        "Contractors' price", f"{MONEY}/h", minimum=0, help="Hours above the trade's own are bought at this price."
    )


TRADES = TableSpec.of(
    Trade, "trades", "Trades", key="trade", help="Type or import each trade and its weekly hours, to level the plan."
)
