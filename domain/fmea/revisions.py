"""Issued revisions of the FMEA, and what changed between any two."""

from dataclasses import replace
from datetime import date

from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell
from domain.core.settings import Formats
from domain.core.table import Table, TableSpec
from domain.fmea.structure.editing import with_further_as_text
from domain.fmea.worksheet import FMEA, Cause, Recorded, as_recorded
from domain.text.translation import tr
from domain.text.wording import name_some

NOW = "now"  # in place of a revision's name: the worksheet as it stands


class Revision(Row):
    name: Cell[str] = cell("Revision", required=True, width=8)
    issued: Cell[date] = cell("Issued")
    team: Cell[str] = cell("Team", width=30)
    note: Cell[str] = cell("Note", width=40)


class IssuedCause(Recorded):
    revision: Cell[str] = cell("Revision", required=True, refers_to="fmea_revisions", width=8)


class Change(Row):
    id: Cell[str] = cell("Id", width=7)
    about: Cell[str] = cell("Row", width=30)
    change: Cell[str] = cell("Change", choices=("added", "deleted", "changed"), width=8)
    column: Cell[str] = cell("Column", width=16)
    before: Cell[str] = cell("Before", width=28)
    after: Cell[str] = cell("After", width=28)


REVISIONS = TableSpec.of(
    Revision, "fmea_revisions", "FMEA revisions", key="name", help="Issue a revision to keep the FMEA as it stands."
)
ISSUED = TableSpec.of(IssuedCause, "fmea_issued", "FMEA as issued")
CHANGES = TableSpec.of(Change, "changes", "Changes")


def revision_names(project: Project) -> list[str]:
    return [name for name in project[REVISIONS][Revision.name] if name]


def next_name(project: Project) -> str:
    """B after A, and 3 after 2."""
    names = revision_names(project)
    name = names[-1] if names else "0"
    while name in names or name == "0":
        stem = name.rstrip("0123456789")
        if stem != name:
            name = f"{stem}{int(name[len(stem) :]) + 1}"
        else:
            name = chr(ord(name) + 1) if len(name) == 1 and "A" <= name.upper() < "Z" else f"{name} 2"
    return name


def issue(project: Project, revision: Revision) -> Project:
    name = (revision.name or "").strip() or next_name(project)
    if not len(project[FMEA]):
        raise InputError(tr("The FMEA has no rows, so there is nothing to issue."))
    if name in revision_names(project) or name.casefold() == NOW:
        raise InputError(tr("The name “{name}” is taken. An issued revision is never replaced.", name=name))
    issued = project[ISSUED]
    issued = issued.without_rows(row for row, old in enumerate(issued[IssuedCause.revision]) if old == name)
    rows = as_recorded(with_further_as_text(project, FMEA), ISSUED)
    return project.with_tables(
        project[REVISIONS].appended(REVISIONS.holding([revision.but(name=name)])),
        issued.appended(rows.with_columns({IssuedCause.revision: [name] * len(rows)})),
    )


def _as_of(project: Project, name: str) -> Table:
    if name == NOW:
        return with_further_as_text(project, FMEA)
    if name not in (names := revision_names(project)):
        listed = name_some([*names, NOW], 20)
        raise InputError(tr("There is no revision “{name}”. Choose from: {names}.", name=name, names=listed))
    issued = project[ISSUED]
    return issued.taken([row for row, each in enumerate(issued[IssuedCause.revision]) if each == name])


def latest(project: Project) -> str:
    if not (names := revision_names(project)):
        raise InputError(tr("No revision of the FMEA has been issued yet."))
    return names[-1]


def compare(project: Project, first: str, second: str = NOW) -> Table[Change]:
    """A line for each cell that differs, and one for each row that came or went."""
    old, new, formats = _as_of(project, first), _as_of(project, second), Formats.of(project)
    own = [column for column in dict.fromkeys((*old.own, *new.own)) if column.name != IssuedCause.revision.name]
    columns = [replace(c, compute=None) for c in (*FMEA.columns, *own) if c not in (Cause.id, Cause.type_row)]

    def cells(table: Table) -> list[tuple[object, ...]]:
        held, blank = {column.name for column in table.columns}, [None] * len(table)
        return list(zip(*(table.cells(c) if c.name in held else blank for c in columns), strict=True))

    def about(table: Table, row: int) -> Change:
        words = (table[column][row] for column in (Cause.asset, Cause.item, Cause.mode, Cause.cause))
        return Change(id=table[Cause.id][row], about=": ".join(filter(None, words)) or None)

    def whole(values: tuple[object, ...]) -> str | None:
        told = (Cause.asset.name, Cause.item.name, Cause.mode.name, Cause.cause.name)
        filled = ((c, value) for c, value in zip(columns, values, strict=True) if value is not None)
        return "; ".join(f"{c.label}: {formats.cell(c, value)}" for c, value in filled if c.name not in told) or None

    was, now, changes = cells(old), cells(new), list[Change]()
    for row, key in enumerate(new[Cause.id]):
        if (at := old.cells(Cause.id).row_of.get(key)) is None:
            changes.append(about(new, row).but(change="added", after=whole(now[row])))
        elif was[at] != now[row]:
            changes += [
                about(new, row).but(
                    change="changed",
                    column=formats.header(column),
                    before=formats.cell(column, a) or None,
                    after=formats.cell(column, b) or None,
                )
                for column, a, b in zip(columns, was[at], now[row], strict=True)
                if a != b
            ]
    gone = (row for row, key in enumerate(old[Cause.id]) if key not in new.cells(Cause.id).row_of)
    return CHANGES.holding([*changes, *(about(old, row).but(change="deleted", before=whole(was[row])) for row in gone)])


def change_summary(changes: Table[Change]) -> str:
    kinds = changes[Change.change]
    if not kinds:
        return tr("Nothing differs.")
    return tr(
        "Cells changed: {changed:,}. Rows added: {added:,}. Rows deleted: {deleted:,}.",
        **{kind: kinds.count(kind) for kind in Change.change.choices},
    )
