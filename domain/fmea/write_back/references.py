"""Following a sheet's rows as some are added and deleted, as a spreadsheet program would."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError
from openpyxl.utils.cell import column_index_from_string, range_boundaries

_RANGE = re.compile(r"(\$?[A-Z]{0,3}\$?)(\d+)(?::(\$?[A-Z]{0,3}\$?)(\d+))?")
_CELL = re.compile(r"(\$?[A-Z]{1,3})\$?(\d+)")
_LAST_ROW, _LAST_COLUMN = 2**20 - 1, 2**14 - 1


@dataclass(frozen=True)
class Area:
    """Rows and columns count from 0."""

    rows: range
    columns: range

    @classmethod
    def of(cls, reference: str) -> "Area":
        left, top, right, bottom = range_boundaries(reference)
        return cls(range((top or 1) - 1, bottom or _LAST_ROW), range((left or 1) - 1, right or _LAST_COLUMN))


@dataclass(frozen=True)
class Shift:
    """Both are sorted, and count from 0."""

    added_after: Sequence[int]
    deleted: Sequence[int]

    def row(self, row: int) -> int:
        return row + bisect_left(self.added_after, row) - bisect_left(self.deleted, row)

    def is_deleted(self, row: int) -> bool:
        return bisect_left(self.deleted, row + 1) > bisect_left(self.deleted, row)

    def moved(self, reference: str, grows: bool = True) -> str | None:
        """None if all of it is deleted. With `grows`, a range takes in the rows that are added at its foot."""
        if not (parts := _RANGE.fullmatch(reference)):
            return reference
        first, last = int(parts[2]) - 1, int(parts[4] or parts[2]) - 1
        top, bottom = self.row(first), self.row(last) - self.is_deleted(last)
        if grows and last > first:
            bottom = self.row(last + 1) - 1
        if bottom < top:
            return None
        return f"{parts[1]}{top + 1}" + (f":{parts[3]}{min(bottom, _LAST_ROW) + 1}" if parts[4] else "")


def _rewritten(formula: str, home: str, change: Callable[[str, str], str | None]) -> str:
    """`change` takes a sheet's name and a reference to it."""
    try:
        tokens = Tokenizer(f"={formula}").items
    except (TokenizerError, IndexError):
        return formula
    for token in tokens:
        if token.type == Token.OPERAND and token.subtype == Token.RANGE:
            sheet, mark, reference = token.value.rpartition("!")
            moved = change(sheet.strip("'").replace("''", "'") or home, reference)
            token.value = f"{sheet}{mark}{moved or '#REF!'}"
    return "".join(token.value for token in tokens)


def moved_formula(formula: str, home: str, shifts: Mapping[str, Shift]) -> str:
    return _rewritten(formula, home, lambda sheet, ref: shifts[sheet].moved(ref) if sheet in shifts else ref)


def repointed(formula: str, row_for: Callable[[int, int], int | None]) -> str:
    """`row_for` takes the row and column of a cell of the formula's own sheet, and may give it another row."""

    def change(sheet: str, reference: str) -> str:
        if sheet or not (parts := _CELL.fullmatch(reference)):
            return reference
        row = row_for(int(parts[2]) - 1, column_index_from_string(parts[1].strip("$")) - 1)
        return reference if row is None else f"{parts[1]}{row + 1}"

    return _rewritten(formula, "", change)


def inputs_of(formula: str, home: str) -> Iterator[tuple[str, Area | None]]:
    """The sheet and area of each reference. None is a name, which may stand for anything."""
    references: list[tuple[str, str]] = []

    def note(sheet: str, reference: str) -> str:
        references.append((sheet, reference))
        return reference

    _rewritten(formula, home, note)
    for sheet, reference in references:
        try:
            yield sheet, Area.of(reference)
        except ValueError:
            yield sheet, None
