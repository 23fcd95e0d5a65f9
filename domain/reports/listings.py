"""Report blocks made from tables and summaries."""

from collections.abc import Mapping, Sequence
from typing import Any

from domain.core.columns import Column
from domain.core.project import Project
from domain.core.settings import Formats
from domain.core.table import Table
from domain.reports.blocks import Facts, Listing
from domain.text.translation import tr


def listing(project: Project, table: Table, names: Sequence[str] = (), caption: str = "") -> Listing:
    formats = Formats.of(project)
    columns = [table.column(name) for name in names] or list(table.columns)
    texts = [[formats.cell(column, cell) for cell in table.cells(column.name)] for column in columns]
    return Listing(
        headers=[formats.header(column) for column in columns],
        rows=list(zip(*texts, strict=True)),
        numeric=[column.is_numeric for column in columns],
        caption=caption,
    )


def facts(project: Project, columns: Sequence[Column], summary: Mapping[str, Any]) -> Facts:
    formats = Formats.of(project)
    known = [column for column in columns if summary.get(column.name) is not None]
    return Facts([(tr(column.label), formats.with_unit(column, summary[column.name])) for column in known])
