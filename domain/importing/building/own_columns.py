"""Columns that fill no field, kept as the user's own."""

import re
from datetime import time, timedelta

from domain.core.columns import Flagged
from domain.fmea.observed import OBSERVED
from domain.fmea.worksheet import ACTION_PRIORITY
from domain.importing.building.reader import Reader
from domain.importing.finding.table import SourceColumn
from domain.importing.reading.sheet import RawCell

_PLAIN_NUMBER = re.compile(r"-?(0|[1-9]\d{0,11})(\.\d?[1-9])?")


def own_columns(reader: Reader) -> dict[str, list[RawCell]]:
    """By label. The columns that Millwright works out itself when it exports a table are left out."""
    own, derived = {}, {text for column in (ACTION_PRIORITY, *OBSERVED) for text in (column.header(), column.name)}
    for column in reader.table.columns:
        name = reader.proposal.field_of(column)
        wanted = (
            not name or column in reader.unspent or (reader.target.fields[name].helper and column not in reader.spent)
        )
        if reader.proposal.exported:
            wanted &= column.label not in derived and not column.label.endswith(tuple(f" {text}" for text in derived))
        else:
            wanted &= column.cells.count(None) < len(column.cells)
        if wanted and column not in reader.proposal.skipped:
            label = column.parts[-1] if reader.proposal.exported and column.parts else column.label
            stated = name in ("rpn", "revised_rpn") or label == ACTION_PRIORITY.label
            label = f"Site's {label.lower()}" if name == "status" and label.casefold() == name else label
            own[f"Stated {label}" if stated else label] = _storable(
                reader.table.verbatim(column) if reader.proposal.exported else column, bool(reader.table.file.separator)
            )
    return own


def _storable(column: SourceColumn, from_text: bool) -> list[RawCell]:
    distinct = set(column.cells)
    if from_text and all(cell is None or _PLAIN_NUMBER.fullmatch(str(cell)) for cell in distinct):
        numbers = {cell: float(cell) if "." in cell else int(cell) for cell in distinct if type(cell) is str}
        return [numbers[cell] if type(cell) is str else None for cell in column.cells]
    if set(map(type, distinct)).isdisjoint((float, time, timedelta, Flagged)):
        return column.cells
    return [cell if cell is None or type(cell) is str else _plain(cell) for cell in column.cells]


def _plain(cell: RawCell) -> RawCell:
    if type(cell) is float:
        return int(cell) if cell.is_integer() and abs(cell) < 1e15 else cell
    if type(cell) is timedelta:
        minutes, seconds = divmod(round(abs(cell.total_seconds())), 60)
        return f"{'-' * (cell < timedelta())}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if type(cell) is time:
        return cell.isoformat("seconds")
    return cell.text if type(cell) is Flagged else cell
