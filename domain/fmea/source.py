"""Where each imported row stands in the company's own file, and what it held then."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from domain.core.project import Project
from domain.core.rows import Cell, Row, cell
from domain.core.table import TableSpec
from domain.fmea.worksheet import FMEA, Cause, Recorded, as_recorded

_MOST_ROWS, _MOST_COLUMNS = 2**20, 2**14


class ImportedCause(Recorded):
    source_form: Cell[int] = cell("Source form", minimum=1, maximum=_MOST_ROWS, required=True)
    source_row: Cell[int] = cell("Source row", minimum=1, maximum=_MOST_ROWS, required=True)


class FormColumn(Row):
    """A form is one table of a file. A field that was joined from several columns has a row for each."""

    form: Cell[int] = cell("Form", minimum=1, maximum=_MOST_ROWS, required=True)
    file: Cell[str] = cell("File", required=True, width=40)
    sheet: Cell[str] = cell("Sheet")
    separator: Cell[str] = cell("Separator", help="Of a text file.")
    field: Cell[str] = cell("Field", required=True)
    column: Cell[int] = cell("Column number", minimum=1, maximum=_MOST_COLUMNS, required=True)


IMPORTED = TableSpec.of(ImportedCause, "fmea_imported", "FMEA as imported")
FORM_COLUMNS = TableSpec.of(FormColumn, "fmea_source_columns", "FMEA source columns")


@dataclass(frozen=True)
class Placed:
    """Rows and columns count from 0."""

    id: str
    sheet: str
    row: int
    columns: Mapping[str, Sequence[int]]  # by field, or by the name of an own column


def source_files(project: Project) -> list[Path]:
    """The last imported comes last."""
    return [Path(name) for name in dict.fromkeys(project[FORM_COLUMNS][FormColumn.file]) if name]


def remember_source(project: Project, path: Path, placed: Sequence[Placed], separator: str = "") -> Project:
    """For an import, once its rows are in the FMEA. It replaces what was known of that file and of those rows."""
    fmea, file, columns = project[FMEA], str(path.absolute()), project[FORM_COLUMNS]
    rows = {row: each for each in placed if (row := fmea.find(each.id)) is not None}
    ids, imported = {each.id for each in placed}, project[IMPORTED]
    replaced = {each.form for each in columns.records if each.file == file}
    known = enumerate(zip(imported[Cause.id], imported[ImportedCause.source_form], strict=True))
    imported = imported.without_rows(row for row, (key, form) in known if key in ids or form in replaced)
    in_use = set(imported[ImportedCause.source_form])
    columns = columns.without_rows(row for row, form in enumerate(columns[FormColumn.form]) if form not in in_use)
    first = 1 + max(filter(None, in_use), default=0)
    layouts = [(each.sheet, *((name, *at) for name, at in each.columns.items())) for each in rows.values()]
    forms = {layout: number for number, layout in enumerate(dict.fromkeys(layouts), first)}
    new_columns = [
        FormColumn(form=forms[layout], file=file, sheet=each.sheet or None, separator=separator or None).but(
            field=name, column=position + 1
        )
        for layout, each in dict(zip(layouts, rows.values(), strict=True)).items()
        for name, positions in each.columns.items()
        for position in positions
    ]
    places = {
        ImportedCause.source_form: [forms[layout] for layout in layouts],
        ImportedCause.source_row: [each.row + 1 for each in rows.values()],
    }
    added = as_recorded(fmea.taken(list(rows)), IMPORTED).with_columns(places)
    return project.with_tables(imported.appended(added), columns.appended(FORM_COLUMNS.holding(new_columns)))
