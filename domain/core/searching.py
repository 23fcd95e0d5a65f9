"""Sorting and searching a column's cells, quickly enough for 100,000 rows."""

import re
from collections.abc import Sequence
from datetime import date, datetime
from functools import cache
from itertools import compress, repeat
from operator import is_not
from typing import Any

from domain.core.columns import Column, Flagged
from domain.core.table import Cells
from domain.core.values import display, plain_text

_FIGURES = "0123456789.,:/-+ \N{NO-BREAK SPACE}"
_FIGURED = (int, float, date, datetime)
_SAMPLE = 1000
_NUMBER_PART = re.compile(r"-?[\d.]+|-")


def _mixed_key(value: Any) -> tuple[int, Any]:
    if isinstance(value, int | float):
        return 0, value
    return (1, value.isoformat()) if isinstance(value, date) else (2, plain_text(value).casefold())


def sorted_rows(values: Cells, rows: Sequence[int], descending: bool) -> list[int]:
    """Numbers, then dates, then text in any letter case; empty cells last either way."""
    types = values.types
    keys: Sequence[Any] = values
    if types == {str}:
        keys = [value and value.casefold() for value in values]
    elif Flagged in types or len(types) > 1:
        keys = [_mixed_key(value) for value in values]
    filled = sorted((row for row in rows if values[row] is not None), key=keys.__getitem__, reverse=descending)
    return filled + [row for row in rows if values[row] is None]


def rows_holding(column: Column, values: Cells, text: str, date_format: str, decimal_mark: str) -> list[int]:
    """Rows whose cell holds `text`, in any letter case. A number is searched in full, without its grouping."""
    found: list[int] = []
    for kind in values.types:
        if kind in _FIGURED and text.strip(_FIGURES):
            continue
        is_whole = len(values.types) == 1 and all(map(is_not, values, repeat(None)))
        rows = range(len(values)) if is_whole else [row for row, cell in enumerate(values) if type(cell) is kind]
        cells = values if is_whole else [values[row] for row in rows]
        # A column of names, codes or round figures is searched once for each.
        repeats = len(set(cells[:_SAMPLE])) < 0.9 * _SAMPLE
        searched = list(set(cells)) if repeats else cells
        holds = _holding(column, searched, text.casefold(), date_format, decimal_mark)
        if any(holds):
            found += compress(rows, map(set(compress(searched, holds)).__contains__, cells) if repeats else holds)
    return found


def _holding(column: Column, cells: Sequence[Any], wanted: str, date_format: str, decimal_mark: str) -> list[bool]:
    """Whether each of these cells, all of one type, holds the text; empty if none can."""
    kind = type(cells[0])
    if kind is str and not column.choice_labels:
        return [wanted in cell.casefold() for cell in cells]
    if kind in (int, float) and not column.percent:
        figure = "".join(wanted.replace("," if decimal_mark == "." else ".", "").split()).replace(",", ".")
        if not _NUMBER_PART.fullmatch(figure):
            return []
        return [figure in text for text in ("%.10g " * len(cells) % tuple(cells)).split()]  # quicker than one by one
    if kind is not datetime:
        return [wanted in display(column, cell, date_format).casefold() for cell in cells]
    if ":" not in wanted:
        days = list(map(datetime.toordinal, cells))
        holding = {day for day in set(days) if wanted in date.fromordinal(day).strftime(date_format)}
        return list(map(holding.__contains__, days))
    day = cache(lambda day: day.strftime(date_format))
    return [wanted in f"{day(at.date())} {at.hour:02}:{at.minute:02}" for at in cells]
