"""The asset list. A value that is entered here wins over one that is fitted or estimated."""

from datetime import date

from domain.core.columns import LONG_TIME, MONEY
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell
from domain.core.table import TableSpec
from domain.plant.logbook import LIFE_DATA, LOGBOOK, Event, LifeRecord

USAGE_UNITS = ("h", "km", "mi", "cycles")


class Asset(Row):
    asset: Cell[str] = cell("Asset", required=True, width=18)
    description: Cell[str] = cell("Description", width=28)
    area: Cell[str] = cell("Area")
    asset_type: Cell[str] = cell("Type", help="Assets of one type have the same parts, and their lives are pooled.")
    failure_cost: Cell[float] = cell(
        "Failure cost", MONEY, minimum=0, help="All that one failure costs, lost production included."
    )
    inspect_cost: Cell[float] = cell("Inspection price", MONEY, minimum=0)
    repair_cost: Cell[float] = cell("Repair price", MONEY, minimum=0, help="A planned overhaul of the whole asset.")
    replace_cost: Cell[float] = cell("Replacement price", MONEY, minimum=0)
    downtime_cost_h: Cell[float] = cell("Planned stop cost", f"{MONEY}/h", minimum=0)
    failure_h: Cell[float] = cell("Failure downtime", "h", minimum=0)
    inspect_h: Cell[float] = cell("Inspection time", "h", minimum=0)
    repair_h: Cell[float] = cell("Repair time", "h", minimum=0)
    replace_h: Cell[float] = cell("Replacement time", "h", minimum=0)
    shape: Cell[float] = cell(
        "Weibull shape", above=0, maximum=1000, help="Above 1 it wears out; at 1, age does not matter."
    )
    scale_h: Cell[float] = cell("Weibull scale", LONG_TIME, above=0, help="The age by which 63 % have failed.")
    age_h: Cell[float] = cell("Age at plan start", LONG_TIME, minimum=0)
    repair_factor: Cell[float] = cell(
        "Age left by a repair",
        minimum=0,
        maximum=1,
        help="A repair multiplies the age by this: 0 is as good as new, 1 is no gain.",
    )
    on_failure: Cell[str] = cell(
        "After a failure",
        choices=("patched", "swapped"),
        help="A patched asset keeps its age; a swapped one starts again from new. Patched if empty.",
    )
    in_service: Cell[date] = cell("In service since")
    retired: Cell[date] = cell("Retired")
    inspect_every: Cell[int] = cell(
        "Inspect every", "periods", minimum=0, help="0 for never. If empty, the schedule's own setting."
    )
    crew_size: Cell[float] = cell("Crew size", minimum=0, help="People on each planned job; one if empty.")
    risk_weight: Cell[float] = cell(
        "Risk weight", minimum=0, help="Severity × detection. If empty, the highest among the asset's FMEA rows."
    )
    parent: Cell[str] = cell("Part of", refers_to="assets", help="For a sub-asset, the asset that it belongs to.")
    location: Cell[str] = cell("Functional location")
    stop_cost: Cell[float] = cell(
        "Cost of a stop",
        MONEY,
        minimum=0,
        help="Isolating, cooling and starting again: paid once in a week with a stop.",
    )
    usage_per_day: Cell[float] = cell("Usage a day", above=0, help="If empty, from its readings, else from its type.")
    usage_unit: Cell[str] = cell("Usage unit", choices=USAGE_UNITS)
    standby_group: Cell[str] = cell(
        "Standby group", help="Assets with one name here back each other up, and are never stopped together."
    )
    isolation: Cell[str] = cell("Isolation note", width=28, help="Printed with each job that needs a stop.")


ASSETS = TableSpec.of(
    Asset,
    "assets",
    "Assets",
    key="asset",
    help="Assets appear here when you import a logbook. You can also import an asset list, or type in the first row.",
)


@remembered
def asset_names(project: Project) -> tuple[str, ...]:
    """The listed assets, then those that only the logbook or the life data name."""
    names = (*project[ASSETS][Asset.asset], *project[LOGBOOK][Event.asset], *project[LIFE_DATA][LifeRecord.asset])
    return tuple(name for name in dict.fromkeys(names) if name is not None)
