"""The ranges of a sheet that someone has formatted as a table in Excel (Ctrl+T)."""

import re
from dataclasses import dataclass

from domain.workbook.xlsx.package import Package, elements
from domain.workbook.xlsx.scan import column_index

_RANGE = re.compile(r"([A-Z]+)(\d+):([A-Z]+)(\d+)")


@dataclass(frozen=True)
class ExcelTable:
    """Rows and columns count from 0."""

    part: str
    header_row: int
    columns: range
    total_row: int | None


def excel_tables(package: Package, title: str) -> list[ExcelTable]:
    found = []
    for link in package.links(package.sheets[title]):
        if link.kind != "table" or link.part not in package.sizes:
            continue
        for table in elements(package.document(link.part), "table"):
            if corners := _RANGE.fullmatch(table.getAttribute("ref")):
                left, top, right, bottom = corners.groups()
                columns = range(column_index(left.encode()), column_index(right.encode()) + 1)
                has_total = table.getAttribute("totalsRowCount") not in ("", "0")
                found.append(ExcelTable(link.part, int(top) - 1, columns, int(bottom) - 1 if has_total else None))
    return found
