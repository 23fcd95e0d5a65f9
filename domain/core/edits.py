"""Checked edits of tables and settings. Each returns a new project, or raises InputError and changes nothing."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from domain.core.columns import Setting
from domain.core.errors import InputError
from domain.core.project import Project, setting_place
from domain.core.table import Table, TableSpec
from domain.core.values import parse
from domain.text.translation import tr


def set_setting(project: Project, setting: Setting, raw: Any) -> Project:
    try:
        return project.with_setting(setting, parse(setting, raw))
    except ValueError as error:
        raise InputError(str(error), setting_place(setting)) from None


def set_cells(project: Project, spec: TableSpec, changes: Mapping[tuple[int, str], Any]) -> Project:
    """Set cells by (row, column name). Rows past the end are added, and references follow a changed key."""
    before = project[spec]
    values = {}
    for (row, name), raw in changes.items():
        try:
            values[row, name] = parse(before.column(name), raw)
        except ValueError as error:
            raise InputError(str(error), before.place(row, name)) from None
    missing = 1 + max((row for row, _ in changes), default=-1) - len(before)
    grown = before.appended(_blank_rows(project, spec, missing)) if missing > 0 else before
    rekeyed = [row for row, name in values if name == spec.key]
    if spec.id_prefix:
        # A row with a generated id always has one, so clearing the cell leaves it.
        values.update({(row, spec.key): grown[spec.key][row] for row in rekeyed if values[row, spec.key] is None})
    after = grown.with_cells(values)
    if not rekeyed:
        return project.with_tables(after)
    keys, uses = after[spec.key], Counter(after[spec.key])
    for row in rekeyed:
        if keys[row] is not None and uses[keys[row]] > 1:
            raise InputError(tr("another row is already called “{keys}”", keys=keys[row]), after.place(row, spec.key))
    old = before[spec.key]
    names = {old[row]: keys[row] for row in rekeyed if row < len(old) and old[row] and keys[row]}
    # Where two rows shared a name, the references stay with the one that keeps it.
    moved = {was: now for was, now in names.items() if was != now and (was not in uses or was in names.values())}
    return rename_references(project.with_tables(after), spec, moved)


def rename_references(project: Project, spec: TableSpec, names: Mapping[Any, Any]) -> Project:
    """Point every column that refers to `spec` at the new keys."""
    for table in list(project.tables.values()):
        changed = {
            name: [names.get(cell, cell) for cell in table.cells(name)]
            for name in _referring(table, spec)
            if not names.keys().isdisjoint(table.cells(name))
        }
        if changed:
            project = project.with_tables(table.with_columns(changed))
    return project


def insert_rows(project: Project, spec: TableSpec, position: int, count: int = 1) -> Project:
    table = project[spec]
    return project.with_tables(table.inserted(position, _blank_rows(project, spec, count)))


def delete_rows(project: Project, spec: TableSpec, rows: Iterable[int]) -> Project:
    """Rows that refer to these stay, and Problems lists them."""
    return project.with_tables(project[spec].without_rows(rows))


def keys_referred_to(project: Project, spec: TableSpec) -> set[Any]:
    """A deleted row's id is among them while anything names it. A new row with that id would inherit its data."""
    return {key for table in project.tables.values() for name in _referring(table, spec) for key in set(table[name])}


def _referring(table: Table, spec: TableSpec) -> list[str]:
    return [column.name for column in table.columns if spec.name in (column.refers_to, *column.follows)]


def _blank_rows(project: Project, spec: TableSpec, count: int) -> Table:
    if spec.id_prefix:
        return Table(spec, {spec.key: project[spec].new_keys(count, keys_referred_to(project, spec))})
    return Table(spec, {spec.columns[0].name: [None] * count})
