"""A sheet as a table. A cell that cannot be understood is flagged, and a column that is not ours is the user's own."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import time, timedelta
from itertools import chain, islice
from typing import Any

from algorithms.progress import Progress
from domain.core.columns import MONEY, Column, Flagged, Kind
from domain.core.table import Table, TableSpec, column_letters
from domain.core.values import parse_or_flag, plain_text
from domain.text.translation import tr
from domain.workbook.sheets.flags import doubtful_texts, with_flags
from domain.workbook.xlsx.excel_tables import ExcelTable
from domain.workbook.xlsx.scan import Scan

_HEADER_SEARCH_ROWS = 20
_BLOCK_ROWS = 5000
_OWN = Column("", "", Kind.ANY)


@dataclass(frozen=True)
class Sheet:
    """A table, and where it lay in the file."""

    title: str
    table: Table
    header_row: int  # from 0
    layout: tuple[str | None, ...]  # the table's column in each of the sheet's columns
    headers: tuple[str, ...]
    stale: bool = False  # a computed column no longer follows from its inputs, or a user's header has become ours
    excel_table: ExcelTable | None = None  # if the rows are formatted as one

    def address(self, row: int, name: str) -> str:
        return f"{column_letters(self.layout.index(name))}{self.header_row + row + 2}"

    def other_currencies(self, currency: str) -> list[str]:
        """The headers of money columns that name another currency than this."""
        columns = (
            (self.table.column(name), header) for name, header in zip(self.layout, self.headers, strict=True) if name
        )
        return [
            header
            for column, header in columns
            if _as_header_in_any_currency(column)(_plain(header)) and _plain(header) != _plain(column.header(currency))
        ]


@dataclass(frozen=True)
class Context:
    """What the rest of the workbook says about how to read this sheet."""

    flags: Table
    currency: str
    excel_tables: Sequence[ExcelTable]
    is_result: bool
    older_columns: Collection[str] | None  # those that the table had, if the workbook is of an older format


def match_headers(spec: TableSpec, headers: Sequence[str], currency: str) -> dict[int, Column]:
    """The declared columns among the headers, by position. Each takes its closest header, and then the first."""

    def as_header(column: Column) -> Callable[[str], bool]:
        return _plain(column.header(currency)).__eq__

    texts = [_plain(header) for header in headers]
    found: dict[int, Column] = {}
    for way in (as_header, _as_header_in_any_currency, _as_label_or_name):
        for column in spec.columns:
            if column not in found.values():
                fits = way(column)
                index = next((at for at, text in enumerate(texts) if at not in found and fits(text)), None)
                if index is not None:
                    found[index] = column
    return found


def _plain(header: str) -> str:
    return " ".join(header.split()).casefold()


def _as_header_in_any_currency(column: Column) -> Callable[[str], bool]:
    before, money, after = column.header(MONEY).casefold().partition(MONEY)
    return lambda text: bool(money) and text.startswith(before) and text.endswith(after)


def _as_label_or_name(column: Column) -> Callable[[str], bool]:
    return {_plain(column.header()), _plain(column.label), _plain(column.name)}.__contains__


def read_sheet(
    spec: TableSpec, title: str, rows: Iterator[list[Any]], scan: Scan, context: Context, progress: Progress
) -> Sheet | None:
    """None for a sheet that has the table's title but not its headers, and so is the user's own."""
    top = list(islice(rows, _HEADER_SEARCH_ROWS))
    older = context.older_columns
    stored = spec if older is None else replace(spec, columns=tuple(c for c in spec.columns if c.name in older))
    header_row = _find_header(stored, top, context)
    if header_row is None:
        return None
    headers = [plain_text(cell) for cell in top[header_row]]
    declared, doubtful = match_headers(stored, headers, context.currency), doubtful_texts(context.flags, spec)
    kinds = [declared.get(index, _OWN) for index in range(len(headers))]
    if context.is_result:
        kinds = [column.unbounded() for column in kinds]
    cells: list[list[Any]] = [[] for _ in kinds]
    rows = chain(top[header_row + 1 :], rows)
    while block := list(islice(rows, _BLOCK_ROWS)):
        progress.check()
        progress.report(min(1, len(cells[0]) / max(1, scan.rows)), tr("Reading {title}", title=title))
        for column, values, raw in zip(kinds, cells, zip(*block, strict=True), strict=True):
            values += _parse_block(column, raw, doubtful.get(column.name, {}))
    _flag_unreadable(headers, cells, scan, header_row)
    ours = (t for t in context.excel_tables if t.header_row == header_row and any(at in t.columns for at in declared))
    excel_table = next(ours, None)
    if excel_table and excel_table.total_row and 0 <= (total := excel_table.total_row - header_row - 1) < len(cells[0]):
        for values in cells:
            values[total] = None
    table, layout = _assemble(spec, headers, declared, cells)
    stale = any(c.compute and list(table.cells(c.name)) != cells[at][: len(table)] for at, c in declared.items())
    stale = stale or match_headers(spec, headers, context.currency) != declared
    return Sheet(title, with_flags(table, context.flags), header_row, layout, tuple(headers), stale, excel_table)


def _find_header(spec: TableSpec, top: list[list[Any]], context: Context) -> int | None:
    """The first row, unless someone has put titles above it."""
    # A run replaces all the rows of a result, so a sheet that is merely like one must not be taken for it.
    needed = len(spec.columns) // 2 + 1 if context.is_result else min(2, len(spec.columns))
    counts = []
    for row in top:
        counts.append(len(match_headers(spec, [plain_text(cell) for cell in row], context.currency)))
        if counts[0] >= needed:
            return 0
    if max(counts, default=0) >= needed:
        return counts.index(max(counts))
    one_column = counts and counts[0] == sum(cell != "" for cell in top[0]) == 1
    return 0 if one_column and not context.is_result else None


def _assemble(
    spec: TableSpec, headers: list[str], declared: dict[int, Column], cells: list[list[Any]]
) -> tuple[Table, tuple[str | None, ...]]:
    stored = [index for index in range(len(cells)) if not declared.get(index, _OWN).compute]
    length = max((_filled_length(cells[index]) for index in stored), default=0)
    given = {declared[index].name: cells[index][:length] for index in stored if index in declared}
    table = Table(spec, given or {spec.columns[0].name: [None] * length})
    own = [at for at, values in enumerate(cells) if at not in declared and (headers[at] or _filled_length(values))]
    table = table.with_own_columns((headers[at] or f"Column {column_letters(at)}", cells[at][:length]) for at in own)
    placed = declared | dict(zip(own, table.own, strict=True))
    return table, tuple(placed[at].name if at in placed else None for at in range(len(cells)))


def _parse_block(column: Column, raw: tuple[Any, ...], doubtful: dict[str, Flagged]) -> Sequence[Any]:
    """Each distinct value is parsed once, and its cells share the one object."""
    types = set(map(type, raw))
    if bool in types and types & {int, float}:  # True and 1 would pass for one value
        return [doubtful.get(value) or _parse(column, value) for value in raw]
    parsed = {value: doubtful.get(value) or _parse(column, value) for value in set(raw)}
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


def _flag_unreadable(headers: list[str], cells: list[list[Any]], scan: Scan, header_row: int) -> None:
    """Such cells may lie outside the rectangle that calamine returns. Among the headers, one goes by its text."""
    places: dict[tuple[int, int], Flagged] = {
        (row - header_row - 1, index): flagged for (row, index), flagged in scan.unreadable.items() if row >= header_row
    }
    length = max([len(cells[0]), *(row + 1 for row, _ in places)])
    cells += [[] for _ in range(len(cells), 1 + max((index for _, index in places), default=0))]
    headers += [""] * (len(cells) - len(headers))
    for values in cells:
        values += [None] * (length - len(values))
    for (row, index), flagged in places.items():
        if row < 0:
            headers[index] = flagged.text
        else:
            cells[index][row] = flagged


def _filled_length(values: Sequence[Any]) -> int:
    return next((row + 1 for row in range(len(values) - 1, -1, -1) if values[row] is not None), 0)
