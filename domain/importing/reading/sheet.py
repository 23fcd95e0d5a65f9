"""A grid of cells as the file has them."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from pathlib import Path

from domain.core.columns import Flagged
from domain.core.table import column_letters
from domain.text.translation import tr

RawCell = str | float | bool | datetime | date | time | timedelta | Flagged | None  # as a file gives it
Merge = tuple[int, int, int, int]  # first row, first column, last row, last column

_WIDE_DIGIT = re.compile("[０-９]")
_INVISIBLE = {**dict.fromkeys(map(ord, "\0\u200b\u200e\u200f\ufeff")), **dict.fromkeys(map(ord, "\xa0\u202f"), " ")}


@dataclass(frozen=True, eq=False)
class Sheet:
    """Rows and columns count from 0. Rows may differ in length, and an empty cell is ""."""

    name: str  # empty for a text file
    rows: Sequence[Sequence[RawCell]]
    merges: Sequence[Merge] = ()
    hidden: bool = False

    def cell(self, row: int, column: int) -> RawCell:
        cells = self.rows[row]
        return tidy(cells[column]) if column < len(cells) else None

    def filled(self, row: int) -> dict[int, RawCell]:
        """The row's values by column."""
        cells = ((column, tidy(cell)) for column, cell in enumerate(self.rows[row]) if cell != "")
        return {column: cell for column, cell in cells if cell is not None}

    def address(self, row: int, column: int | None = None) -> str:
        if column is None:
            if self.name:
                return tr("sheet {sheet}, row {row}", sheet=self.name.strip(), row=row + 1)
            return tr("row {row}", row=row + 1)
        cell = f"{column_letters(column)}{row + 1}"
        return f"{self.name.strip()}!{cell}" if self.name else tr("cell {cell}", cell=cell)


@dataclass(frozen=True, eq=False)
class SourceFile:
    name: str
    sheets: Sequence[Sheet]
    separator: str = ""  # of a text file
    encoding: str = ""
    doubts: Sequence[str] = ()
    path: Path | None = None


def tidy(cell: RawCell) -> RawCell:
    """Text without padding or invisible marks, and None for an empty cell."""
    if type(cell) is not str:
        return cell
    if not cell.isascii() or "\0" in cell:
        cell = unicodedata.normalize("NFC", cell).translate(_INVISIBLE)
        if _WIDE_DIGIT.search(cell) and not any(map(str.isalpha, cell)):
            cell = unicodedata.normalize("NFKC", cell)
    if "\r" in cell:
        cell = cell.replace("\r\n", "\n").replace("\r", "\n")
    return cell.strip() or None
