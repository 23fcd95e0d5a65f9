"""Reading a work pack that the crew has filled in."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, time, timedelta
from pathlib import Path

from domain.core.columns import Flagged
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.rows import Cell
from domain.core.settings import DATE_FORMAT, Formats
from domain.core.table import column_letters
from domain.core.typed import from_typed
from domain.core.values import parse, plain_text
from domain.schedule.handover.pack_workbook import KEY_PREFIX, TO_FILL_IN, PackRow
from domain.text.folding import fold
from domain.text.translation import tr
from domain.workbook.limits import read_bytes
from domain.workbook.xlsx.huge_times import despite_huge_times
from domain.workbook.xlsx.package import Package
from domain.workbook.xlsx.scan import scan_sheet

_YES = {"yes", "y", "si", "s", "sim", "oui", "o", "ja", "j", "x", "✓", "✔", "ok", "1", "true"}
_YES |= {"done", "hecho", "feito", "fait", "erledigt"}
_NO = {"no", "n", "nao", "non", "nein", "0", "false", "-"}
# What a crew writes in Findings to say that there are none.
_NOTHING = {"ok", "none", "nil", "nothing", "n/a", "na", "no", "nada", "ninguno", "nenhum", "bien", "ras", "r.a.s"}
_NOTHING |= {"rien", "keine", "i.o", "io", "o.b", "sin novedad", "sem anomalias", "no faults", "all ok", ""}
_MINUTES = re.compile(r"\s*(\d{1,6})\s*min\w*\.?\s*", re.IGNORECASE)
_LOOKED_AT_BYTES = 200_000
_READ = (PackRow.number, PackRow.asset, *TO_FILL_IN)


@dataclass(frozen=True)
class Returned:
    number: int
    where: str  # the file, sheet and row
    done: bool
    day: date | None = None
    hours: float | None = None
    cost: float | None = None
    finding: str | None = None
    asset: str | None = None
    readings: str | None = None
    by: str | None = None


def is_work_pack(path: Path) -> bool:
    """Quick, even on a large file, and never an error."""
    mark = (KEY_PREFIX + PackRow.number.name).encode()
    try:
        with zipfile.ZipFile(path) as archive:
            for part in archive.namelist():
                if "sharedStrings" in part or "worksheets/" in part:
                    with archive.open(part) as stream:
                        if mark in stream.read(_LOOKED_AT_BYTES):
                            return True
    except (OSError, EOFError, RuntimeError, ValueError, zipfile.BadZipFile, zlib.error):
        pass
    return False


def read_returned_pack(path: Path) -> list[Returned]:
    """One for each job on its sheets, done or not. A cell that cannot be read is an InputError that names it."""
    package = Package(read_bytes(path), path.name)
    found: list[Returned] = []
    for title, rows in despite_huge_times(lambda data: _cells(package, data), package).items():
        found += _returned(tr("{file}, sheet {sheet}", file=path.name, sheet=title), rows)
    if not found:
        raise InputError(tr("{file} is not a work pack, or its hidden first row was deleted.", file=path.name))
    return found


def _cells(package: Package, data: bytes) -> dict[str, list[dict[int, object]]]:
    from python_calamine import CalamineError, CalamineWorkbook

    sheets = {}
    try:
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
            for title in package.sheets:
                unreadable = scan_sheet(package, title).unreadable
                values = workbook.get_sheet_by_name(title).to_python(skip_empty_area=False)
                rows: list[dict[int, object]] = [dict(enumerate(row)) for row in values]
                for (row, column), flagged in unreadable.items():
                    if row < len(rows):
                        rows[row][column] = flagged
                sheets[title] = rows
    except CalamineError:
        raise package.damaged() from None
    return sheets


def _returned(sheet: str, rows: Sequence[Mapping[int, object]]) -> Iterator[Returned]:
    places: dict[str, int] = {}
    formats, started = Formats.of(Project()), False
    for number, cells in enumerate(rows, 1):
        keys = {at: key for at, key in cells.items() if isinstance(key, str) and key.startswith(KEY_PREFIX)}
        for at, key in keys.items():
            name, _, date_format = key.removeprefix(KEY_PREFIX).partition(" ")
            places[name] = at
            if date_format in DATE_FORMAT.choices:
                formats = Formats.of(Project().with_setting(DATE_FORMAT, date_format))
        if keys or PackRow.number.name not in places:
            continue
        raw = {column: cells.get(places[column.name], "") for column in _READ if column.name in places}
        has_number = plain_text(raw[PackRow.number]).strip().isdigit()
        started = started or has_number  # above the first job stand the titles
        if has_number or (started and any(raw.get(column, "") != "" for column in TO_FILL_IN)):
            yield _line(raw, places, formats, sheet, number)


def _line(raw: Mapping[Cell, object], places: Mapping[str, int], formats: Formats, sheet: str, number: int) -> Returned:
    values = {}
    for column, value in raw.items():
        try:
            values[column.name] = _value(column, value, formats)
        except (ValueError, InputError) as error:
            address = f"{column_letters(places[column.name])}{number}"
            raise InputError(tr("{sheet}, cell {cell}: {cause}", sheet=sheet, cell=address, cause=error)) from None
    row = PackRow().but(**values)
    assert row.number
    answer = fold(row.done or "").strip()
    return Returned(
        row.number,
        tr("{sheet}, row {row}", sheet=sheet, row=number),
        answer in _YES if answer else row.day is not None,
        row.day,
        row.hours,
        row.cost,
        None if fold(row.finding or "").strip(" .-–") in _NOTHING else row.finding,
        row.asset,
        row.readings,
        row.by,
    )


def _value(column: Cell, raw: object, formats: Formats) -> object:
    if isinstance(raw, Flagged):
        raise ValueError(raw.reason)
    if column is PackRow.hours and isinstance(raw, str) and (minutes := _MINUTES.fullmatch(raw)):
        raw = int(minutes[1]) / 60
    if column is PackRow.hours and isinstance(raw, time):  # typed as 1:30
        raw = timedelta(hours=raw.hour, minutes=raw.minute)
    if column is PackRow.hours and isinstance(raw, timedelta):
        raw = raw / timedelta(hours=1)
    value = parse(column, from_typed(column, raw, formats) if isinstance(raw, str) else raw)
    if column is PackRow.number and value is None:
        raise ValueError(tr("this row is filled in, but has no job number. Enter other work in the logbook"))
    if column is PackRow.done and fold(value or "").strip() not in {*_YES, *_NO, ""}:
        raise ValueError(tr("“{raw}” is neither yes nor no", raw=value))
    return value
