"""The questions from which a net is made. The window's form and the options of `make-net` both come from them."""

from domain.core.columns import LONG_TIME
from domain.core.rows import Cell, Row, cell, like
from domain.nets.tables import NetRow
from domain.system.tables import LONGEST_H


class Form(Row):
    units: Cell[int] = cell(
        "Like units", minimum=1, maximum=1_000, help="How many there are, if no assets are chosen; 2 if empty."
    )
    life_h: Cell[float] = cell(
        "Mean life", LONG_TIME, minimum=1e-3, maximum=LONGEST_H, help="If empty, each asset's own."
    )
    repair_h: Cell[float] = cell(
        "Repair time", "h", minimum=1e-3, maximum=LONGEST_H, help="If empty, each asset's own."
    )
    needed: Cell[int] = cell("How many are needed", minimum=1, maximum=1_000, help="1 if empty.")
    standby: Cell[bool] = cell("The others stand by", help="Yes if they are idle until needed, and no if all run.")
    start_failure: Cell[float] = cell("Chance of failing to start", minimum=0, below=1, percent=True)
    crews: Cell[int] = cell("Repair crews", minimum=1, maximum=1_000, help="If empty, nothing waits for a crew.")
    spares: Cell[int] = cell(
        "Spares in stock", minimum=0, maximum=10_000, help="Each repair uses one. If empty, nothing waits for a spare."
    )
    lead_time_h: Cell[float] = cell("Lead time of a spare", LONG_TIME, minimum=1e-3, maximum=LONGEST_H)
    buffer_h: Cell[float] = cell(
        "A buffer lasts", "h", minimum=1e-3, maximum=LONGEST_H, help="How long a stop can be before it is felt."
    )
    refill_h: Cell[float] = cell(
        "It refills in", "h", minimum=1e-3, maximum=LONGEST_H, help="If empty, as long as it lasts."
    )
    stop_cost_h: Cell[float] = like(NetRow.stop_cost_h)


FROM_A_TREE = (
    Form.units,
    Form.life_h,
    Form.needed,
    Form.buffer_h,
    Form.refill_h,
)  # not asked where a tree is the source
