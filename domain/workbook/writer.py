"""A project as a workbook: which sheets to write, which to leave alone, and whether it all came back."""

from dataclasses import replace
from typing import IO, Any

from algorithms.progress import Progress
from domain.core.columns import Column, Flagged
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import CURRENCY, DATE_FORMAT
from domain.core.table import Table, TableSpec
from domain.core.values import parse_or_flag, plain_text
from domain.text.translation import tr
from domain.workbook.reader import Contents, read_workbook, titles_for
from domain.workbook.schema import Schema
from domain.workbook.sheets.additions import is_untouched
from domain.workbook.sheets.flags import FLAGS_SHEET, flags_table
from domain.workbook.sheets.reading import Sheet
from domain.workbook.sheets.rewriting import Rewriter
from domain.workbook.sheets.settings import SETTINGS_SHEET, settings_table
from domain.workbook.sheets.writing import Look, check_fits, new_sheet
from domain.workbook.xlsx.builder import Builder
from domain.workbook.xlsx.cells import storable
from domain.workbook.xlsx.package import Package


class NotReadBack(InputError):
    """The written file does not hold what it should."""


def look_of(project: Project) -> Look:
    return Look(project.setting_or_default(CURRENCY), project.setting_or_default(DATE_FORMAT))


class Writer:
    """One save of `project` over a copy of `origin`. `losses` names what of the user's additions cannot be kept."""

    def __init__(self, project: Project, schema: Schema, origin: Contents | None, progress: Progress) -> None:
        self.losses: list[str] = []
        self._schema = schema
        self._currency_was = look_of(origin.project).currency if origin else ""
        self._builder = Builder(origin.package if origin else None)
        self._look = look_of(project)
        self._old = dict(origin.sheets) if origin else {}
        self._tables = _sheet_tables(project, schema, self._old)
        same_look = origin is not None and look_of(origin.project) == self._look
        self._kept = {
            name: replace(sheet, table=self._tables[name])
            for name, sheet in self._old.items()
            if same_look and not sheet.stale and sheet.table == self._tables[name]
        }
        changed = [table for name, table in self._tables.items() if name not in self._kept]
        total, done = 1 + sum(map(len, changed)), 0
        for table in changed:
            self._put(table, progress.part(done / total, (done + len(table)) / total))
            done += len(table)
        self._builder.recalculate_on_opening()

    def _put(self, table: Table, progress: Progress) -> None:
        check_fits(table)
        sheet = self._old.get(table.spec.name)
        if sheet:
            self.losses += [
                tr(
                    "Sheet {sheet}: the header “{header}”, since the project's Currency setting says otherwise",
                    sheet=sheet.title,
                    header=header,
                )
                for header in sheet.other_currencies(self._currency_was)
                if header in sheet.other_currencies(self._look.currency)
            ]
        if sheet and not is_untouched(self._builder.base, sheet.title):
            rewriter = Rewriter(sheet, table, self._builder, self._look, progress)
            self.losses += rewriter.losses
            self._builder.put_sheet(sheet.title, rewriter.chunks())
            return
        later = self._schema.sheets[self._schema.sheets.index(table.spec) + 1 :]
        self._builder.put_sheet(
            sheet.title if sheet else self._free_title(table.spec),
            new_sheet(table, self._builder, self._look, progress),
            before=[self._old[spec.name].title for spec in later if spec.name in self._old],
        )

    def _free_title(self, spec: TableSpec) -> str:
        taken = {title.strip().casefold() for title in self._builder.base.titles}
        for title in titles_for(spec):
            if title.casefold() not in taken:
                return title
        raise NotReadBack(tr("the sheet {title} has lost its headers", title=title))

    def write(self, file: IO[bytes], progress: Progress) -> None:
        self._builder.write(file, progress)

    def read_back(self, package: Package, progress: Progress) -> Contents:
        """The written file's contents, once they are seen to be the project's."""
        written = {package.sheets[title] for title in package.sheets if self._is_written(title)}
        package.verify(package.sizes.keys() - written)
        contents = read_workbook(package, self._schema, progress, self._kept)
        sheets = {}
        for name, table in self._tables.items():
            if name not in contents.sheets:
                raise NotReadBack(tr("the sheet {title} did not read back", title=table.spec.title))
            _compare(table, contents.sheets[name].table)
            # Sharing the open project's cells halves the memory, and makes the next save's comparison instant.
            same = contents.sheets[name].table == table
            sheets[name] = replace(contents.sheets[name], table=table) if same else contents.sheets[name]
        project = contents.project.with_tables(
            *(sheet.table for name, sheet in sheets.items() if name in self._schema.tables)
        )
        return replace(contents, sheets=sheets, project=project)

    def _is_written(self, title: str) -> bool:
        rewritten = (sheet.title for name, sheet in self._old.items() if name not in self._kept)
        return title not in self._builder.base.sheets or title in rewritten


def _sheet_tables(project: Project, schema: Schema, old: dict[str, Sheet]) -> dict[str, Table]:
    old_settings = old[SETTINGS_SHEET.name].table if SETTINGS_SHEET.name in old else None
    tables = [settings_table(project, schema.settings, schema.version, old_settings)]
    tables += [
        project[s]
        for s in schema.tables.values()
        if s.name in project.tables or s.name in old or s in schema.even_if_empty
    ]
    flags = flags_table(tables)
    if len(flags) or FLAGS_SHEET.name in old:
        tables.append(flags)
    return {table.spec.name: table for table in tables}


def _compare(meant: Table, found: Table) -> None:
    if len(found) > len(meant) or len(found.own) != len(meant.own):
        raise NotReadBack(tr("the sheet {title} read back with other rows or columns", title=meant.spec.title))
    names = {column.name for column in found.columns}
    for column, twin in zip(meant.columns, found.columns, strict=True):
        if column.compute:
            continue
        cells, back = meant.cells(column.name), found.cells(column.name if column.name in names else twin.name)
        if cells == back:
            continue
        # Empty rows at the end do not come back, and an analysis may have stored, say, 3 in a text column.
        padded: tuple[Any, ...] = back + (None,) * (len(meant) - len(found))
        for row, (cell, other) in enumerate(zip(cells, padded, strict=True)):
            if cell != other and not _is_as_stored(column, cell, other):
                raise NotReadBack(
                    tr("it read back as “{other}”", other=plain_text(other)), meant.place(row, column.name)
                )


def _is_as_stored(column: Column, cell: Any, found: Any) -> bool:
    if all(isinstance(value, Flagged) and value.text.startswith("=") for value in (cell, found)):
        return True  # a formula with no result yet, reworded because its row has moved
    return found in (storable(cell), parse_or_flag(column, storable(cell)))
