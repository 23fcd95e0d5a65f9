"""The asset list. A value that is entered here wins over one that is fitted or estimated."""

from domain.core.columns import LONG_TIME, MONEY, Column, Kind
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.table import TableSpec
from domain.plant.logbook import LIFE_DATA, LOGBOOK


def _price(name: str, label: str, help: str = "") -> Column:
    return Column(name, label, Kind.NUMBER, MONEY, minimum=0, help=help)


def _hours(name: str, label: str, help: str = "") -> Column:
    return Column(name, label, Kind.NUMBER, "h", minimum=0, help=help)


ASSETS = TableSpec(
    "assets",
    "Assets",
    (
        Column("asset", "Asset", required=True, width=18),
        Column("description", "Description", width=28),
        Column("area", "Area"),
        Column("asset_type", "Type", help="Assets of one type share a wear-out shape while each has few failures."),
        _price("failure_cost", "Failure cost", "All that one failure costs, lost production included."),
        _price("inspect_cost", "Inspection price"),
        _price("repair_cost", "Repair price", "A planned overhaul of the whole asset."),
        _price("replace_cost", "Replacement price"),
        Column("downtime_cost_h", "Planned stop cost", Kind.NUMBER, f"{MONEY}/h", minimum=0),
        _hours("failure_h", "Failure downtime"),
        _hours("inspect_h", "Inspection time"),
        _hours("repair_h", "Repair time"),
        _hours("replace_h", "Replacement time"),
        Column("shape", "Weibull shape", Kind.NUMBER, above=0, help="Above 1 it wears out; at 1, age does not matter."),
        Column("scale_h", "Weibull scale", Kind.NUMBER, LONG_TIME, above=0, help="The age by which 63 % have failed."),
        Column("age_h", "Age at plan start", Kind.NUMBER, LONG_TIME, minimum=0),
        Column(
            "repair_factor",
            "Age left by a repair",
            Kind.NUMBER,
            minimum=0,
            maximum=1,
            help="A repair multiplies the age by this: 0 is as good as new, 1 is no gain.",
        ),
        Column(
            "on_failure",
            "After a failure",
            choices=("patched", "swapped"),
            help="A patched asset keeps its age; a swapped one starts again from new. Patched if empty.",
        ),
        Column("in_service", "In service since", Kind.DATE),
        Column("retired", "Retired", Kind.DATE),
        Column(
            "inspect_every",
            "Inspect every",
            Kind.INTEGER,
            "periods",
            minimum=0,
            help="0 for never. If empty, the schedule's own setting.",
        ),
        Column("crew_size", "Crew size", Kind.NUMBER, minimum=0, help="People on each planned job; one if empty."),
        Column(
            "risk_weight",
            "Risk weight",
            Kind.NUMBER,
            minimum=0,
            help="Severity × detection. If empty, the highest among the asset's FMEA rows.",
        ),
    ),
    key="asset",
    help="Assets appear here when you import a logbook. You can also import an asset list, or type in the first row.",
)

ASSET_NAME_SOURCES = tuple((spec, ("asset",)) for spec in (ASSETS, LOGBOOK, LIFE_DATA))


@remembered(*ASSET_NAME_SOURCES)
def asset_names(project: Project) -> tuple[str, ...]:
    """The listed assets, then those that only the logbook or the life data name."""
    names = (name for spec, _ in ASSET_NAME_SOURCES for name in project[spec]["asset"])
    return tuple(name for name in dict.fromkeys(names) if name is not None)
