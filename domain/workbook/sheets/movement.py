"""Where a sheet's rows and columns went while the project was being edited."""

import re
from collections import defaultdict, deque
from collections.abc import Sequence
from typing import Any

from domain.core.table import Table
from domain.workbook.sheets.reading import Sheet

_CELL = re.compile(r"(\$?[A-Z]{1,3})(\$?)(\d+)")
_WHOLE_COLUMNS = re.compile(r"\$?[A-Z]{1,3}:\$?[A-Z]{1,3}")


def column_layout(sheet: Sheet, table: Table) -> list[str | None]:
    """No column moves, since formulas point at it: a deleted one leaves a gap, and new ones go at the end."""
    names = [column.name for column in table.columns]
    new = [name for name in names if name not in sheet.layout]
    layout: list[str | None] = []
    for name in sheet.layout:
        if name is not None and name not in names:
            cells = sheet.table.cells(name)
            name = next((own.name for own in table.own if own.name in new and table.cells(own.name) == cells), None)
            new = [other for other in new if other != name]
        layout.append(name)
    return [*layout, *new]


def source_rows(old: Table, new: Table) -> list[int | None]:
    """For each row of `new`, the row of `old` that it is, edited or not."""
    waiting: dict[Any, deque[int]] = defaultdict(deque)
    for row, identity in enumerate(_identities(old)):
        waiting[identity].append(row)
    sources = [waiting[identity].popleft() if waiting.get(identity) else None for identity in _identities(new)]
    unclaimed = {row for rows in waiting.values() for row in rows}
    expected = 0
    for row, source in enumerate(sources):
        if source is None and expected in unclaimed:
            unclaimed.remove(expected)
            source = sources[row] = expected
        if source is not None:
            expected = source + 1
    return sources


def _identities(table: Table) -> Sequence[Any]:
    if table.spec.key:
        return table.cells(table.spec.key)
    return list(zip(*(table.cells(column.name) for column in table.spec.columns), strict=True))


def moved_formula(formula: str, old_number: int, new_number: int, fixed_rows: int) -> str | None:
    """The formula for its row's new place; None if it points at other rows of the table, which may be anywhere now."""
    from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError

    def move(cell: re.Match[str]) -> str:
        return f"{cell[1]}{cell[2]}{new_number}" if int(cell[3]) == old_number else cell[0]

    try:
        tokens = Tokenizer(f"={formula}").items
    except (TokenizerError, IndexError):
        return None
    for token in tokens:
        if token.type != Token.OPERAND or token.subtype != Token.RANGE:
            continue
        if "!" in token.value or "[" in token.value or _WHOLE_COLUMNS.fullmatch(token.value):
            continue
        cells = [_CELL.fullmatch(end) for end in token.value.split(":")]
        if cells == [None]:  # a defined name
            continue
        rows = {int(cell[3]) if cell else None for cell in cells}
        if rows != {old_number} and not all(row and row <= fixed_rows for row in rows):
            return None
        token.value = _CELL.sub(move, token.value)
    return "".join(token.value for token in tokens)
