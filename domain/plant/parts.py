"""What is entered about each part. A part belongs to an asset type, and each asset of the type has one."""

from domain.core.columns import LONG_TIME, MONEY
from domain.core.rows import Cell, Row, cell
from domain.core.table import TableSpec


class Part(Row):
    asset_type: Cell[str] = cell("Asset type", width=16)
    component: Cell[str] = cell("Part", required=True, width=18)
    asset: Cell[str] = cell("Only on asset", refers_to="assets", help="If empty, on every asset of the type.")
    shape: Cell[float] = cell(
        "Weibull shape", above=0, maximum=1000, help="Above 1 it wears out; at 1, age does not matter."
    )
    scale_h: Cell[float] = cell("Weibull scale", LONG_TIME, above=0, help="The age by which 63 % have failed.")
    failure_cost: Cell[float] = cell("Failure cost", MONEY, minimum=0, help="Lost production included.")
    failure_h: Cell[float] = cell("Failure downtime", "h", minimum=0)
    renewal_cost: Cell[float] = cell("Planned renewal price", MONEY, minimum=0, help="Parts and labour.")
    renewal_h: Cell[float] = cell("Planned renewal time", "h", minimum=0)
    pf_interval_h: Cell[float] = cell("Warning time", LONG_TIME, above=0, help="From a first sign to the failure.")
    detection_probability: Cell[float] = cell("Chance that a check finds it", above=0, maximum=1, percent=True)
    demand_h: Cell[float] = cell("Time between demands", LONG_TIME, above=0, help="For a protective function.")


PART_LIST = TableSpec.of(
    Part, "part_list", "Part list", help="Parts are found in the logbook. Type here only what you know better."
)
