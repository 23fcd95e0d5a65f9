"""A pass over a sheet's XML for what calamine does not tell: error cells, formulas without results, and the size."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from html import unescape
from string import ascii_uppercase, digits

from algorithms.progress import Progress
from domain.core.columns import Flagged
from domain.core.errors import InputError
from domain.core.table import column_letters
from domain.text.translation import tr
from domain.workbook.limits import EXCEL_COLUMNS, MAX_CELLS, MAX_ROWS
from domain.workbook.xlsx.package import Package

_PREFIXED_ROOT = re.compile(rb"<(\w+):worksheet\b")
_ROW_OR_CELL = re.compile(rb"<row\b([^>]*)>|<c\b([^>]*?)(?:/>|>(.*?)</c>)", re.S)
_ADDRESS = re.compile(rb"""\br=["']([A-Z]*)(\d+)""")
_PLAIN_VALUE = re.compile(rb'<c r="([A-Z]+\d+)"[^>/]*><(?:v>|is>)')
_NOT_PLAIN = re.compile(rb"""<f[ >/]|t=["']e["']|<c(?:>|\s(?!r="))|>\s+<(?:v|is)\b|<v\s""")
_TYPE = re.compile(rb"""\bt=["'](\w+)""")
_VALUE = re.compile(rb"<v\b[^>/]*>([^<]*)")
FORMULA = re.compile(rb"<f\b([^>]*?)(?:/>|>([^<]*)</f>)")
_DIMENSION = re.compile(rb"""<dimension\s[^>]*?(\d+)["']""")
_LEAST_ROW_BYTES = 20
_TAIL_BYTES = 100_000


@dataclass
class Scan:
    rows: int = 0  # from A1 to the last value; formatting alone does not count
    columns: int = 0
    unreadable: dict[tuple[int, int], Flagged] = field(default_factory=dict)  # by (row, column), from 0


@cache
def column_index(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def row_blocks(package: Package, part: str) -> Iterator[bytes]:
    """The sheet's XML in pieces that end where a row does, without a prefix on the main namespace."""
    pending, prefix = b"", None
    for chunk in package.chunks(part):
        if prefix is None:
            root = _PREFIXED_ROOT.search(chunk)
            prefix = root[1] + b":" if root else b""
        pending += chunk
        row_end = b"</%srow>" % prefix
        if (end := pending.rfind(row_end, max(0, len(pending) - len(chunk) - len(row_end)))) >= 0:
            yield _unprefixed(pending[: end + len(row_end)], prefix)
            pending = pending[end + len(row_end) :]
    yield _unprefixed(pending, prefix or b"")


def _unprefixed(xml: bytes, prefix: bytes) -> bytes:
    return xml.replace(b"<" + prefix, b"<").replace(b"</" + prefix, b"</") if prefix else xml


def walk(block: bytes, row: int) -> Iterator[tuple[int, int | None, bytes, bytes]]:
    """(row, column, attributes, content) of each cell after `row`, and of each row's own tag with no column."""
    column = -1
    for match in _ROW_OR_CELL.finditer(block):
        row_attributes, attributes, content = match.groups()
        if row_attributes is not None:
            address = _ADDRESS.search(row_attributes)
            row, column = int(address[2]) - 1 if address else row + 1, -1
            yield row, None, row_attributes, b""
        else:
            # An address is optional: without one, a cell follows the one before.
            address = _ADDRESS.search(attributes)
            row, column = (int(address[2]) - 1, column_index(address[1])) if address else (row, column + 1)
            yield row, column, attributes, content or b""


def scan_sheet(package: Package, title: str, progress: Progress | None = None) -> Scan:
    """Raises InputError for a sheet past the limits, before anything is allocated for it."""
    progress, part = progress or Progress(), package.sheets[title]
    scan, row, done = Scan(), -1, 0
    if package.sizes.get(part, 0) > MAX_ROWS * _LEAST_ROW_BYTES:
        _check_size(_scan_end(package, part), f"{package.name}, sheet {title}")
    for block in row_blocks(package, part):
        progress.check()
        if _NOT_PLAIN.search(block):
            row = _scan_cells(block, row, scan)
        elif addresses := b" ".join(_PLAIN_VALUE.findall(block)):
            # A tuple for each cell would set off garbage collections, each of which walks the whole open project.
            letters = addresses.translate(None, digits.encode()).split()
            numbers = addresses.translate(None, ascii_uppercase.encode()).split()
            row = max(map(int, set(numbers))) - 1
            scan.rows = max(scan.rows, row + 1)
            scan.columns = max(scan.columns, 1 + max(map(column_index, set(letters))))
        _check_size(scan, f"{package.name}, sheet {title}")
        done += len(block)
        progress.report(done / max(1, package.sizes[part]), tr("Checking {title}", title=title))
    return scan


def _scan_end(package: Package, part: str) -> Scan:
    """The sheet's last rows alone, to refuse a long one without reading all its cells."""
    scan, tail = Scan(), b""
    for block in row_blocks(package, part):
        stated = None if tail else _DIMENSION.search(block, 0, _TAIL_BYTES)
        if stated and 1 < int(stated[1]) <= MAX_ROWS + 1:
            return scan
        tail = tail[-_TAIL_BYTES:] + block[-_TAIL_BYTES:] if len(block) < _TAIL_BYTES else block[-_TAIL_BYTES:]
    _scan_cells(tail, -1, scan)
    return scan


def _scan_cells(block: bytes, after_row: int, scan: Scan) -> int:
    row = after_row
    for row, column, attributes, content in walk(block, after_row):
        if column is None or not content:
            continue
        scan.rows, scan.columns = max(scan.rows, row + 1), max(scan.columns, column + 1)
        if (b"<f" in content or b"e" in attributes) and (flagged := _unreadable(attributes, content)):
            scan.unreadable[row, column] = flagged
    return row


def cell_type(attributes: bytes) -> bytes:
    return found[1] if (found := _TYPE.search(attributes)) else b"n"


def _unreadable(attributes: bytes, content: bytes) -> Flagged | None:
    kind = cell_type(attributes)
    value = unescape(found[1].decode(errors="replace")) if (found := _VALUE.search(content)) else ""
    if kind == b"e":
        return Flagged(value or "#N/A", tr("the cell holds the error {value}", value=value or "#N/A"))
    formula = FORMULA.search(content)
    # A formula that gives empty text has a result: the type says text, and the value is there but empty.
    if not formula or value or b"<is" in content or (kind == b"str" and b"<v" in content):
        return None
    text = "=" + unescape((formula[2] or b"").decode(errors="replace"))
    return Flagged(
        text, tr("the formula {text} has no stored result: open the file in a spreadsheet and save it", text=text)
    )


def _check_size(scan: Scan, place: str) -> None:
    if scan.rows > MAX_ROWS + 1:
        raise InputError(
            tr(
                "{place}: there are values down to row {rows:,}, past the limit of {max_rows:,} rows",
                place=place,
                rows=scan.rows,
                max_rows=MAX_ROWS,
            )
        )
    if scan.columns > EXCEL_COLUMNS:
        raise InputError(
            tr(
                "{place}: there are values in {count:,} columns, past Excel's limit of {limit:,}",
                place=place,
                count=scan.columns,
                limit=EXCEL_COLUMNS,
            )
        )
    if scan.rows * scan.columns > MAX_CELLS:
        corner = f"{column_letters(scan.columns - 1)}{scan.rows}"
        raise InputError(
            tr(
                "{place}: the values reach from A1 to {corner}, past the limit of {max_cells:,} cells. Look for a "
                "stray value far below or to the right of the table",
                place=place,
                corner=corner,
                max_cells=MAX_CELLS,
            )
        )
