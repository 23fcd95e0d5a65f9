"""Checks of whole rows: duplicates, and rows that a stray separator has shifted."""

from collections import Counter
from typing import Any

from domain.core.columns import Flagged
from domain.core.values import plain_text
from domain.importing.building.reader import Reader
from domain.importing.notes import Topic
from domain.text.translation import tr


def check_duplicates(reader: Reader, built: dict[str, list[Any]]) -> None:
    """Rows that are alike in every source column."""
    table, first = reader.table, dict[tuple[Any, ...], int]()
    # Rows that are written alike can still differ in what they take from a heading or the row above.
    scope = [
        built[name] for name in ("asset", "start", "subsystem", "item", "mode", "effect", "cause") if name in built
    ]
    for row, cells in enumerate(zip(*(column.cells for column in table.columns), *scope, strict=True)):
        earlier = first.setdefault(cells, row)
        if earlier != row and row not in reader.dropped:
            twin = reader.note_at(Topic.DUPLICATE, earlier, None, "").where
            if reader.choices.drop_duplicates:
                reader.drop(row, tr("it is an exact duplicate"), twin)
            else:
                reader.note(
                    Topic.DUPLICATE, row, None, tr("it is an exact duplicate of {twin}, and was kept", twin=twin)
                )


def check_shifted(reader: Reader, cells: dict[str, list[Any]]) -> None:
    table = reader.table
    suspects = {(row, note.column) for row, note in reader.notes if note.topic is Topic.BAD_CELL}
    values: dict[Any, set[Any]] = {}
    shifted = set()
    for row, position in sorted(suspects, key=lambda suspect: suspect[0]):
        at = {column.positions.get(table.block_of[row]): column for column in table.columns}
        for home in map(at.get, () if position is None else (position - 1, position + 1)):
            if home and row not in shifted and type(cell := at[position].cells[row]) is str:
                if home not in values:
                    values[home] = {value for value, count in Counter(home.cells).items() if count >= 3}
                if cell in values[home] and home.cells[row] not in values[home]:
                    shifted.add(row)
                    message = tr(
                        "the row seems shifted by a column, as “{cell}” belongs under “{home}”; it was kept",
                        cell=cell,
                        home=home.label,
                    )
                    reader.note(Topic.SHIFTED, row, None, message)
    if table.file.separator:
        _check_overlong(reader, cells, shifted)


def _check_overlong(reader: Reader, cells: dict[str, list[Any]], reported: set[int]) -> None:
    """In a text file, a cell past the header comes from a separator inside a value, so no number can be trusted."""
    table, headers = reader.table, reader.table.blocks[0].headers
    for column in table.columns:
        position = next(iter(column.positions.values()))
        if not headers or column.parts or position != max(headers) + 1 or column.profile.filled > 0.5:
            continue
        for row in (row for row, cell in enumerate(column.cells) if cell is not None):
            reason = tr(
                "the row has more cells than the header, perhaps from a “{separator}” inside a value",
                separator=table.file.separator,
            )
            if row not in reported:
                reader.note(
                    Topic.SHIFTED, row, None, tr("{reason}; it was kept, with its numbers flagged", reason=reason)
                )
            for values in cells.values():
                if type(values[row]) in (int, float):
                    values[row] = Flagged(plain_text(values[row]), reason)
