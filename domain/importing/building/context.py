"""Values that a row leaves to its surroundings: the cell above, a heading, the title block or the sheet's name."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise
from pathlib import PurePath

from domain.core.values import plain_text
from domain.importing.building.reader import Reader, T, Texts
from domain.importing.choices import Aspect
from domain.importing.finding.blocks import Block
from domain.importing.finding.table import SourceColumn
from domain.importing.finding.titles import labelled
from domain.importing.parsing.codes import is_ditto
from domain.importing.reading.sheet import RawCell
from domain.text.translation import tr

_UNNAMED_SHEET = re.compile(r"(sheet|table|tabelle|hoja|feuil|feuille|planilha|plan|folha|data|export|log) ?\d*", re.I)


def resolve_dittos(values: Texts) -> Texts:
    marks = {value for value in set(values) if is_ditto(value)}
    if marks:
        values = list(values)
        for row in range(1, len(values)):
            values[row] = values[row - 1] if values[row] in marks else values[row]
    return values


def headings(reader: Reader) -> list[tuple[int, int, RawCell]]:
    """(the row that follows it, its position, its value) for each heading among the rows."""
    found, offset = [], 0
    for block in reader.table.blocks:
        for sheet_row, (position, value) in block.headings.items():
            following = bisect_right(block.rows, sheet_row)
            if following < len(block.rows):
                found.append((offset + following, position, value))
        offset += len(block.rows)
    return found


def with_headings(reader: Reader, column: SourceColumn) -> SourceColumn:
    """The column with each heading that stands in it moved into the blank below."""
    cells = list(column.cells)
    for row, position, value in reversed(headings(reader)):
        if column.positions.get(reader.table.block_of[row]) == position and cells[row] is None:
            cells[row] = value
    return SourceColumn(column.label, column.parts, cells, column.positions, column.spanned)


def sections(reader: Reader, taken: Sequence[SourceColumn] = ()) -> list[str | None]:
    """For each row, the last heading above it that is not the value of one of the `taken` columns."""
    values, blocks = reader.blank(), reader.table.block_of
    for row, position, value in headings(reader):
        if not any(c.positions.get(blocks[row]) == position and c.cells[row] is None for c in taken):
            values[row] = plain_text(value)
    return filled_down(reader, values)


def filled_down(reader: Reader, values: list[T]) -> list[T]:
    values, blocks = list(values), reader.table.block_of
    for row in range(1, len(values)):
        if values[row] is None and blocks[row] is blocks[row - 1]:
            values[row] = values[row - 1]
    return values


def fills_down(reader: Reader, column: SourceColumn, headed: SourceColumn, plausible: bool) -> bool:
    """Decide whether a blank means "as above". `headed` is the column `with_headings`."""
    cells = [cell for cell, block in zip(headed.cells, reader.table.block_of, strict=True) if block in column.positions]
    answer, reason, sure = "no", tr("its values are written out on each row"), True
    if headed.cells != column.cells and cells[0] is not None:
        answer, reason = "yes", tr("its values stand as headings above their rows")
    elif None not in cells:
        return False
    elif _written_once_per_group(cells):
        answer, sure = "yes" if plausible else "no", not plausible and bool(reader.of("order"))
        reason = tr("a guess: no value is written twice running, and it has blanks")
    return reader.decide(Aspect.FILL_DOWN, column, answer, reason, sure) == "yes"


def _written_once_per_group(cells: Sequence[RawCell]) -> bool:
    """Whether blanks look like "as above": they are common, and a value is hardly ever written twice running."""
    blanks = cells.count(None)
    if cells[0] is None or blanks < max(2, 0.15 * len(cells)):
        return False
    repeated = sum(above == below for above, below in pairwise(cell for cell in cells if cell is not None))
    return repeated <= 0.05 * (len(cells) - blanks)


def titled(reader: Reader, kind: str, field: str) -> list[str | None]:
    """Each row's value from a label above it, such as "Machine: Press 5"."""
    return [value for block in reader.table.blocks for value in labelled(block, kind, field)]


def sheet_title(block: Block) -> str | None:
    name = block.sheet.name.strip()
    return None if _UNNAMED_SHEET.fullmatch(name) else name or None


def file_title(reader: Reader) -> str:
    return PurePath(reader.table.file.name).stem
