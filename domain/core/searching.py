"""Sorting and searching a column's cells, quickly enough for 100,000 rows."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime
from functools import cache
from typing import Any

from domain.core.columns import Column, Flagged
from domain.core.values import display, plain_text

_FIGURES = "0123456789.,:/-+ \N{NO-BREAK SPACE}"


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
    wanted, types = text.casefold(), set(map(type, values))
    figure = "".join(wanted.replace("," if decimal_mark == "." else ".", "").split()).replace(",", ".")
    day, clock = cache(lambda day: day.strftime(date_format)), cache(lambda hour, minute: f" {hour:02}:{minute:02}")
    rows: list[int] = []
    for kind in types - {type(None)}:
        cells: Iterator[tuple[int, Any]] = ((row, value) for row, value in enumerate(values) if type(value) is kind)
        if kind is str and not column.choice_labels:
            rows += [row for row, value in cells if wanted in value.casefold()]
        elif kind in (int, float, date, datetime) and wanted.strip(_FIGURES):
            continue
        elif kind in (int, float) and not column.percent:
            rows += [row for row, value in cells if figure in f"{value:.10g}"] if figure else []
        elif kind is datetime and ":" not in wanted:
            rows += [row for row, at in cells if wanted in day(at.date())]
        elif kind is datetime:
            rows += [row for row, at in cells if wanted in day(at.date()) + clock(at.hour, at.minute)]
        else:
            rows += [row for row, value in cells if wanted in display(column, value, date_format).casefold()]
    return rows
