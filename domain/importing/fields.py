"""The kinds of table that can be imported, and the fields that a source column can fill in each."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum

from domain.core.columns import LONG_TIME, Column, Kind
from domain.core.table import TableSpec
from domain.fmea.worksheet import FMEA, REVISED_SCORES, SCORES
from domain.plant.assets import ASSETS
from domain.plant.logbook import LIFE_DATA, LOGBOOK
from domain.plant.meters import METERS
from domain.plant.trades import TRADES
from domain.programme.tasks import TASKS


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
    ANY = "any"


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    shape: Shape
    helper: bool = False  # it only informs the import, so its column is also kept as the user's own


@dataclass(frozen=True)
class Target:
    name: str
    title: str
    spec: TableSpec
    fields: Mapping[str, Field]
    needs: tuple[tuple[str, ...], ...]  # at least one field of each group must have a column


def _shape(column: Column) -> Shape:
    if column.is_numeric:
        return Shape.DURATION if column.unit in ("h", LONG_TIME) else Shape.NUMBER
    shapes = {Kind.DATE: Shape.DATE, Kind.DATETIME: Shape.DATE, Kind.BOOLEAN: Shape.FLAG}
    return shapes.get(column.kind, Shape.NAME if column.name == "asset" else Shape.TEXT)


def _target(
    spec: TableSpec, needs: tuple[tuple[str, ...], ...], shapes: Mapping[str, Shape], *more: Field, name: str = ""
) -> Target:
    declared = [Field(c.name, c.label, shapes.get(c.name, _shape(c))) for c in spec.columns]
    return Target(name or spec.name, spec.title, spec, {field.name: field for field in (*declared, *more)}, needs)


TARGETS = {
    target.name: target
    for target in (
        _target(
            LOGBOOK,
            (("start", "year", "end"),),
            {"type_code": Shape.CODE, "order": Shape.ANY, "mode_id": Shape.ANY},
            Field("start_time", "Start: time of day", Shape.CLOCK),
            Field("year", "Start: year", Shape.ANY),
            Field("month", "Start: month", Shape.ANY),
            Field("day", "Start: day", Shape.NUMBER),
            Field("second_start", "Start, where that is empty", Shape.DATE, helper=True),
            Field("end", "End", Shape.DATE, helper=True),
            Field("end_time", "End: time of day", Shape.CLOCK, helper=True),
            Field("duration_unit", "Unit of the duration", Shape.ANY),
            Field("breakdown", "Yes if a failure", Shape.FLAG, helper=True),
            Field("planned", "Yes if planned", Shape.FLAG, helper=True),
            Field("location", "Asset, where that is empty", Shape.NAME, helper=True),
            Field("asset_description", "Asset's description", Shape.TEXT, helper=True),
            Field("status", "Status", Shape.TEXT, helper=True),
        ),
        _target(
            FMEA,
            (("mode", "cause"),),
            {**dict.fromkeys((*SCORES, *REVISED_SCORES), Shape.SCORE), "id": Shape.ANY},
            Field("priority", "Action priority", Shape.ANY, helper=True),
        ),
        _target(ASSETS, (("asset",),), {}),
        _target(
            LIFE_DATA,
            (("time",),),
            {},
            Field("censored", "Yes if not failed", Shape.FLAG),
            Field("last_working", "Age when last seen working", Shape.DURATION, helper=True),
        ),
        _target(
            TASKS, (("text", "id", "component"), ("interval_h", "max_interval_h", "scale_h")), {}, name="programme"
        ),
        _target(TRADES, (("trade",), ("hours_per_week",)), {}),
        _target(METERS, (("reading",), ("date",)), {}),
    )
}
