"""Downtime kept as a grid, with a column for each machine or for each day. Each filled cell is one stop."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath

from algorithms.progress import Progress
from domain.core.values import plain_text
from domain.importing.finding.blocks import Block, blocks_of
from domain.importing.finding.header import is_value
from domain.importing.finding.table import SourceColumn, SourceTable, assemble
from domain.importing.finding.titles import title_cells, titled_month
from domain.importing.mapping.headers import header_match, stacked_match, whole_match
from domain.importing.parsing.codes import is_missing, is_zero_time, kind_of_code
from domain.importing.parsing.dates import is_clock, is_written_date
from domain.importing.parsing.hints import time_unit
from domain.importing.parsing.numbers import is_number, read_number
from domain.importing.reading.sheet import RawCell, Sheet, SourceFile
from domain.importing.vocabulary import words
from domain.text.folding import words_of
from domain.text.translation import tr

_SEARCHED_ROWS = 30
_SAMPLE = 100
_FEWEST_DATES, _FEWEST_DAY_NUMBERS = 3, 7


@dataclass(frozen=True)
class Grid:
    block: Block
    across: str  # the header of the column that the grid's own headers become
    heads: Mapping[int, RawCell]  # each column's machine or day


def grid_of(block: Block, file_name: str) -> Grid | None:
    """`block` is its sheet's first, as found on the assumption that the sheet is a list."""
    return _days_across(block.sheet, file_name) or _machines_across(block, file_name)


def _is_stop(cell: RawCell) -> bool:
    return not (is_missing(cell) or is_zero_time(cell) or not cell or (is_number(cell) and not read_number(cell)))


def _holds_amounts(cells: Sequence[RawCell]) -> bool:
    amounts = [is_number(cell) or is_clock(cell) for cell in cells if not is_missing(cell)]
    return sum(amounts) >= 0.8 * len(amounts)


def _sample(block: Block, column: int) -> list[RawCell]:
    return [block.sheet.cell(row, column) for row in block.rows[:_SAMPLE]]


def _is_total(parts: Sequence[str]) -> bool:
    return not words("total").isdisjoint(words_of(" ".join(parts[-1:])))


def _days_across(sheet: Sheet, file_name: str) -> Grid | None:
    for row in range(min(len(sheet.rows), _SEARCHED_ROWS)):
        values = {column: cell for column, cell in sheet.filled(row).items() if is_value(cell)}
        days = [plain_text(cell) for cell in values.values()]
        counted = len(days) >= _FEWEST_DAY_NUMBERS and days == [str(n + 1) for n in range(len(days))]
        dated = len(set(days)) == len(days) >= _FEWEST_DATES and all(map(is_written_date, values.values()))
        if not (counted or dated) or min(values) == 0:
            continue
        # In a list, the cells under a date are dates.
        below = [sheet.cell(r, c) for r in range(row + 1, min(len(sheet.rows), row + _SAMPLE)) for c in values]
        if not any(map(_is_stop, below)) or not _holds_amounts(below):
            return None
        block = next(blocks_of(sheet, range(row, row + 1), "logbook", Progress()))
        month = titled_month(block, file_name) if counted else ""
        if dated or month:
            return Grid(block, "Date", {c: f"{plain_text(day)} {month}" if month else day for c, day in values.items()})
    return None


def _machines_across(block: Block, file_name: str) -> Grid | None:
    heads, dated, like_machines = {}, False, 0
    for column, parts in block.headers.items():
        cells, name = _sample(block, column), parts[-1]
        bids = {field for field, weight in header_match("logbook", name).items() if weight > 0.5}
        if sum(map(is_written_date, cells)) > 0.9 * len(cells):
            dated = True
        elif _is_total(parts):
            continue
        elif (
            _holds_amounts(cells) and bids <= {"asset"} and not kind_of_code(name) and not _is_heading_for_assets(name)
        ):
            heads[column] = _without_unit(name)
            like_machines += bool(bids) or any(map(str.isdigit, name))
        elif bids & {"asset", "location", "duration_h", "order", "end", "end_time"}:
            return None
    if not dated or len(heads) < 2:
        return None
    stops = [_is_stop(cell) for column in heads for cell in _sample(block, column)]
    said = not words("stoppage").isdisjoint(words_of(" ".join(_captions(block, heads, file_name))))
    # Readings such as a temperature are taken every day, but a machine does not stop every day.
    telling = (like_machines > len(heads) / 2) + said + (sum(stops) < 0.8 * len(stops))
    return Grid(block, "Asset", heads) if telling >= 2 and any(stops) else None


def _is_heading_for_assets(name: str) -> bool:
    return whole_match("logbook", name).get("asset", 0) > 0.9


def _without_unit(name: str) -> str:
    bare, _, note = name.partition("(" if "(" in name else "[")
    return " ".join((bare if time_unit(note) else name).split())


def _captions(block: Block, heads: Mapping[int, RawCell], file_name: str) -> list[str]:
    """What may say what the amounts are, the nearest first."""
    headers = [" ".join(block.headers.get(column, ())) for column in heads]
    titles = [cell for cell in reversed(title_cells(block)) if type(cell) is str]
    return [*headers, *titles, block.sheet.name, PurePath(file_name).stem]


def _unit(caption: str) -> str:
    """Not the month of "Downtime by month", nor the S of "Press S"."""
    return unit if (unit := time_unit(caption)) in ("h", "min") else ""


def _strips(grid: Grid, file_name: str) -> dict[Block, RawCell]:
    """A block for each of the grid's columns, with the rows in which it has a stop, and its machine or day."""
    block, sheet = grid.block, grid.block.sheet
    totals = {column for column, parts in block.headers.items() if _is_total(parts)}
    shared = {column: parts for column, parts in block.headers.items() if column not in {*grid.heads, *totals}}
    if grid.across == "Date" and not any("asset" in stacked_match("logbook", parts) for parts in shared.values()):
        named = [column for column in range(min(grid.heads)) if not _holds_amounts(_sample(block, column))]
        shared |= dict.fromkeys(named[:1], ("Asset",))
    strips = {}
    for column, head in grid.heads.items():
        unit = next(filter(None, map(_unit, _captions(block, {column: head, **grid.heads}, file_name))), "")
        strip = replace(
            block,
            headers={**shared, column: (f"Downtime ({unit})" if unit else "Downtime",)},
            side_columns=frozenset({*block.side_columns, *grid.heads, *totals} - {column}),
            rows=[row for row in block.rows if _is_stop(sheet.cell(row, column))],
            headings={},
            left_out={},
        )
        if strip.rows:
            strips[strip] = head
    idle = set(block.rows).difference(*(strip.rows for strip in strips))
    for first in list(strips)[:1]:
        first.left_out = block.left_out | dict.fromkeys(sorted(idle), tr("it has no downtime"))
    return strips


def listed(file: SourceFile, grids: Sequence[Grid], progress: Progress) -> SourceTable:
    """The grids as one list of stops."""
    heads = {strip: head for grid in grids for strip, head in _strips(grid, file.name).items()}
    table, across = assemble(file, list(heads), progress), grids[0].across
    beyond = max(len(row) for grid in grids for row in grid.block.sheet.rows)
    cells = [heads[strip] for strip in table.block_of]
    table.columns.append(SourceColumn(across, (across,), cells, dict.fromkeys(heads, beyond)))
    table.remarks.append(
        tr("The table has a column for each day, so each amount in it was read as one stop's length.")
        if across == "Date"
        else tr("The table has a column for each machine, so each amount in it was read as one stop's length.")
    )
    return table
