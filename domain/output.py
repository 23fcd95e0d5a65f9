"""A result as the command line prints it: as JSON, or as text for people."""

import math
from collections.abc import Sequence
from datetime import date
from functools import cache
from typing import TYPE_CHECKING, Any

from domain.core.analysis import Result
from domain.core.columns import Column, Flagged, Kind
from domain.core.settings import Formats
from domain.core.table import Table
from domain.text.translation import tr

if TYPE_CHECKING:
    from pandas import DataFrame

_WIDEST_CELL = 40
_FRAME_TYPES = {
    Kind.NUMBER: "float64",
    Kind.INTEGER: "Int64",
    Kind.BOOLEAN: "boolean",
    Kind.DATE: "datetime64[us]",
    Kind.DATETIME: "datetime64[us]",
}


def as_plain_data(result: Result) -> dict[str, Any]:
    """The object that `--json` prints."""
    method = {"method": result.method} if result.method else {}
    return {
        "summary": method | {name: _plain(value) for name, value in result.summary.items()},
        "tables": {table.spec.name: _plain_rows(table) for table in result.tables},
        "warnings": list(result.warnings),
        "findings": list(result.findings),
    }


def as_frame(table: Table) -> "DataFrame":
    import pandas as pd

    def series(column: Column) -> "pd.Series":
        try:
            return pd.Series(table[column], dtype=_FRAME_TYPES.get(column.kind, object))
        except (OverflowError, TypeError):  # a count of cut sets can be past 64 bits
            return pd.Series(table[column], dtype=object)

    return pd.DataFrame({column.name: series(column) for column in table.columns})


def _plain_rows(table: Table) -> list[dict[str, Any]]:
    names = [column.name for column in table.columns]
    return [dict(zip(names, row, strict=True)) for row in zip(*(_plain_cells(table[n]) for n in names), strict=True)]


def _plain_cells(cells: Sequence[Any]) -> Sequence[Any]:
    """A large plan has hundreds of thousands of rows, and few of their cells differ or need converting."""
    kinds = set(map(type, cells)) - {type(None)}
    if kinds <= {str, int, bool}:
        return cells
    return list(map(cache(_plain) if kinds == {date} else _plain, cells))


def _plain(value: Any) -> Any:
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, Flagged):
        return None
    if isinstance(value, date):
        return value.isoformat()
    return _plain(value.item()) if hasattr(value, "item") else str(value)


def as_text(result: Result, formats: Formats, summary: Sequence[Column] = (), most_rows: int | None = None) -> str:
    """Everything but the warnings, which go to standard error."""
    declared = {column.name: column for column in summary}
    facts = [f"Method: {result.method}"] if result.method else []
    for name, value in result.summary.items():
        kind = Kind.NUMBER if isinstance(value, float) else Kind.ANY
        column = declared.get(name, Column(name, name.replace("_", " ").capitalize(), kind))
        if value is not None:
            facts.append(f"{column.label}: {formats.with_unit(column, value)}")
    tables = [_table_text(table, formats, most_rows) for table in result.tables if len(table) or most_rows is None]
    return "\n\n".join(part for part in (*tables, "\n".join(facts), "\n".join(result.findings)) if part)


def _shortened(text: str) -> str:
    """The end stays, since long names often differ only there."""
    return text if len(text) <= _WIDEST_CELL else f"{text[: _WIDEST_CELL - 11]}…{text[-10:]}"


def _table_text(table: Table, formats: Formats, most_rows: int | None) -> str:
    columns = []
    for column in table.columns:
        texts = [" ".join(formats.cell(column, cell).split()) for cell in table.cells(column.name)[:most_rows]]
        if any(texts):
            texts = list(map(_shortened, texts))
            texts.insert(0, formats.header(column))
            width = max(map(len, texts))
            columns.append([text.rjust(width) if column.is_numeric else text.ljust(width) for text in texts])
    lines = [f"{table.spec.title} ({len(table):,} {'row' if len(table) == 1 else 'rows'})"]
    lines += ["  ".join(cells).rstrip() for cells in zip(*columns, strict=True)]
    if most_rows is not None and len(table) > most_rows:
        lines.append(tr("… and {count:,} more; --json lists them all.", count=len(table) - most_rows))
    return "\n".join(lines)
