"""Choosing, among all the tables of a file, those to import."""

from collections.abc import Sequence
from dataclasses import replace

from algorithms.progress import Progress
from domain.core.errors import InputError
from domain.importing.choices import Choices
from domain.importing.finding.blocks import Block, blocks_of
from domain.importing.finding.candidates import TRIAL_ROWS, choose, is_aside, rate
from domain.importing.finding.charts import chart_header
from domain.importing.finding.grids import grid_of, listed
from domain.importing.finding.header import header_around, likeliest_header
from domain.importing.finding.table import SourceTable, assemble
from domain.importing.finding.titles import add_titled_dates
from domain.importing.notes import quoted
from domain.importing.reading.sheet import Sheet, SourceFile
from domain.text.translation import phrase, tr, trn
from domain.text.wording import name_some

MAX_COLUMNS = 5000


def find_table(file: SourceFile, choices: Choices, progress: Progress) -> SourceTable:
    require_narrow(file, choices)
    blocks = [
        block
        for sheet in chosen_sheets(file, choices)
        if (header := header_of(sheet, choices)) is not None
        for block in blocks_of(sheet, header, choices.kind, progress)
    ]
    if not blocks:
        raise InputError(tr("{file} is empty", file=file.name))
    if choices.kind == "logbook" and (table := _from_grids(file, blocks, choices, progress)):
        return table
    chosen, reasons = choose(file, blocks, choices) if len(blocks) > 1 else (blocks, {})
    table = assemble(file, chosen, progress)
    if choices.kind == "logbook":
        add_titled_dates(table, least=2)  # a single one may be the day of printing
    for block, reason in reasons.items():
        table.remarks.append(_not_imported(block, blocks, reason))
    for block in chosen:
        if beside := sorted(block.side_columns - {c for b in chosen if b.sheet is block.sheet for c in b.headers}):
            corners = (block.sheet.address(block.header_rows.start, column) for column in beside)
            table.remarks.append(tr("A side table was left out: the columns of {cells}.", cells=name_some([*corners])))
    return table


def _from_grids(file: SourceFile, blocks: Sequence[Block], choices: Choices, progress: Progress) -> SourceTable | None:
    """Only where the file has no list of jobs, of which a grid would be a summary."""
    firsts = {block.sheet: block for block in reversed(blocks)}
    shown = [block for sheet, block in reversed(firsts.items()) if choices.sheets or not is_aside(sheet)]
    grids = [grid for block in shown if (grid := grid_of(block, file.name))]
    grids = [grid for grid in grids if grid.across == grids[0].across]
    if not grids:
        return None
    others = [block for block in blocks if block.rows and all(block.sheet is not grid.block.sheet for grid in grids)]
    if any(found.usable and not found.guessed for found in (rate(file, block, choices) for block in others)):
        return None
    table = listed(file, grids, progress)
    table.remarks += [_not_imported(block, blocks, tr("it is no such grid")) for block in others]
    labels = {column.label for column in table.columns}
    # Whoever maps the sheet's own columns wants it read as a list.
    return table if len(table) and all(map(labels.issuperset, choices.fields.values())) else None


def require_narrow(file: SourceFile, choices: Choices) -> None:
    for sheet in chosen_sheets(file, choices):
        for row in (row for row, cells in enumerate(sheet.rows) if len(cells) > MAX_COLUMNS):
            if (count := len(sheet.rows[row]) - sheet.rows[row].count("")) > MAX_COLUMNS:
                message = phrase("{file}, {where} has {count:,} columns, past the limit of {limit:,}")
                raise InputError(tr(message, file=file.name, where=sheet.address(row), count=count, limit=MAX_COLUMNS))


def first_rows(file: SourceFile) -> SourceFile:
    """Enough of a file to know its layout by."""
    return replace(file, sheets=[replace(sheet, rows=sheet.rows[:TRIAL_ROWS]) for sheet in file.sheets])


def chosen_sheets(file: SourceFile, choices: Choices) -> list[Sheet]:
    if not choices.sheets or not any(sheet.name for sheet in file.sheets):
        return list(file.sheets)
    by_name = {sheet.name.strip().casefold(): sheet for sheet in file.sheets} | {s.name: s for s in file.sheets}
    found = []
    for name in choices.sheets:
        sheet = by_name.get(name) or by_name.get(name.strip().casefold())
        if sheet is None:
            raise InputError(
                tr(
                    "{file} has no sheet “{name}”. It has {names}",
                    file=file.name,
                    name=name,
                    names=quoted((s.name for s in file.sheets), 30),
                )
            )
        found.append(sheet)
    return list(dict.fromkeys(found))


def header_of(sheet: Sheet, choices: Choices) -> range | None:
    if choices.header_row is None:
        charted = chart_header(sheet, choices.kind) if choices.kind in ("programme", "meters") else None
        return charted or likeliest_header(sheet, choices.kind)
    first = choices.header_row - 1
    if first < 0 or first >= len(sheet.rows):
        return range(0) if first < 0 else None
    if choices.header_height:
        return range(first, min(len(sheet.rows), first + choices.header_height))
    return header_around(sheet, first, choices.kind, floor=first) if sheet.filled(first) else range(first, first + 1)


def _not_imported(block: Block, blocks: Sequence[Block], reason: str) -> str:
    if sum(other.sheet is block.sheet for other in blocks) > 1:
        where = block.sheet.address(block.header_rows.start)
        return tr("The table from {where} was not imported: {reason}.", where=where, reason=reason)
    return trn(
        "Sheet “{sheet}” ({count:,} row) was not imported: {reason}.",
        "Sheet “{sheet}” ({count:,} rows) was not imported: {reason}.",
        len(block.rows),
        sheet=block.sheet.name,
        reason=reason,
    )
