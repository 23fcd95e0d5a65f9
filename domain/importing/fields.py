"""The kinds of table that can be imported, and the fields that a source column can fill in each."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from enum import Enum

from domain.core.columns import LONG_TIME, Column, Kind
from domain.core.table import TableSpec
from domain.fmea.worksheet import FMEA, REVISED_SCORES, SCORES
from domain.plant.assets import ASSETS
from domain.plant.logbook import LIFE_DATA, LOGBOOK
from domain.plant.meters import METERS
from domain.plant.stock import STOCK
from domain.plant.trades import TRADES
from domain.programme.tasks import TASKS
from domain.text.translation import phrase


class Shape(Enum):
    """What a field's values look like."""

    NAME = "name"
    TEXT = "text"
    CODE = "code"
    DATE = "date"
    CLOCK = "clock"
    DURATION = "duration"
    NUMBER = "number"
    SCORE = "score"
    FLAG = "flag"
    INTERVAL = "interval"
    ANY = "any"


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    shape: Shape
    helper: bool = False  # it only informs the import, so its column is also kept as the user's own
    ours: bool = False  # a plant's column of this name means something else, so only Millwright's own tables fill it


@dataclass(frozen=True)
class Target:
    name: str
    title: str
    noun: str
    spec: TableSpec
    fields: Mapping[str, Field]
    needs: tuple[tuple[str, ...], ...]  # at least one field of each group must have a column


def _shape(column: Column) -> Shape:
    if column.is_numeric:
        return Shape.DURATION if column.unit in ("h", LONG_TIME) else Shape.NUMBER
    shapes = {Kind.DATE: Shape.DATE, Kind.DATETIME: Shape.DATE, Kind.BOOLEAN: Shape.FLAG}
    return shapes.get(column.kind, Shape.NAME if column.name == "asset" else Shape.TEXT)


def _fields(spec: TableSpec, shapes: Mapping[str, Shape], *more: Field, ours: Collection[str] = ()) -> dict[str, Field]:
    declared = [Field(c.name, c.label, shapes.get(c.name, _shape(c)), ours=c.name in ours) for c in spec.columns]
    return {field.name: field for field in (*declared, *more)}


_ABOUT_THE_ASSET = (
    Field("location", phrase("Asset, where that is empty"), Shape.NAME, helper=True),
    Field("asset_description", phrase("Asset's description"), Shape.TEXT, helper=True),
    Field("asset_type", phrase("Asset's type"), Shape.TEXT, helper=True),
)
_PEOPLE = Field("people", phrase("Number of people"), Shape.NUMBER, helper=True)
_LOGBOOK = _fields(
    LOGBOOK,
    dict.fromkeys(("order", "mode_id", "status", "trade", "spare"), Shape.ANY) | {"type_code": Shape.CODE},
    Field("start_time", phrase("Start: time of day"), Shape.CLOCK),
    Field("year", phrase("Start: year"), Shape.ANY),
    Field("month", phrase("Start: month"), Shape.ANY),
    Field("day", phrase("Start: day"), Shape.NUMBER),
    Field("second_start", phrase("Start, where that is empty"), Shape.DATE, helper=True),
    Field("end", phrase("End"), Shape.DATE, helper=True),
    Field("end_time", phrase("End: time of day"), Shape.CLOCK, helper=True),
    Field("duration_unit", phrase("Unit of the duration"), Shape.ANY),
    Field("breakdown", phrase("Yes if a failure"), Shape.FLAG, helper=True),
    Field("planned", phrase("Yes if planned"), Shape.FLAG, helper=True),
    *_ABOUT_THE_ASSET,
    ours=("task", "due", "raised_by"),
)
_FMEA = _fields(
    FMEA,
    dict.fromkeys((*SCORES, *REVISED_SCORES), Shape.SCORE) | {"id": Shape.ANY, "repeat_h": Shape.INTERVAL},
    Field("priority", phrase("Action priority"), Shape.ANY, helper=True),
    ours=("study", "type_row"),
)
_LIFE = _fields(
    LIFE_DATA,
    {},
    Field("censored", phrase("Yes if not failed"), Shape.FLAG),
    Field("last_working", phrase("Age when last seen working"), Shape.DURATION, helper=True),
)
_PROGRAMME = _fields(
    TASKS,
    dict.fromkeys(("id", "trade", "spares", "statutory", "needs_stop"), Shape.ANY),
    Field("interval", phrase("Interval, as written"), Shape.INTERVAL),
    Field("interval_unit", phrase("Unit of the interval"), Shape.ANY),
    Field("per_year", phrase("Times a year"), Shape.NUMBER),
    Field("frequency_mark", phrase("Mark under a frequency"), Shape.ANY),
    Field("planner_mark", phrase("Mark under a week or month"), Shape.ANY),
    Field("point", phrase("What is worked on"), Shape.TEXT),
    Field("area", phrase("Asset's area"), Shape.TEXT, helper=True),
    Field("status", phrase("Active or not"), Shape.ANY, helper=True),
    Field("quantity", phrase("Quantity"), Shape.NUMBER, helper=True),
    Field("unit_cost", phrase("Price of one"), Shape.NUMBER, helper=True),
    _PEOPLE,
    *_ABOUT_THE_ASSET,
    ours=("mode_id", "policy", "interval_h", "source", "basis", "includes", "failure_cost"),
)
_TRADES = _fields(
    TRADES,
    {"trade": Shape.NAME, "hours_per_week": Shape.NUMBER},
    Field("hours_each", phrase("Hours of each person"), Shape.NUMBER, helper=True),
    _PEOPLE,
)
INTERVAL_FIELDS = ("interval", "per_year", "frequency_mark", "planner_mark", "interval_h", "interval_usage")

TARGETS = {
    target.name: target
    for target in (
        Target("logbook", LOGBOOK.title, phrase("a logbook"), LOGBOOK, _LOGBOOK, (("start", "year", "end"),)),
        Target(
            "programme",
            phrase("PM list"),
            phrase("a PM list"),
            TASKS,
            _PROGRAMME,
            (("text", "point", "component", "asset", "id"),),
        ),
        Target("fmea", FMEA.title, phrase("an FMEA"), FMEA, _FMEA, (("mode", "cause"),)),
        Target(
            "assets",
            ASSETS.title,
            phrase("an asset list"),
            ASSETS,
            _fields(ASSETS, {"parent": Shape.ANY}),
            (("asset", "location"),),
        ),
        Target("life", LIFE_DATA.title, phrase("life data"), LIFE_DATA, _LIFE, (("time",),)),
        Target("meters", METERS.title, phrase("meter readings"), METERS, _fields(METERS, {}), (("reading",),)),
        Target(
            "trades",
            TRADES.title,
            phrase("a list of trades"),
            TRADES,
            _TRADES,
            (("trade",), ("hours_per_week", "hours_each", "people")),
        ),
        Target(
            "stock",
            STOCK.title,
            phrase("a stock list"),
            STOCK,
            _fields(STOCK, {"part_number": Shape.ANY, "lead_days": Shape.ANY}),
            (("component", "part_number"), ("on_hand", "lead_days")),
        ),
    )
}
