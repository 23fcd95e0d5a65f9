"""The widths and heights of a new sheet, and how its cells and headers are set in them."""

import math
from collections.abc import Sequence
from typing import Any

from domain.core.columns import MONEY, Column, Kind
from domain.workbook.xlsx.styles import HEADER, Style

_SAMPLE = 500
_LEAST = {Kind.DATETIME: 16, Kind.DATE: 10, Kind.TEXT: 10, Kind.ANY: 12, Kind.NUMBER: 10}
_WIDEST_LINE, _WIDEST_PARAGRAPH = 40, 120
_MARGIN = 4  # the indent, and bold or capital letters
_LINE_POINTS, _MOST_LINES = 15, 12
HEADER_POINTS = 2 * _LINE_POINTS + 2


def _alignment(column: Column) -> str:
    return "right" if column.is_numeric else "left"


def body_style(column: Column) -> Style:
    wraps = column.kind in (Kind.TEXT, Kind.ANY)
    return Style(wrap=wraps, fill="EDEDED" if column.compute else "", align=_alignment(column))


def header_style(column: Column) -> Style:
    return HEADER.aligned(_alignment(column))


def column_width(column: Column, header: str, cells: Sequence[Any]) -> int:
    """In characters: room for the cells, and for the header on two lines."""
    longest = max((len(cell) for cell in cells[:_SAMPLE] if isinstance(cell, str)), default=0)
    least = 13 if column.unit == MONEY else _LEAST.get(column.kind, 5)
    fitted = max(min(longest, _WIDEST_LINE), min(longest // 3, _WIDEST_PARAGRAPH))
    return _MARGIN + max(column.width, least, fitted, min(_two_lines(header), _WIDEST_LINE))


def _two_lines(text: str) -> int:
    """The width that it needs if broken at the best space."""
    breaks = (max(at, len(text) - at - 1) for at, character in enumerate(text) if character == " ")
    return min(breaks, default=len(text))


def row_heights(columns: Sequence[Sequence[Any]], widths: Sequence[int]) -> dict[int, int]:
    """In points, for the rows whose text wraps. Excel would fit them by itself, but LibreOffice may not."""
    lines: dict[int, int] = {}
    for cells, width in zip(columns, widths, strict=True):
        for row, cell in enumerate(cells):
            if type(cell) is str and (len(cell) > width or "\n" in cell):
                needed = sum(max(1, math.ceil(len(line) / width)) for line in cell.split("\n"))
                lines[row] = max(needed, lines.get(row, 1))
    return {row: _LINE_POINTS * min(count, _MOST_LINES) for row, count in lines.items()}
