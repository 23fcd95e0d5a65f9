"""Sorting and searching a column's cells, quickly enough for 100,000 rows."""

import re
from collections.abc import Sequence
from datetime import date, datetime
from functools import cache
from itertools import compress
from typing import Any

from domain.core.columns import Column, Flagged
from domain.core.values import display, plain_text

_FIGURES = "0123456789.,:/-+ \N{NO-BREAK SPACE}"
_SAMPLE = 1000
_NUMBER_PART = re.compile(r"-?[\d.]+|-")


def _mixed_key(value: Any) -> tuple[int, Any]:
    if isinstance(value, int | float):
        return 0, value
    return (1, value.isoformat()) if isinstance(value, date) else (2, plain_text(value).casefold())


def sorted_rows(values: Sequence[Any], rows: Sequence[int], descending: bool) -> list[int]:
    """Numbers, then dates, then text in any letter case; empty cells last either way."""
    types = set(map(type, values)) - {type(None)}
    keys = values
    if types == {str}:
        keys = [value and value.casefold() for value in values]
    elif Flagged in types or len(types) > 1:
        keys = [_mixed_key(value) for value in values]
    filled = sorted((row for row in rows if values[row] is not None), key=keys.__getitem__, reverse=descending)
    return filled + [row for row in rows if values[row] is None]


def rows_holding(column: Column, values: Sequence[Any], text: str, date_format: str, decimal_mark: str) -> list[int]:
    """Rows whose cell holds `text`, in any letter case. A number is searched in full, without its grouping."""
    kinds, found = set(map(type, values)), list[int]()
    for kind in kinds - {type(None)}:
        rows = range(len(values)) if len(kinds) == 1 else [row for row, cell in enumerate(values) if type(cell) is kind]
        cells = values if len(kinds) == 1 else [values[row] for row in rows]
        # A column of a few names or codes is searched once for each.
        repeats = len(set(cells[:_SAMPLE])) < _SAMPLE // 2
        searched = list(set(cells)) if repeats else cells
        holds = _holding(column, searched, text.casefold(), date_format, decimal_mark)
        found += compress(rows, map(set(compress(searched, holds)).__contains__, cells) if repeats else holds)
    return found


def _holding(column: Column, cells: Sequence[Any], wanted: str, date_format: str, decimal_mark: str) -> list[bool]:
    """Whether each of these cells, all of one type, holds the text; empty if none can."""
    kind = type(cells[0])
    if kind is str and not column.choice_labels:
        return [wanted in cell.casefold() for cell in cells]
    if kind in (int, float, date, datetime) and wanted.strip(_FIGURES):
        return []
    if kind in (int, float) and not column.percent:
        figure = "".join(wanted.replace("," if decimal_mark == "." else ".", "").split()).replace(",", ".")
        return [figure in f"{cell:.10g}" for cell in cells] if _NUMBER_PART.fullmatch(figure) else []
    if kind is not datetime:
        return [wanted in display(column, cell, date_format).casefold() for cell in cells]
    day = cache(lambda day: day.strftime(date_format))
    if ":" not in wanted:
        return [wanted in text for text in map(day, map(datetime.date, cells))]
    return [wanted in f"{day(at.date())} {at.hour:02}:{at.minute:02}" for at in cells]
