"""A sheet as a table. A cell that cannot be understood is flagged, and a column that is not ours is the user's own."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import time, timedelta
from itertools import chain, islice
from typing import Any

from algorithms.progress import Progress
from domain.core.columns import MONEY, Column, Flagged, Kind
from domain.core.table import Cells, Table, TableSpec, column_letters
from domain.core.values import parse_or_flag, plain_text
from domain.workbook.scan import Scan

_HEADER_SEARCH_ROWS = 20
_BLOCK_ROWS = 5000


@dataclass(frozen=True)
class Sheet:
    """A table, and where it lay in the file."""

    title: str
    table: Table
    header_row: int  # from 0
    layout: tuple[str | None, ...]  # the table's column in each of the sheet's columns
    headers: tuple[str, ...]
    stale: bool = False  # a computed column no longer follows from its inputs

    def address(self, row: int, name: str) -> str:
        return f"{column_letters(self.layout.index(name))}{self.header_row + row + 2}"


def match_headers(spec: TableSpec, headers: Sequence[str]) -> dict[int, Column]:
    """The declared columns among the headers, by position. Each takes its closest header, and then the first."""
    texts = [" ".join(header.split()).casefold() for header in headers]
    found: dict[int, Column] = {}
    for fits in (_is_header, _is_header_in_any_currency, _is_label_or_name):
        for column in spec.columns:
            if column not in found.values():
                index = next((at for at, text in enumerate(texts) if at not in found and fits(column, text)), None)
                if index is not None:
                    found[index] = column
    return found


def _is_header(column: Column, text: str) -> bool:
    return text == " ".join(column.header().split()).casefold()


def _is_header_in_any_currency(column: Column, text: str) -> bool:
    before, money, after = column.header(MONEY).casefold().partition(MONEY)
    return bool(money) and text.startswith(before) and text.endswith(after)


def _is_label_or_name(column: Column, text: str) -> bool:
    return text in (column.label.casefold(), column.name.casefold())


def read_sheet(spec: TableSpec, title: str, rows: Iterator[list[Any]], scan: Scan, progress: Progress) -> Sheet | None:
    """None for a sheet that has the table's title but not its headers, and so is the user's own."""
    top = list(islice(rows, _HEADER_SEARCH_ROWS))
    matches = [match_headers(spec, [plain_text(cell) for cell in row]) for row in top]
    header_row = max(range(len(top)), key=lambda row: len(matches[row]), default=0)
    if matches and _are_headers(spec, matches[0], top[0]):
        header_row = 0
    if not top or not _are_headers(spec, matches[header_row], top[header_row]):
        return None
    headers, declared = [plain_text(cell) for cell in top[header_row]], matches[header_row]
    kinds = [declared.get(index, _OWN) for index in range(len(headers))]
    cells = _read_columns(kinds, chain(top[header_row + 1 :], rows), scan.rows, progress, title)
    _flag_unreadable(cells, scan, header_row)
    for (row, index), flagged in scan.unreadable.items():
        if row == header_row and index < len(headers):
            headers[index] = flagged.text
    headers += [""] * (len(cells) - len(headers))
    length = max(
        (_filled_length(values) for at, values in enumerate(cells) if not declared.get(at, _OWN).compute), default=0
    )
    columns = [Cells(values[:length]) for values in cells]
    stored = {column.name: columns[index] for index, column in declared.items() if not column.compute}
    table = Table(spec, stored or {spec.columns[0].name: [None] * length})
    layout: list[str | None] = []
    for index, values in enumerate(columns):
        if index in declared:
            layout.append(declared[index].name)
        elif headers[index] or values.count(None) < length:
            table = table.with_own_column(headers[index] or f"Column {column_letters(index)}", values)
            layout.append(table.own[-1].name)
        else:
            layout.append(None)
    stale = any(column.compute and table.cells(column.name) != columns[index] for index, column in declared.items())
    return Sheet(title, table, header_row, tuple(layout), tuple(headers), stale)


_OWN = Column("", "", Kind.ANY)


def _are_headers(spec: TableSpec, matched: dict[int, Column], row: list[Any]) -> bool:
    filled = sum(cell != "" for cell in row)
    return len(matched) >= min(2, len(spec.columns)) or len(matched) == filled == 1


def _read_columns(
    columns: Sequence[Column], rows: Iterator[list[Any]], expected: int, progress: Progress, title: str
) -> list[list[Any]]:
    cells: list[list[Any]] = [[] for _ in columns]
    while block := list(islice(rows, _BLOCK_ROWS)):
        progress.check()
        progress.report(min(1, len(cells[0]) / max(1, expected)), f"Reading {title}")
        for column, values, raw in zip(columns, cells, zip(*block, strict=True), strict=True):
            values += _parse_block(column, raw)
    return cells


def _parse_block(column: Column, raw: tuple[Any, ...]) -> Sequence[Any]:
    """Each distinct value is parsed once, and its cells share the one object."""
    types = set(map(type, raw))
    if bool in types and types & {int, float}:  # True and 1 would pass for one value
        return [_parse(column, value) for value in raw]
    parsed = {value: _parse(column, value) for value in set(raw)}
    return list(map(parsed.__getitem__, raw))


def _parse(column: Column, value: Any) -> Any:
    if isinstance(value, time | timedelta):
        value = _clock_text(value)
    elif column.kind is Kind.ANY and type(value) is float and value.is_integer() and abs(value) < 1e15:
        return int(value)
    return parse_or_flag(column, value)


def _clock_text(value: time | timedelta) -> str:
    if isinstance(value, time):
        return value.isoformat()
    minutes, seconds = divmod(round(abs(value.total_seconds())), 60)
    return f"{'-' if value < timedelta() else ''}{minutes // 60}:{minutes % 60:02}:{seconds:02}"


def _flag_unreadable(cells: list[list[Any]], scan: Scan, header_row: int) -> None:
    """Such cells may lie outside the rectangle that calamine returns."""
    places: dict[tuple[int, int], Flagged] = {
        (row - header_row - 1, index): flagged for (row, index), flagged in scan.unreadable.items() if row > header_row
    }
    length = max([len(cells[0]), *(row + 1 for row, _ in places)])
    cells += [[] for _ in range(len(cells), 1 + max((index for _, index in places), default=0))]
    for values in cells:
        values += [None] * (length - len(values))
    for (row, index), flagged in places.items():
        cells[index][row] = flagged


def _filled_length(values: Sequence[Any]) -> int:
    return next((row + 1 for row in range(len(values) - 1, -1, -1) if values[row] is not None), 0)
