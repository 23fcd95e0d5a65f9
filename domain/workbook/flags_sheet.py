"""The list of flagged cells that would otherwise pass for good ones, or lose their reason, on reopening."""

from collections.abc import Iterable
from dataclasses import replace

from domain.core.columns import Column, Flagged, Kind
from domain.core.table import Table, TableSpec
from domain.core.values import parse_or_flag, plain_text

FLAGS_SHEET = TableSpec(
    "unread",
    "Cells to check",
    (
        Column("table", "Sheet"),
        Column("row", "Row", Kind.INTEGER),
        Column("column", "Column", width=16),
        Column("text", "As written", width=24),
        Column("reason", "Why it is not used", width=80),
    ),
)
_FIRST_ROW = 2


def flags_table(tables: Iterable[Table]) -> Table:
    rows = []
    for table in tables:
        for column in table.columns:
            cells = table.cells(column.name)
            for row in cells.flagged_rows:
                if parse_or_flag(column, cells[row].text) != cells[row]:
                    place = {"table": table.spec.title, "row": row + _FIRST_ROW, "column": column.name}
                    rows.append({**place, "text": cells[row].text or None, "reason": cells[row].reason})
    return Table.from_rows(FLAGS_SHEET, rows)


def with_flags(table: Table, flags: Table) -> Table:
    """Flag the listed cells that still hold their text, wherever a sort in Excel has moved them."""
    names = {column.name for column in table.columns if not column.compute}
    changes, moved = {}, {}
    for entry in flags.rows():
        if entry["table"] != table.spec.title or entry["column"] not in names:
            continue
        name, row = entry["column"], (entry["row"] or 0) - _FIRST_ROW
        flagged = Flagged(entry["text"] or "", entry["reason"] or "")
        # What the cell reads as when nothing marks it.
        unmarked = parse_or_flag(table.column(name), flagged.text)
        if 0 <= row < len(table) and _holds(table.cells(name)[row], flagged, unmarked):
            changes[row, name] = flagged
        elif isinstance(unmarked, str):
            moved[name, flagged.text] = flagged
    for name in {name for name, _ in moved}:
        texts = enumerate(map(plain_text, table.cells(name)))
        changes.update({(row, name): moved[name, text] for row, text in texts if (name, text) in moved})
    return table.with_cells(changes) if changes else table


def _holds(cell: object, flagged: Flagged, unmarked: object) -> bool:
    return replace(cell, reason="") == replace(flagged, reason="") if isinstance(cell, Flagged) else cell == unmarked
