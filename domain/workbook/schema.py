"""What a workbook holds. It is handed in from outside, so that reading and writing know no subject."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from domain.core.columns import Setting
from domain.core.project import Project
from domain.core.table import TableSpec
from domain.workbook.sheets.flags import FLAGS_SHEET
from domain.workbook.sheets.settings import SETTINGS_SHEET

Layout = Mapping[str, Collection[str]]  # the names of each table's columns


@dataclass(frozen=True)
class Migration:
    """The step from one format version to the next."""

    layout: Callable[[], Layout]  # of the older version
    convert: Callable[[Project], Project]


@dataclass(frozen=True, eq=False)
class Schema:
    tables: Mapping[str, TableSpec]
    settings: Mapping[str, Setting]
    results: Collection[TableSpec]  # whose rows a run replaces
    even_if_empty: Collection[TableSpec]  # so that a new project can be filled in Excel
    migrations: Sequence[Migration]  # the first is from version 1

    @property
    def version(self) -> int:
        return len(self.migrations) + 1

    @cached_property
    def sheets(self) -> tuple[TableSpec, ...]:
        return (SETTINGS_SHEET, *self.tables.values(), FLAGS_SHEET)

    def steps_from(self, version: object) -> Sequence[Migration]:
        return self.migrations[version - 1 :] if isinstance(version, int) and version >= 1 else ()
