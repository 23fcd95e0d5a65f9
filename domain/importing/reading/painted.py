"""A wall planner whose only marks are the colours of its cells."""

import io
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice

from domain.core.values import plain_text
from domain.importing.parsing.periods import period_run
from domain.importing.reading.sheet import Sheet

_SEARCHED_ROWS = 30
_FEWEST_FOR_A_BAND = 4  # rows; among fewer, a column that all share may well be their jobs
_WHITE = (("theme", 0, 0.0), ("rgb", "FFFFFF", 0.0), ("indexed", 9, 0.0), ("indexed", 1, 0.0), ("indexed", 64, 0.0))
_Colour = tuple[str, int | str, float] | None


def unmarked_grid(sheet: Sheet) -> tuple[Sequence[int], Sequence[int]] | None:
    """The rows and the columns of a planner that has nothing written under its periods."""
    head, scale = 0, []
    for row in range(min(len(sheet.rows), _SEARCHED_ROWS)):
        cells = sheet.filled(row)
        if run := period_run(list(map(plain_text, cells.values()))):
            head, scale = row, list(cells)[run.start : run.stop]
        elif scale and not cells.keys().isdisjoint(scale):
            return None
    rows = []
    for row in range(head + 1, len(sheet.rows)) if scale else ():
        cells = sheet.filled(row)
        if not cells.keys().isdisjoint(scale):
            return None
        if cells and min(cells) < scale[0]:
            rows.append(row)
    return (rows, scale) if rows else None


def with_painted_marks(sheet: Sheet, xlsx: bytes) -> Sheet:
    """With an x in each painted cell. The same sheet if it is no such planner."""
    if (grid := unmarked_grid(sheet)) is None:
        return sheet
    rows = list(sheet.rows)
    for row, column in _marks(sheet, _colours(xlsx, sheet.name, *grid), grid[1]):
        cells = rows[row] = [*rows[row], *[""] * (column + 1 - len(rows[row]))]
        cells[column] = "x"
    return sheet if rows == list(sheet.rows) else replace(sheet, rows=rows)


def _colours(xlsx: bytes, title: str, rows: Sequence[int], scale: Sequence[int]) -> dict[int, list[_Colour]]:
    import openpyxl

    book, wanted, found = openpyxl.load_workbook(io.BytesIO(xlsx), read_only=True), set(rows), {}
    page = book[title].iter_rows(min_row=1, max_row=rows[-1] + 1, min_col=1, max_col=scale[-1] + 1)
    for row, cells in enumerate(islice(page, rows[-1] + 1)):
        if row in wanted:
            found[row] = [_colour(cell) for cell in cells]
    book.close()
    return found


def _colour(cell: object) -> _Colour:
    fill = getattr(cell, "fill", None)
    if fill is None or not getattr(fill, "patternType", None):
        return None
    paint = fill.fgColor
    colour = (paint.type, paint.value[-6:] if paint.type == "rgb" else paint.value, float(paint.tint))
    return None if colour in _WHITE else colour


def _marks(sheet: Sheet, colours: Mapping[int, Sequence[_Colour]], scale: Sequence[int]) -> Iterator[tuple[int, int]]:
    """A stripe along a row, and a band down a column such as a works holiday, mark no job."""
    painted = {}
    for row, own in colours.items():
        label = own[max(column for column in sheet.filled(row) if column < scale[0])]
        is_stripe = 2 * sum(own[column] == label for column in scale) > len(scale)
        painted[row] = {
            column: own[column] for column in scale if own[column] and not (is_stripe and own[column] == label)
        }
    bands = set()
    for column in scale if len(colours) >= _FEWEST_FOR_A_BAND else ():
        down = [own[column] for own in colours.values()]
        usual = max(set(down), key=down.count)
        # A colour that also marks single jobs elsewhere is no band: then every job falls in that week.
        if all(down) and down.count(usual) > len(down) / 2:
            bands.add((column, usual))
    marking = {colour for own in painted.values() for column, colour in own.items() if (column, colour) not in bands}
    for row, cells in painted.items():
        yield from ((row, column) for column, colour in cells.items() if colour in marking)
