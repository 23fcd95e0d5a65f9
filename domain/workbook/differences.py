"""What changed between two snapshots of a project: for the journal, and for combining two sets of edits."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime
from typing import Any

from domain.core.columns import Column, Flagged, Kind
from domain.core.project import Project
from domain.core.table import Table, TableSpec
from domain.workbook.xlsx.cells import storable

# A change is ["settings", values], ["own", table, column names] or ["cells", table, column, start, end, values].
Change = Sequence[Any]
_BLOCK = 2000


def changes(old: Project, new: Project) -> Iterator[Change]:
    """Snapshots share their unchanged columns, so the work goes with the size of the edit and not of the project."""
    if old.settings != new.settings:
        yield "settings", dict(new.settings)
    for name in {**old.tables, **new.tables}:
        spec = (new.tables if name in new.tables else old.tables)[name].spec
        before, after = old[spec], new[spec]
        if before is after:
            continue
        if before.own != after.own:
            yield "own", name, [column.name for column in after.own]
        for column in after.columns:
            if not column.compute:
                was = before.cells(column.name) if column in before.columns else ()
                for splice in _splices(was, after.cells(column.name)):
                    yield "cells", name, column.name, *splice


def _splices(old: Sequence[Any], new: Sequence[Any]) -> Iterator[tuple[int, int, Sequence[Any]]]:
    if old is new:
        return
    if len(old) == len(new) > _BLOCK:
        for offset in range(0, len(old), _BLOCK):
            for start, end, values in _splices(old[offset : offset + _BLOCK], new[offset : offset + _BLOCK]):
                yield offset + start, offset + end, values
        return
    start = _common_length(old, new)
    end = _common_length(old[start:][::-1], new[start:][::-1])
    if start + end == len(old) == len(new):
        return
    values = new[start : len(new) - end]
    yield start, len(old) - end, values[:_BLOCK]
    # In pieces, since encoding a long list in one call would hold up the window's thread.
    for offset in range(_BLOCK, len(values), _BLOCK):
        yield start + offset, start + offset, values[offset : offset + _BLOCK]


def _common_length(first: Sequence[Any], second: Sequence[Any]) -> int:
    most, length = min(len(first), len(second)), 0
    while length < most and first[length : length + _BLOCK] == second[length : length + _BLOCK]:
        length += _BLOCK
    while length < most and first[length] == second[length]:
        length += 1
    return min(length, most)


class Replay:
    """Applies changes to lists, so that a long run of them does not copy a column for each."""

    def __init__(self, base: Project, specs: Mapping[str, TableSpec]) -> None:
        self._base, self._settings, self._specs = base, base.settings, specs
        self._cells: dict[str, dict[str, list[Any]]] = {}
        self._own: dict[str, list[str]] = {}

    def apply(self, change: Change) -> None:
        match change:
            case ["settings", values]:
                self._settings = values
            case ["own", name, columns]:
                cells = self._columns(name)
                for gone in set(self._own[name]) - set(columns):
                    del cells[gone]
                cells.update({column: [] for column in columns if column not in cells})
                self._own[name] = columns
            case ["cells", name, column, start, end, values]:
                self._columns(name)[column][start:end] = values
            case _:
                raise ValueError("not a change that this version knows")

    def _columns(self, name: str) -> dict[str, list[Any]]:
        if name not in self._cells:
            table = self._base[self._specs[name]]
            self._cells[name] = {c.name: list(table.cells(c.name)) for c in table.columns if not c.compute}
            self._own[name] = [column.name for column in table.own]
        return self._cells[name]

    def project(self) -> Project:
        # A column that stayed untouched and empty is one that the version which wrote the changes did not have.
        tables = (
            Table(
                self._specs[name],
                {column: values for column, values in cells.items() if values},
                [Column(own, own, Kind.ANY) for own in self._own[name]],
            )
            for name, cells in self._cells.items()
        )
        return Project(self._base.tables, self._settings).with_tables(*tables)


def to_json(value: Any) -> Any:
    """For `json.dumps`: the values that JSON has no type for."""
    if isinstance(value, Flagged):
        return {"text": value.text, "reason": value.reason}
    if isinstance(value, date):
        return {"moment" if isinstance(value, datetime) else "day": value.isoformat()}
    return storable(value)


def from_json(entry: dict[str, Any]) -> Any:
    match entry:
        case {"text": text, "reason": reason}:
            return Flagged(text, reason)
        case {"moment": moment}:
            return datetime.fromisoformat(moment)
        case {"day": day}:
            return date.fromisoformat(day)
    return entry


def combined(base: Project, mine: Project, theirs: Project) -> Project | None:
    """Both sets of edits to `base`; None if they changed the same sheet or setting in different ways."""
    tables = _combined(base.tables, mine.tables, theirs.tables)
    settings = _combined(base.settings, mine.settings, theirs.settings)
    return None if tables is None or settings is None else Project(tables, settings)


def _combined(base: Mapping[str, Any], mine: Mapping[str, Any], theirs: Mapping[str, Any]) -> dict[str, Any] | None:
    result = {}
    for key in {**mine, **theirs}:
        was, my, their = base.get(key), mine.get(key), theirs.get(key)
        if my != was and their not in (was, my):
            return None
        if (value := their if my == was else my) is not None:
            result[key] = value
    return result
