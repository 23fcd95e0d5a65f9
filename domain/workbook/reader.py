"""A workbook's bytes as a project, with where each table lay so that a save can keep the rest."""

import io
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from algorithms.progress import Progress
from domain.core.edits import keys_referred_to
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import CURRENCY
from domain.core.table import Table, TableSpec
from domain.text.translation import tr
from domain.workbook.schema import Schema
from domain.workbook.sheets.flags import FLAGS_SHEET
from domain.workbook.sheets.reading import Context, Sheet, read_sheet
from domain.workbook.sheets.settings import FORMAT, SETTINGS_SHEET, read_settings
from domain.workbook.xlsx.excel_tables import excel_tables
from domain.workbook.xlsx.huge_times import despite_huge_times
from domain.workbook.xlsx.package import Package
from domain.workbook.xlsx.scan import scan_sheet

_TELLING_HEADERS = 11  # as many as the first format's logbook had


class NotAProject(InputError):
    """A sound workbook, but not one of ours."""


@dataclass(frozen=True)
class Contents:
    package: Package
    sheets: Mapping[str, Sheet]  # by table name
    project: Project
    version: Any  # None if the workbook gives none
    schema: Schema

    @property
    def is_newer(self) -> bool:
        """A version that cannot be read counts as newer, since that is the safe side."""
        return self.version is not None and not (isinstance(self.version, int) and self.version <= self.schema.version)


def titles_for(spec: TableSpec) -> tuple[str, str]:
    """The second is for a workbook in which the user has a sheet of their own under the first."""
    return spec.title, f"{spec.title[:18].rstrip()} (Millwright)"


def read_workbook(
    package: Package, schema: Schema, progress: Progress, known: Mapping[str, Sheet] | None = None
) -> Contents:
    """Sheets in `known` are taken as read."""
    sheets = despite_huge_times(lambda data: _read_sheets(package, schema, data, known or {}, progress), package)
    settings = _settings(sheets, schema)
    version = settings.pop(FORMAT.key, None)
    if version is None and not any(_is_complete(sheet) for sheet in sheets.values()):
        raise NotAProject(
            tr("{name} is not a Millwright project. To take its data into one, import it", name=package.name)
        )
    project = Project(settings=settings).with_tables(
        *(sheet.table for name, sheet in sheets.items() if name in schema.tables)
    )
    project = project.with_tables(*(_with_ids(project, table) for table in project.tables.values()))
    for step in schema.steps_from(version):
        project = step.convert(project)
    return Contents(package, sheets, project, version, schema)


def _table(sheets: Mapping[str, Sheet], spec: TableSpec) -> Table:
    return sheets[spec.name].table if spec.name in sheets else Table(spec)


def _settings(sheets: Mapping[str, Sheet], schema: Schema) -> dict[str, Any]:
    return read_settings(_table(sheets, SETTINGS_SHEET), {FORMAT.key: FORMAT, **schema.settings})


def _read_sheets(
    package: Package, schema: Schema, data: bytes, known: Mapping[str, Sheet], progress: Progress
) -> dict[str, Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook

    present = {title.strip().casefold(): title for title in package.sheets}
    # The first two tell how to read the others.
    in_order: list[TableSpec] = [FLAGS_SHEET, SETTINGS_SHEET, *schema.tables.values()]
    specs = [spec for spec in in_order if spec.name not in known]
    titles = ((spec, present.get(title.casefold())) for spec in specs for title in reversed(titles_for(spec)))
    wanted = [(spec, title) for spec, title in titles if title]
    sizes = [package.sizes.get(package.sheets[title], 0) + 1 for _, title in wanted]
    sheets = dict(known)
    try:
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
            for index, (spec, title) in enumerate(wanted):
                settings = _settings(sheets, schema)
                steps = schema.steps_from(settings.get(FORMAT.key))
                layout = steps[0].layout() if steps and spec.name in schema.tables else None
                # In an older workbook, a sheet or a header that only later became ours is the user's own.
                if spec.name in sheets or (layout is not None and spec.name not in layout):
                    continue
                step = progress.part(sum(sizes[:index]) / sum(sizes), sum(sizes[: index + 1]) / sum(sizes))
                scan = scan_sheet(package, title, step.part(0, 0.3))
                rows = _rows_from_a1(workbook.get_sheet_by_name(title))
                currency = Project(settings=settings).setting_or_default(CURRENCY)
                context = Context(
                    _table(sheets, FLAGS_SHEET),
                    currency,
                    excel_tables(package, title),
                    spec in schema.results,
                    layout[spec.name] if layout else None,
                )
                if sheet := read_sheet(spec, title, rows, scan, context, step.part(0.6, 1)):
                    sheets[spec.name] = sheet
    except CalamineError:
        raise package.damaged() from None
    return {spec.name: sheets[spec.name] for spec in schema.sheets if spec.name in sheets}


def _rows_from_a1(sheet: Any) -> Iterator[list[Any]]:
    if sheet.start is None:
        return iter(())
    # calamine gives the empty rows above the first value, but not the empty columns to its left.
    width = sheet.end[1] + 1
    return (row if len(row) == width else [""] * (width - len(row)) + row for row in sheet.iter_rows())


def _is_complete(sheet: Sheet) -> bool:
    found = sum(column.name in sheet.layout for column in sheet.table.spec.columns)
    return found == len(sheet.table.spec.columns) or found >= _TELLING_HEADERS


def _with_ids(project: Project, table: Table) -> Table:
    """Rows typed in Excel get the id that a row typed in the window would."""
    key = table.spec.key
    if not table.spec.id_prefix or None not in table.cells(key):
        return table
    columns = [table.cells(column.name) for column in table.columns]
    rows = [
        row for row, cell in enumerate(table.cells(key)) if cell is None and any(c[row] is not None for c in columns)
    ]
    ids = table.new_keys(len(rows), keys_referred_to(project, table.spec))
    return table.with_cells({(row, key): new for row, new in zip(rows, ids, strict=True)})
