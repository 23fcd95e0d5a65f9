"""A table together with what is derived for it: fitted, estimated and assumed values, and result columns."""

from collections.abc import Sequence
from dataclasses import replace

from domain.catalog import OVERLAYS
from domain.core.columns import Column
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.soundness import guarding
from domain.core.table import Table, TableSpec
from domain.subject import Derived
from domain.text.translation import tr


def has_overlay(spec: TableSpec) -> bool:
    return any(overlay.table is spec for overlay in OVERLAYS)


def derive(project: Project, spec: TableSpec) -> tuple[list[Derived], list[str]]:
    """The derived columns, and why any could not be made."""
    derived: list[Derived] = []
    faults: list[str] = []
    for overlay in OVERLAYS:
        if overlay.table is spec and len(project[spec]):
            try:
                with guarding(spec.title, project):
                    derived += overlay.derive(project)
            except InputError as error:
                faults.append(str(error))
    # The user may have a column of their own with the very name of an extra one.
    own = {column.name for column in project[spec].own}
    return [_renamed(layer) if layer.column.name in own else layer for layer in derived], list(dict.fromkeys(faults))


def _renamed(layer: Derived) -> Derived:
    return replace(layer, column=replace(layer.column, name=f"{layer.column.name}_derived"))


def arranged_columns(table: Table, derived: Sequence[Derived]) -> list[Column]:
    """The table's columns with the extra ones in their places."""
    columns = list(table.columns)
    last_after: dict[str, str] = {}
    for extra in derived:
        names = [column.name for column in columns]
        if extra.column.name not in names:
            anchor = last_after.get(extra.after, extra.after)
            columns.insert(names.index(anchor) + 1 if anchor in names else len(names), extra.column)
            last_after[extra.after] = extra.column.name
    return columns


def overlaid(table: Table, derived: Sequence[Derived]) -> Table:
    """One flat table, for showing, printing or exporting."""
    cells = {column.name: list(table.cells(column.name)) for column in table.columns}
    for layer in derived:
        entered = cells.get(layer.column.name, [None] * len(table))
        cells[layer.column.name] = [b if a is None else a for a, b in zip(entered, layer.values, strict=True)]
    columns = [replace(column, compute=None) for column in arranged_columns(table, derived) if column not in table.own]
    return Table(replace(table.spec, columns=tuple(columns)), cells, table.own)


def stand_in_notes(table: Table, derived: Sequence[Derived]) -> list[str]:
    """A sentence for each column in which values that were not entered are shown."""
    sentences = []
    for layer in derived:
        if layer.column.name not in (column.name for column in table.spec.columns):
            continue
        entered = table.cells(layer.column.name)
        rows = [row for row, value in enumerate(layer.values) if value is not None and entered[row] is None]
        assumed = sum(map(layer.is_assumed, rows))
        values = {"name": layer.column.name, "label": layer.column.label, "rows": len(table), "assumed": assumed}
        values["worked_out"] = worked_out = len(rows) - assumed
        if assumed and worked_out:
            sentences.append(
                tr(
                    "{name} ({label}) is assumed in {assumed}, "
                    "worked out from other data in {worked_out} of {rows} rows.",
                    **values,
                )
            )
        elif assumed:
            sentences.append(tr("{name} ({label}) is assumed in {assumed} of {rows} rows.", **values))
        elif worked_out:
            sentences.append(
                tr("{name} ({label}) is worked out from other data in {worked_out} of {rows} rows.", **values)
            )
    return sentences
