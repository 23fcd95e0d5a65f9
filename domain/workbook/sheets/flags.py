"""The list of flagged cells that would otherwise pass for good ones, or lose their reason, on reopening."""

from collections.abc import Iterable, Iterator
from datetime import date

from domain.core.columns import Flagged, Kind
from domain.core.rows import Cell, Row, cell
from domain.core.table import Table, TableSpec
from domain.core.values import parse_or_flag


class FlaggedCell(Row):
    table: Cell[str] = cell("Sheet")
    row: Cell[int] = cell("Row")
    column: Cell[str] = cell("Column", width=16)
    text: Cell[str] = cell("As written", width=24)
    reason: Cell[str] = cell("Why it is not used", width=80)


FLAGS_SHEET = TableSpec.of(FlaggedCell, "unread", "Cells to check")
_FIRST_ROW = 2


def flags_table(tables: Iterable[Table]) -> Table:
    rows = []
    for table in tables:
        for column in table.columns:
            cells = table.cells(column.name)
            for row in cells.flagged_rows:
                if parse_or_flag(column, cells[row].text) != cells[row]:
                    text, reason = cells[row].text or None, cells[row].reason
                    rows.append(
                        FlaggedCell(
                            table=table.spec.title, row=row + _FIRST_ROW, column=column.name, text=text, reason=reason
                        )
                    )
    return FLAGS_SHEET.holding(rows)


def _entries(flags: Table[FlaggedCell], spec: TableSpec) -> Iterator[tuple[int, str, Flagged]]:
    for entry in flags.records:
        if entry.table == spec.title:
            yield (entry.row or 0) - _FIRST_ROW, entry.column or "", Flagged(entry.text or "", entry.reason or "")


def doubtful_texts(flags: Table, spec: TableSpec) -> dict[str, dict[str, Flagged]]:
    """By column, the texts that must not be read as numbers or dates. A real number in their place is a correction."""
    texts: dict[str, dict[str, Flagged]] = {c.name: {} for c in spec.columns if c.kind not in (Kind.TEXT, Kind.ANY)}
    for _, name, flagged in _entries(flags, spec):
        if name in texts and flagged.text:
            texts[name][flagged.text] = flagged
    return texts


def with_flags(table: Table, flags: Table) -> Table:
    """Flag the listed cells that still hold their text, wherever a sort in Excel has moved them."""
    names = {column.name for column in table.columns if not column.compute}
    changes, moved = {}, {}
    for row, name, flagged in _entries(flags, table.spec):
        if name in names and 0 <= row < len(table) and _holds(table, row, name, flagged.text):
            changes[row, name] = flagged
        elif name in names:
            moved[name, flagged.text] = flagged
    for name in {name for name, _ in moved}:
        changes.update({(row, name): moved[name, c] for row, c in enumerate(table.cells(name)) if (name, c) in moved})
    return table.with_cells(changes) if changes else table


def _holds(table: Table, row: int, name: str, text: str) -> bool:
    cell = table.cells(name)[row]
    if isinstance(cell, Flagged):
        return cell.text == text
    return not isinstance(cell, int | float | date) and cell == parse_or_flag(table.column(name), text)
