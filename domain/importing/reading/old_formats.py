"""What calamine leaves out of xls and ods files: error cells, and the merged cells of ods."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO
from xml.etree.ElementTree import Element

from algorithms.progress import Progress
from domain.core.columns import Flagged
from domain.core.errors import InputError
from domain.importing.reading.sheet import Merge
from domain.text.translation import tr
from domain.workbook.limits import MAX_CELLS

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_XLS_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_SHEET_RECORD, _END_RECORD, _FORMULA_RECORD, _ERROR_RECORD = 0x85, 0x0A, 0x06, 0x205
_LAST_SECTOR = 0xFFFFFFFA
_SMALL_STREAM = 4096


@dataclass(frozen=True)
class Extras:
    unreadable: dict[tuple[int, int], Flagged] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)


def _error(text: str) -> Flagged:
    return Flagged(text, tr("the cell holds the error {text}", text=text))


def ods_extras(content: IO[bytes], name: str, progress: Progress) -> dict[str, Extras]:
    from defusedxml.ElementTree import iterparse

    found, extras, row, width = {}, Extras(), 0, 0
    for _, element in iterparse(content):
        if element.tag == f"{_TABLE}table-row":
            progress.check()
            used = _ods_row(element, row, extras)
            row, width = row + _count(element, "number-rows-repeated"), max(width, used)
            if used and row * width > MAX_CELLS:
                raise InputError(
                    tr(
                        "{name} has values down to row {row:,}, past the limit of {max_cells:,} cells",
                        name=name,
                        row=row,
                        max_cells=MAX_CELLS,
                    )
                )
            element.clear()
        elif element.tag == f"{_TABLE}table":
            found[element.get(f"{_TABLE}name", "")] = extras
            extras, row, width = Extras(), 0, 0
    return found


def _count(element: Element, attribute: str) -> int:
    return int(element.get(_TABLE + attribute, 1))


def _ods_row(element: Element, row: int, extras: Extras) -> int:
    """Note the row's errors and merges, and give the number of columns that it uses."""
    column = used = 0
    for cell in element:
        down, across = _count(cell, "number-rows-spanned"), _count(cell, "number-columns-spanned")
        if down > 1 or across > 1:
            extras.merges.append((row, column, row + down - 1, column + across - 1))
        if cell.get(_CALC_TYPE) == "error":
            extras.unreadable[row, column] = _error("".join(cell.itertext()))
        column += _count(cell, "number-columns-repeated")
        used = column if len(cell) else used
    return used


def xls_extras(data: bytes) -> dict[str, Extras]:
    stream = _workbook_stream(data)
    found = {}
    for kind, body in _records(stream, 0):
        if kind == _SHEET_RECORD:
            length, wide = body[6], body[7] & 1
            title = body[8 : 8 + length * (1 + wide)].decode("utf-16-le" if wide else "latin-1", "replace")
            found[title] = Extras(dict(_xls_errors(stream, int.from_bytes(body[:4], "little"))))
    return found


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    """The records of the part that starts at `position`."""
    while position + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, position)
        if kind == _END_RECORD:
            return
        yield kind, stream[position + 4 : position + 4 + size]
        position += 4 + size


def _xls_errors(stream: bytes, position: int) -> Iterator[tuple[tuple[int, int], Flagged]]:
    for kind, body in _records(stream, position):
        if kind == _ERROR_RECORD and body[7:8] == b"\1":
            code = body[6]
        elif kind == _FORMULA_RECORD and body[6:7] == b"\2" and body[12:14] == b"\xff\xff":
            code = body[8]
        else:
            continue
        row, column = struct.unpack_from("<HH", body)
        yield (row, column), _error(_XLS_ERRORS.get(code, "#N/A"))


def _workbook_stream(data: bytes) -> bytes:
    """The Workbook stream of a compound file; empty if it has none, as in files from before Excel 97."""
    size = 1 << int.from_bytes(data[30:32], "little")

    def sector(number: int) -> bytes:
        return data[(number + 1) * size : (number + 2) * size]

    table_sectors, more = list(_numbers(data[76:512])), _numbers(data[68:72])[0]
    while more < _LAST_SECTOR and len(table_sectors) * size < len(data):
        *listed, more = _numbers(sector(more))
        table_sectors += listed
    following = _numbers(b"".join(sector(number) for number in table_sectors if number < _LAST_SECTOR))

    def stream(header: bytes) -> bytes:
        return b"".join(map(sector, _chain(following, _numbers(header)[0])))

    directory = stream(data[48:52])
    for entry in (directory[start : start + 128] for start in range(0, len(directory), 128)):
        if entry.startswith("Workbook\0".encode("utf-16-le")):
            first, length = _numbers(entry[116:124])
            if length >= _SMALL_STREAM:
                return stream(entry[116:120])
            small = stream(directory[116:120])
            return b"".join(small[64 * n : 64 * n + 64] for n in _chain(_numbers(stream(data[60:64])), first))
    return b""


def _numbers(data: bytes) -> tuple[int, ...]:
    return struct.unpack_from(f"<{len(data) // 4}I", data)


def _chain(following: tuple[int, ...], number: int) -> Iterator[int]:
    for _ in following:  # a damaged chain may loop
        if number >= len(following):
            return
        yield number
        number = following[number]
