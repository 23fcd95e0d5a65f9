"""Any table as an xlsx or CSV file."""

import csv
import io
import re
from pathlib import Path
from typing import IO, Any

from algorithms.progress import Progress
from domain.core.columns import Flagged
from domain.core.errors import InputError
from domain.core.table import Table
from domain.core.values import plain_text
from domain.exporting.csv_text import escape
from domain.text.translation import tr
from domain.workbook.disk import replacing
from domain.workbook.sheets.writing import BLOCK_ROWS, Look, check_fits, new_sheet
from domain.workbook.xlsx.builder import Builder

_NOT_IN_A_TITLE = re.compile(r"[\[\]:*?/\\'\x00-\x1f]")


def export_table(table: Table, path: Path | str, currency: str = "", progress: Progress | None = None) -> None:
    path, progress = Path(path), progress or Progress()
    write = {".xlsx": _write_xlsx, ".csv": _write_csv}.get(path.suffix.casefold())
    if write is None:
        raise InputError(tr("{path}: a table is exported to a name that ends in .xlsx or .csv", path=path))
    with replacing(path) as file:
        write(table, file, currency, progress)


def _write_xlsx(table: Table, file: IO[bytes], currency: str, progress: Progress) -> None:
    check_fits(table)
    builder = Builder()
    title = _NOT_IN_A_TITLE.sub(" ", table.spec.title)[:31].strip() or "Table"
    builder.put_sheet(title, new_sheet(table, builder, Look(currency), progress))
    builder.write(file, progress)


def _write_csv(table: Table, file: IO[bytes], currency: str, progress: Progress) -> None:
    # The byte-order mark is what tells Excel that the file is UTF-8.
    file.write(_lines([[column.header(currency) for column in table.columns]]).encode("utf-8-sig", "replace"))
    for start in range(0, len(table), BLOCK_ROWS):
        progress.check()
        progress.report(start / len(table), tr("Writing {title}", title=table.spec.title))
        block = (table.cells(column.name)[start : start + BLOCK_ROWS] for column in table.columns)
        file.write(_lines(list(zip(*block, strict=True))).encode(errors="replace"))


def _lines(rows: list[Any]) -> str:
    text = io.StringIO(newline="")
    csv.writer(text).writerows(map(_field, row) for row in rows)
    return text.getvalue()


def _field(value: Any) -> str:
    return escape(plain_text(value)) if isinstance(value, str | Flagged) else plain_text(value)
