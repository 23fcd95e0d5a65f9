"""Checks of the whole table and its rows: missing fields, duplicates, and rows that a stray separator has shifted."""

from collections import Counter
from collections.abc import Sequence

from domain.core.columns import Flagged, Kind
from domain.core.errors import InputError
from domain.core.values import parse_or_flag, plain_text
from domain.importing.building.built import Filled
from domain.importing.building.reader import Reader
from domain.importing.finding.table import SourceColumn
from domain.importing.notes import Topic, quoted
from domain.importing.parsing.dates import impossible_year
from domain.importing.reading.sheet import RawCell
from domain.text.translation import phrase, tr

_INHERITED = ("asset", "start", "subsystem", "item", "mode", "effect", "cause")
_NEEDED = {
    "start": phrase("the date"),
    "date": phrase("the date"),
    "mode": phrase("the failure mode"),
    "asset": phrase("the asset"),
    "time": phrase("the time"),
    "text": phrase("the task"),
    "interval": phrase("the interval"),
    "reading": phrase("the reading"),
    "trade": phrase("the trade"),
    "hours_per_week": phrase("the weekly hours"),
}


class NeedsMapping(InputError):
    """No column was found for a field that the table cannot do without."""

    def __init__(self, reader: Reader, field: str) -> None:
        columns = quoted((column.label for column in reader.table.columns), 30)
        text = phrase("{place}: no column gives {what}. Its columns are {columns}")
        super().__init__(tr(text, place=_place(reader), what=tr(_NEEDED[field]), columns=columns))
        self.field = field


def _place(reader: Reader) -> str:
    file, sheet = reader.table.file.name, reader.table.blocks[0].sheet.name
    return tr("{file}, sheet {sheet}", file=file, sheet=sheet) if sheet else file


def require_fields(reader: Reader) -> None:
    if not len(reader.table):
        raise InputError(tr("{place} has a header but no rows under it", place=_place(reader)))
    if reader.choices.kind in ("logbook", "meters"):
        _require_possible_years(reader)
    for group in reader.target.needs:
        if not any(reader.of(name) for name in group):
            raise NeedsMapping(reader, group[0])


def _require_possible_years(reader: Reader) -> None:
    """A system writes 1900 or 9999 for a date that it lacks."""
    dated = [column for name in ("start", "date", "end", "year") for column in reader.of(name)]
    if any(column.profile.dates for column in dated) or (reader.of("year") and not reader.of("start")):
        return
    for column in dated or reader.table.columns:
        cells = [cell for cell in column.sample if cell is not None]
        years = [year for cell in cells if (year := impossible_year(cell))]
        if len(years) > len(cells) / 2:
            message = tr(
                "{place}: the dates under “{column}” are in {years}, and only the years 1901 to 2200 can be right",
                place=_place(reader),
                column=column.label,
                years=", ".join(map(str, sorted(set(years))[:6])),
            )
            raise InputError(message)


def check_duplicates(reader: Reader, built: Filled) -> None:
    """Rows that are alike in every source column."""
    table, first = reader.table, dict[tuple[object, ...], int]()
    # Rows that are written alike can still differ in what they take from a heading or the row above.
    scope = [cells for column, cells in built.items() if column.name in _INHERITED]
    for row, cells in enumerate(zip(*(column.cells for column in table.columns), *scope, strict=True)):
        earlier = first.setdefault(cells, row)
        if earlier != row and row not in reader.dropped:
            twin = reader.note_at(Topic.DUPLICATE, earlier, None, "").where
            if reader.choices.drop_duplicates:
                reader.drop(row, tr("it is an exact duplicate"), twin)
            else:
                reader.note(
                    Topic.DUPLICATE, row, None, tr("it is an exact duplicate of {twin}, and was kept", twin=twin)
                )


def flag_implausible(reader: Reader, built: Filled, origins: Sequence[int]) -> None:
    """Each cell was checked as it was read, but a sum or a product of cells may still leave its column's range."""
    for column, cells in built.items():
        if column.kind is Kind.NUMBER:
            low, high = column.plausible
            for row in [row for row, cell in enumerate(cells) if type(cell) is float and not low <= cell <= high]:
                cells[row] = refused = parse_or_flag(column, cells[row])
                holder = reader.holder(column.name, origins[row])
                reader.note(Topic.BAD_CELL, origins[row], holder, f"{tr(column.label)}: {refused.reason}")


def check_shifted(reader: Reader, cells: Filled) -> None:
    table = reader.table
    suspects = {(row, note.column) for row, note in reader.notes if note.topic is Topic.BAD_CELL}
    values: dict[SourceColumn, set[RawCell]] = {}
    shifted = set()
    for row, position in sorted(suspects, key=lambda suspect: suspect[0]):
        at = {column.positions.get(table.block_of[row]): column for column in table.columns}
        for home in map(at.get, () if position is None else (position - 1, position + 1)):
            if home and row not in shifted and type(cell := at[position].cells[row]) is str:
                if home not in values:
                    values[home] = {value for value, count in Counter(home.cells).items() if count >= 3}
                if cell in values[home] and home.cells[row] not in values[home]:
                    shifted.add(row)
                    message = tr(
                        "the row seems shifted by a column, as “{cell}” belongs under “{home}”; it was kept",
                        cell=cell,
                        home=home.label,
                    )
                    reader.note(Topic.SHIFTED, row, None, message)
    if table.file.separator:
        _check_overlong(reader, cells, shifted)


def _check_overlong(reader: Reader, cells: Filled, reported: set[int]) -> None:
    """In a text file, a cell past the header comes from a separator inside a value, so no number can be trusted."""
    table, headers = reader.table, reader.table.blocks[0].headers
    for column in table.columns:
        position = next(iter(column.positions.values()))
        if not headers or column.parts or position != max(headers) + 1 or column.profile.filled > 0.5:
            continue
        for row in (row for row, cell in enumerate(column.cells) if cell is not None):
            reason = tr(
                "the row has more cells than the header, perhaps from a “{separator}” inside a value",
                separator=table.file.separator,
            )
            if row not in reported:
                reader.note(
                    Topic.SHIFTED, row, None, tr("{reason}; it was kept, with its numbers flagged", reason=reason)
                )
            for values in cells.values():
                if type(values[row]) in (int, float):
                    values[row] = Flagged(plain_text(values[row]), reason)
