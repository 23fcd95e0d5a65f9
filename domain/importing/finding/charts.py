"""The header of a chart, whose columns are frequencies or the weeks, months or days of a year."""

from collections.abc import Mapping, Sequence
from itertools import islice

from domain.core.values import plain_text
from domain.importing.finding.header import is_value, names_in_row
from domain.importing.mapping.headers import is_header_wording
from domain.importing.parsing.marks import are_marks, frequency_run, needs_marks
from domain.importing.parsing.periods import period_run
from domain.importing.reading.sheet import RawCell, Sheet

_SEARCHED_ROWS = 30
_NEAR = 3  # rows
_NAMED = 0.8


def chart_header(sheet: Sheet, kind: str) -> range | None:
    named: int | None = None
    for row in islice((row for row in range(len(sheet.rows)) if any(sheet.rows[row])), _SEARCHED_ROWS):
        cells = sheet.filled(row)
        if scale := _scale(sheet, row, kind):
            beside = [cell for column, cell in cells.items() if column not in scale]
            if named is None or names_in_row(cells, kind) >= _NAMED or not beside:
                return _around(sheet, row, scale, kind)
        if named is None and len(cells) > 1 and names_in_row(cells, kind) >= 2 * _NAMED:
            named = row
        if named is not None and row >= named + _NEAR:
            break
    return None


def _scale(sheet: Sheet, row: int, kind: str) -> Sequence[int]:
    """The columns in which this row counts off periods or lists frequencies."""
    cells = sheet.filled(row)
    columns, heads = list(cells), list(map(plain_text, cells.values()))
    run = period_run(heads)
    if not run and kind == "programme":
        run = frequency_run(heads)
        below = [sheet.cell(lower, columns[n]) for lower in range(row + 1, len(sheet.rows))[:50] for n in run]
        if needs_marks(heads[run.start : run.stop]) and not are_marks(below):
            return []
    return columns[run.start : run.stop]


def _around(sheet: Sheet, row: int, scale: Sequence[int], kind: str) -> range:
    first = last = row
    while last + 1 < min(len(sheet.rows), row + _NEAR) and _heads(sheet, last + 1, scale, kind):
        last += 1
    while first > max(0, row - _NEAR):
        above = sheet.filled(first - 1)
        if not (above and (min(above) >= scale[0] or _names_columns(above, scale, kind))):
            break
        first -= 1
    return range(first, last + 1)


def _heads(sheet: Sheet, row: int, scale: Sequence[int], kind: str) -> bool:
    """Whether a row under the scale is more of the header: weeks under months, or the other columns' names."""
    cells = sheet.filled(row)
    if any(column < scale[0] for column in cells):
        return _names_columns(cells, scale, kind) and names_in_row(cells, kind) >= 2 * _NAMED
    return bool(_scale(sheet, row, kind))


def _names_columns(cells: Mapping[int, RawCell], scale: Sequence[int], kind: str) -> bool:
    left = {column: cell for column, cell in cells.items() if column < scale[0]}
    worded = [cell for cell in left.values() if type(cell) is str and ":" not in cell and is_header_wording(kind, cell)]
    plain = not any(map(is_value, left.values())) and len(worded) >= len(left) / 2
    return plain and names_in_row(left, kind) > _NAMED / 2
