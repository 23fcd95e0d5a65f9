"""The spares in the store."""

from domain.core.columns import MONEY
from domain.core.rows import Cell, Row, cell
from domain.core.table import TableSpec


class StockItem(Row):
    component: Cell[str] = cell("Part", width=24, help="As the logbook or the store calls it.")
    asset_type: Cell[str] = cell("For asset type", width=16, help="If empty, for every type that has such a part.")
    part_number: Cell[str] = cell("Part number", width=14, help="A task can name it under Spares.")
    on_hand: Cell[float] = cell("In stock", minimum=0, maximum=1e9)
    on_order: Cell[float] = cell("On order", minimum=0, maximum=1e9)
    lead_days: Cell[float] = cell("Lead time", "days", minimum=0, maximum=3650)
    unit_cost: Cell[float] = cell("Price of one", MONEY, minimum=0, maximum=1e15)


STOCK = TableSpec.of(
    StockItem, "stock", "Stock", help="Type or import your stock list, to see which jobs will lack a part."
)
