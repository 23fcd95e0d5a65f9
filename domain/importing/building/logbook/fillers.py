"""Rows that are no events: a form's unused lines, formulas that run on, and figures under the table."""

from collections.abc import Sequence
from datetime import date, time

from domain.core.columns import Flagged
from domain.importing.building.reader import Reader
from domain.importing.finding.titles import TITLED_DATE
from domain.importing.parsing.codes import is_missing
from domain.importing.parsing.dates import is_moment
from domain.importing.parsing.numbers import is_number
from domain.importing.reading.sheet import RawCell
from domain.text.translation import tr


def drop_non_events(reader: Reader) -> None:
    """Values that are filled down do not make a row an event, so this goes by the cells as they are written."""
    dates = _columns(reader, "start", "second_start", "end", "year", "start_time")
    others = _columns(reader, "asset", "location", "text", "type_code")
    amounts = _columns(reader, "duration_h", "cost")
    rows: Sequence[int] = range(len(reader.table))
    for row in _empty(rows, [*dates, *others]):
        if not reader.of("order") or _empty([row], _columns(reader, "order")) or _empty([row], amounts):
            reader.drop(row, tr("it has no asset, date or description"))
    if reader.of("asset") and reader.of("text"):
        for row in _empty(rows, [*others, *amounts, *_columns(reader, "order", "end_time", "component")]):
            reader.drop(row, tr("it has nothing but a date"))
    if reader.of("start") and reader.of("start")[0].label != TITLED_DATE:
        _drop_summaries(reader)


def _columns(reader: Reader, *fields: str) -> list[list[RawCell]]:
    return [column.cells for field in fields for column in reader.of(field) if column.label != TITLED_DATE]


def _empty(rows: Sequence[int], columns: Sequence[list[RawCell]]) -> Sequence[int]:
    for cells in columns:
        fillers = set(filter(_is_filler, {cells[row] for row in rows}))
        rows = [row for row in rows if cells[row] in fillers]
    return rows


def _is_filler(cell: RawCell) -> bool:
    """What a formula shows when it has nothing to work on."""
    if isinstance(cell, date):
        return cell.year <= 1900
    if type(cell) is str:
        return cell in ("0", "00/01/1900", "1/0/1900", "00.01.1900", "#N/A", "#REF!", "#VALUE!") or (
            cell != "NA" and is_missing(cell)
        )
    return cell in (None, 0, time()) or (type(cell) is Flagged and cell.text.startswith("#"))


def _drop_summaries(reader: Reader) -> None:
    """Below the last dated row and apart from it, rows without a description are figures about the log."""
    table, starts, texts = reader.table, reader.of("start")[0], _columns(reader, "text")
    stop = 0
    for block in table.blocks if starts.profile.dates > 0.5 else ():
        first, stop = stop, stop + len(block.rows)
        last = next((row for row in reversed(range(first, stop)) if is_moment(starts.cells[row])), stop)
        apart = False
        for row in range(last + 1, stop):
            apart |= table.sheet_rows[row] > table.sheet_rows[row - 1] + 1
            if apart and (
                starts.cells[row] is not None or all(cells[row] is None or is_number(cells[row]) for cells in texts)
            ):
                reader.drop(row, tr("it belongs to a summary under the table"))
