"""xlsx, xlsm, xlsb, xls and ods files."""

import io
import zipfile
from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING

from algorithms.progress import Cancelled, Progress
from domain.core.columns import Flagged
from domain.core.errors import InputError
from domain.importing.reading.old_formats import Extras, ods_extras, xls_extras
from domain.importing.reading.sheet import RawCell, Sheet
from domain.text.translation import phrase, tr
from domain.workbook.limits import MAX_UNPACKED_BYTES
from domain.workbook.xlsx.huge_times import despite_huge_times, is_huge_time
from domain.workbook.xlsx.package import Package, is_encrypted
from domain.workbook.xlsx.scan import scan_sheet

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

_PASSWORD = phrase("{name} is protected by a password. Save a copy without one, and use that")


def read_spreadsheet(data: bytes, name: str, progress: Progress) -> list[Sheet]:
    from python_calamine import PasswordError

    try:
        extras, package = _extras(data, name, progress.part(0, 0.3))
        read = partial(_sheets, extras=extras, progress=progress.part(0.3, 1))
        return despite_huge_times(read, package) if package else read(data)
    except (InputError, Cancelled, KeyboardInterrupt, MemoryError):
        raise
    except PasswordError:
        raise InputError(tr(_PASSWORD, name=name)) from None
    except BaseException as error:  # a panic inside calamine is no Exception
        if is_huge_time(error):
            cause = tr(
                "{name} has a number too large for its cell's time format. Save it as xlsx, and use that", name=name
            )
            raise InputError(cause) from None
        raise InputError(tr("{name} is damaged, cut short or not a spreadsheet", name=name)) from None


def _sheets(data: bytes, extras: Mapping[str, Extras], progress: Progress) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    sheets = []
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        tabs = [tab for tab in book.sheets_metadata if tab.typ == SheetTypeEnum.WorkSheet]
        for number, tab in enumerate(tabs):
            step = progress.part(number / len(tabs), (number + 1) / len(tabs))
            step.report(0, tr("Reading {sheet}", sheet=tab.name))
            sheet, extra = book.get_sheet_by_name(tab.name), extras.get(tab.name, Extras())
            rows = _rows(sheet, extra.unreadable, step)
            merges = [(*first, *last) for first, last in sheet.merged_cell_ranges or ()] or extra.merges
            sheets.append(Sheet(tab.name, rows, merges, tab.visible != SheetVisibleEnum.Visible))
    return sheets


def _extras(data: bytes, name: str, progress: Progress) -> tuple[Mapping[str, Extras], Package | None]:
    """What calamine does not tell, by sheet, and an xlsx file's parts. A file past the limits is refused unloaded."""
    if is_encrypted(data):
        raise InputError(tr(_PASSWORD, name=name))
    if not data.startswith(b"PK"):
        return xls_extras(data), None
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError(tr("{name} unpacks to more than the limit of 1 GB", name=name))
    parts = archive.namelist()
    if "encrypted-package" in parts or ("content.xml" in parts and b"encryption-data" in _manifest(archive)):
        raise InputError(tr(_PASSWORD, name=name))
    if "content.xml" in parts:
        if b"spreadsheet" not in _manifest(archive):
            raise InputError(tr("{name} is a document, not a spreadsheet", name=name))
        return ods_extras(archive.open("content.xml"), name, progress), None
    if "xl/workbook.bin" in parts:
        return {}, None
    package = Package(data, name)
    return {title: Extras(scan_sheet(package, title, progress).unreadable) for title in package.sheets}, package


def _manifest(archive: zipfile.ZipFile) -> bytes:
    return archive.read("META-INF/manifest.xml")


def _rows(
    sheet: "CalamineSheet", unreadable: Mapping[tuple[int, int], Flagged], progress: Progress
) -> list[list[RawCell]]:
    rows: list[list[RawCell]] = []
    if sheet.start is not None and sheet.end is not None:
        # calamine makes a new string for every cell; sharing equal ones saves most of a large sheet's memory.
        share = {}.setdefault  # type: ignore[var-annotated]
        margin: list[RawCell] = [""] * sheet.start[1]
        for row in sheet.iter_rows():
            rows.append([*margin, *[share(cell, cell) if type(cell) is str else cell for cell in row]])
            if len(rows) % 10_000 == 0:
                progress.check()
                progress.report(len(rows) / (sheet.end[0] + 1), tr("Reading {sheet}", sheet=sheet.name))
    for (row_number, column), flagged in unreadable.items():
        rows.extend([] for _ in range(row_number + 1 - len(rows)))
        rows[row_number].extend([""] * (column + 1 - len(rows[row_number])))
        rows[row_number][column] = flagged
    return rows
