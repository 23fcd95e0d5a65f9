"""Where the user has put symbols by hand."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from domain.core.project import Project
from domain.system.tables import POSITIONS, Position

Point = tuple[float, float]


class Key(NamedTuple):
    """One symbol: a node as drawn under a gate, or by itself.

    In the net, a key without `under` is a place. With it, it is a transition into that gate's place: the one from the
    input `id` of an OR gate, or, with an empty `id`, the only one of any other gate.
    """

    id: str
    under: str | None = None


def moved_symbols(project: Project, name: str, view: str) -> dict[Key, Point]:
    return {
        Key(row.id or "", row.under): (row.x, row.y)
        for row in project[POSITIONS].records
        if (row.tree, row.view) == (name, view) and row.x is not None and row.y is not None
    }


def move_symbols(project: Project, name: str, view: str, places: Mapping[Key, Point]) -> Project:
    table = forget_positions(project, name, lambda id, under: (id, under) in places, view)[POSITIONS]
    rows = (
        Position(tree=name, view=view, id=key.id or None, under=key.under, x=float(round(x)), y=float(round(y)))
        for key, (x, y) in places.items()
    )
    return project.with_tables(table.appended(POSITIONS.holding(rows)))


def forget_positions(
    project: Project, name: str, which: Callable[[str, str | None], bool], view: str | None = None
) -> Project:
    table = project[POSITIONS]
    rows = [
        number
        for number, row in enumerate(table.records)
        if row.tree == name and view in (None, row.view) and which(row.id or "", row.under)
    ]
    return project.with_tables(table.without_rows(rows)) if rows else project


def rename_positions(project: Project, name: str, old: str, new: str) -> Project:
    table = project[POSITIONS]
    rows = [row for row, tree in enumerate(table[Position.tree]) if tree == name]
    changes = {
        (row, column): new for row in rows for column in (Position.id, Position.under) if table[column][row] == old
    }
    return project.with_tables(table.with_cells(changes))
