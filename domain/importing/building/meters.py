"""Meter readings: a row for each, or a grid with a column for each asset or each date."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import datetime, time, timedelta
from itertools import pairwise

from domain.core.columns import Column
from domain.core.values import plain_text
from domain.importing.building import formats
from domain.importing.building.asset_names import row_assets
from domain.importing.building.built import Built, Filled
from domain.importing.building.lists import all_declared
from domain.importing.building.reader import (
    Amounts,
    Moments,
    Parsed,
    Reader,
    as_text,
    first_filled,
    usable,
)
from domain.importing.building.row_checks import NeedsMapping
from domain.importing.choices import Aspect
from domain.importing.finding.table import SourceColumn
from domain.importing.finding.titles import title_cells, titled_year
from domain.importing.mapping.headers import whole_match
from domain.importing.parsing import hints
from domain.importing.parsing.codes import is_missing
from domain.importing.parsing.numbers import read_number
from domain.importing.parsing.periods import month_of, periods_of
from domain.importing.reading.sheet import RawCell
from domain.plant.assets import ASSETS, Asset
from domain.plant.meters import METERS, Reading
from domain.text.translation import tr

_NO_USAGE = "other"
_RISING = 0.7  # the share of a meter's steps


def build_meters(reader: Reader) -> Built:
    if reader.proposal.exported:
        return Built(all_declared(reader))
    columns, count = reader.of("reading"), len(reader.table)
    by_asset = len(columns) > 1 and not reader.of("asset") and not all(_names_a_meter(c) for c in columns)
    assets = reader.blank() if by_asset else row_assets(reader)
    dates = first_filled([_dates(reader, column) for column in reader.of("date")] or [reader.blank()])
    stated = first_filled([reader.read(column, _unit) for column in reader.of("unit")] or [reader.blank()])
    taken: list[tuple[int, Parsed[str], Parsed[datetime], Parsed[float], Parsed[str]]] = []
    for column, day in zip(columns, _days_across(reader, columns), strict=True):
        unit, values = _column_unit(reader, column, assets), read_meter(reader, column, Reading.reading)
        name = column.label.partition("(")[0].strip() if by_asset else None
        taken += [
            (row, name or assets[row], day or dates[row], values[row], stated[row] or unit)
            for row in range(count)
            if values[row] is not None
        ]
    taken.sort(key=lambda one: one[0])
    origins, *values_by_field = map(list, zip(*taken, strict=True)) if taken else ([] for _ in range(5))
    cells: Filled = dict(
        zip((Reading.asset, Reading.date, Reading.reading, Reading.unit), values_by_field, strict=True)
    )
    for row in sorted(set(range(count)).difference(origins)):
        reader.drop(row, tr("it has no reading"))
    for row, asset, taken_on, _, measure in taken:
        if not (asset and taken_on):
            reader.drop(row, tr("it has no asset or no date"))
        elif measure == _NO_USAGE:
            reader.drop(row, tr("it measures something other than usage"), plain_text(reader.of("unit")[0].cells[row]))
    _add_up(reader, columns[0], cells)
    return Built(cells, origins)


def _names_a_meter(column: SourceColumn) -> bool:
    return "reading" in whole_match("meters", column.header)


def _unit(cell: RawCell) -> str:
    """A system lists temperatures and pressures among its meters."""
    return hints.usage_unit(as_text(cell)) or _NO_USAGE


def read_meter(reader: Reader, column: SourceColumn, checked_as: Column) -> Amounts:
    mark = formats.decimal_mark(reader, column, whole=True)

    def convert(cell: RawCell) -> float:
        figure, _, unit = cell.rpartition(" ") if type(cell) is str else ("", "", "")
        return read_number(figure if figure and hints.usage_unit(unit) else cell, mark)

    return reader.read(column, convert, checked_as)


def _dates(reader: Reader, column: SourceColumn) -> Moments:
    """A month alone stands for its last day, when the meter is read."""
    months = {cell: month_of(cell) for cell in set(column.cells) if type(cell) is str}
    if not months or not all(months.values()):
        return formats.moments(reader, column)
    year = titled_year(reader.table.blocks[0], reader.table.file.name)
    ends = {
        cell: _month_end(found[1] or int(year), found[0])
        for cell, found in months.items()
        if found and (found[1] or year)
    }
    return [ends.get(cell) if type(cell) is str else None for cell in column.cells]


def _month_end(year: int, month: int) -> datetime:
    return datetime(year + month // 12, month % 12 + 1, 1) - timedelta(days=1)


def _days_across(reader: Reader, columns: Sequence[SourceColumn]) -> Sequence[datetime | None]:
    if reader.of("date"):
        return [None] * len(columns)
    year = titled_year(reader.table.blocks[0], reader.table.file.name)
    days = periods_of([c.parts for c in columns], int(year) if year else None).days if columns[1:] else ()
    if not days:
        raise NeedsMapping(reader, "date")
    if month_of(columns[0].parts[-1]):
        return [_month_end(day.year, day.month) for day in days]
    return [datetime.combine(day, time()) for day in days]


def _column_unit(reader: Reader, column: SourceColumn, assets: Iterable[Parsed[str]]) -> str | None:
    if reader.of("unit"):
        return None
    block = reader.table.blocks[0]
    written = (cell for cell in column.sample[:20] if type(cell) is str and not is_missing(cell))
    around = (column.header, *written, *map(plain_text, title_cells(block)), block.sheet.name, reader.table.file.name)
    if unit := next(filter(None, map(hints.usage_unit, around)), ""):
        return reader.decide(
            Aspect.USAGE_UNIT, reader.of("reading")[0] if _is_grid(reader) else column, unit, tr("the sheet says so")
        )
    listed = reader.project[ASSETS]
    measured = {name for name, unit in zip(listed[Asset.asset], listed[Asset.usage_unit], strict=True) if unit}
    if measured.issuperset(assets):
        return None
    return reader.decide(Aspect.USAGE_UNIT, reader.of("reading")[0], "h", tr("a guess: no unit is given"), False)


def _is_grid(reader: Reader) -> bool:
    return not all(map(_names_a_meter, reader.of("reading")))


def series_of(
    keys: Iterable[object], dates: Sequence[Parsed[datetime]], readings: Sequence[Parsed[float]]
) -> list[list[int]]:
    """The rows of each meter, in the order of their dates."""
    series = defaultdict(list)
    for row, (key, day, reading) in enumerate(zip(keys, dates, readings, strict=True)):
        if type(day) is datetime and type(reading) is float:
            series[key].append((day, reading, row))
    return [[row for _, _, row in sorted(found)] for found in series.values()]


def is_running_total(series: Iterable[Sequence[int]], readings: Sequence[Parsed[float]]) -> bool:
    steps = [b - a for rows in series for a, b in pairwise(usable(readings[row]) for row in rows) if a and b]
    rises, falls = sum(step > 0 for step in steps), sum(step < 0 for step in steps)
    return falls <= 2 or rises >= _RISING * (rises + falls) if rises else len(steps) < 3


def _add_up(reader: Reader, column: SourceColumn, cells: Filled) -> None:
    """Many sheets give the hours run in each day or month."""
    readings = cells[Reading.reading]
    series = series_of(zip(cells[Reading.asset], cells[Reading.unit], strict=True), cells[Reading.date], readings)
    total = is_running_total(series, readings)
    reason = tr("its values rise") if total else tr("a guess: its values fall about as often as they rise")
    if reader.decide(Aspect.RUNNING_TOTAL, column, "yes" if total else "no", reason, total) == "no":
        earlier = defaultdict(list)
        for known in reader.project[METERS].records:
            if known.date and known.reading is not None:
                earlier[known.asset, known.unit].append((known.date, known.reading))
        for rows in series:
            # Next month's sheet counts on from the project's last reading before it.
            asset, first, unit = (cells[field][rows[0]] for field in (Reading.asset, Reading.date, Reading.unit))
            _, so_far = max((one for one in earlier[asset, unit] if one[0] < first), default=(first, 0.0))
            for row in rows:
                readings[row] = so_far = round(so_far + readings[row], 6)
