"""Choosing, among all the tables of a file, those to import."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import log10

from algorithms.progress import Progress
from domain.core.errors import InputError
from domain.importing.choices import Choices
from domain.importing.fields import TARGETS
from domain.importing.finding.blocks import Block, blocks_of
from domain.importing.finding.grids import grid_of, listed
from domain.importing.finding.header import header_around, likeliest_header
from domain.importing.finding.table import SourceTable, assemble
from domain.importing.finding.titles import add_titled_dates, labelled
from domain.importing.mapping.contest import ENOUGH
from domain.importing.mapping.proposal import propose
from domain.importing.notes import quoted
from domain.importing.reading.sheet import Sheet, SourceFile
from domain.importing.vocabulary import words
from domain.text.folding import words_of
from domain.text.translation import tr, trn
from domain.text.wording import name_some

_TRIAL_ROWS = 200


@dataclass(frozen=True)
class _Candidate:
    block: Block
    fields: frozenset[str]
    usable: bool
    score: float
    guessed: bool  # a field that it needs was found by its values alone


def find_table(file: SourceFile, choices: Choices, progress: Progress) -> SourceTable:
    blocks = [
        block
        for sheet in _sheets(file, choices)
        if (header := _header(sheet, choices)) is not None
        for block in blocks_of(sheet, header, choices.kind, progress)
    ]
    if not blocks:
        raise InputError(tr("{file} is empty", file=file.name))
    if choices.kind == "logbook" and (table := _from_grids(file, blocks, choices, progress)):
        return table
    chosen, reasons = _choose(file, blocks, choices) if len(blocks) > 1 else (blocks, {})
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
    shown = [block for sheet, block in reversed(firsts.items()) if choices.sheets or not _is_aside(sheet)]
    grids = [grid for block in shown if (grid := grid_of(block, file.name))]
    grids = [grid for grid in grids if grid.across == grids[0].across]
    if not grids:
        return None
    others = [block for block in blocks if block.rows and all(block.sheet is not grid.block.sheet for grid in grids)]
    if any(found.usable and not found.guessed for found in (_rate(file, block, choices) for block in others)):
        return None
    table = listed(file, grids, progress)
    table.remarks += [_not_imported(block, blocks, tr("it is no such grid")) for block in others]
    labels = {column.label for column in table.columns}
    # Whoever maps the sheet's own columns wants it read as a list.
    return table if len(table) and all(map(labels.issuperset, choices.fields.values())) else None


def first_rows(file: SourceFile) -> SourceFile:
    """Enough of a file to know its layout by."""
    return replace(file, sheets=[replace(sheet, rows=sheet.rows[:_TRIAL_ROWS]) for sheet in file.sheets])


def likeliest_kind(file: SourceFile) -> str:
    """The kind of table that the file's first rows suit best."""
    short = first_rows(file)
    scores = {}
    for kind in TARGETS:
        headers = ((sheet, likeliest_header(sheet, kind)) for sheet in short.sheets)
        blocks = [next(blocks_of(sheet, rows, kind, Progress())) for sheet, rows in headers if rows is not None]
        rated = [_rate(short, block, Choices(kind)) for block in blocks]
        scores[kind] = max((found.score for found in rated if found.usable), default=0)
    return max(scores, key=scores.__getitem__)


def _sheets(file: SourceFile, choices: Choices) -> list[Sheet]:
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


def _header(sheet: Sheet, choices: Choices) -> range | None:
    if choices.header_row is None:
        return likeliest_header(sheet, choices.kind)
    first = choices.header_row - 1
    if first < 0 or first >= len(sheet.rows):
        return range(0) if first < 0 else None
    if choices.header_height:
        return range(first, min(len(sheet.rows), first + choices.header_height))
    return header_around(sheet, first, choices.kind, floor=first) if sheet.filled(first) else range(first, first + 1)


def _rate(file: SourceFile, block: Block, choices: Choices) -> _Candidate:
    trial = assemble(file, [replace(block, rows=block.rows[:_TRIAL_ROWS])], Progress())
    if choices.kind == "logbook":
        add_titled_dates(trial, least=1)
    given = {name: labels for name, labels in choices.fields.items() if all(map(trial.column, labels))}
    proposal = propose(trial, replace(choices, fields=given, skipped=()))
    fields = frozenset(name for name, found in proposal.columns.items() if any(c.profile.filled for c in found))
    usable = bool(block.rows) and all(fields.intersection(group) for group in TARGETS[choices.kind].needs)
    score = sum(proposal.weights.get(name, 0) for name in fields) + 0.5 * log10(1 + len(block.rows))
    guessed = any(0 < proposal.weights.get(group[0], 0) < ENOUGH for group in TARGETS[choices.kind].needs)
    return _Candidate(block, fields, usable, score, guessed)


def _is_example(sheet: Sheet) -> bool:
    return not words("example").isdisjoint(words_of(sheet.name))


def _is_aside(sheet: Sheet) -> bool:
    return sheet.hidden or _is_example(sheet)


def _choose(file: SourceFile, blocks: Sequence[Block], choices: Choices) -> tuple[list[Block], dict[Block, str]]:
    rated = [_rate(file, block, choices) for block in blocks]

    def merit(found: _Candidate) -> tuple[bool, bool, float]:
        aside = _is_aside(found.block.sheet)
        return found.usable, bool(found.block.rows), found.score * (0.5 if aside or found.guessed else 1)

    best = max(rated, key=merit)
    chosen, reasons = [best.block], {}
    seen: set[tuple[object, ...]] = set()
    for found in sorted(rated, key=lambda found: -len(found.block.rows)):
        block, named = found.block, bool(choices.sheets)
        if found is best or not block.rows:
            continue
        first_on_named_sheet = named and block is next(b for b in blocks if b.sheet is block.sheet)
        if not (found.usable and (_alike(found, best, choices.kind) or first_on_named_sheet)):
            reasons[block] = tr("it is not laid out like the {title} that was found", title=TARGETS[choices.kind].title)
        elif not named and block.sheet.hidden and not best.block.sheet.hidden:
            reasons[block] = tr("it is hidden")
        elif not named and _is_example(block.sheet) and not _is_example(best.block.sheet):
            reasons[block] = tr("its name says that it is an example or a copy")
        else:
            seen = seen or _contents(best.block)
            rows = _contents(block)
            # One machine's sheet of an FMEA may well repeat another's.
            if not named and choices.kind != "fmea" and len(rows & seen) >= 0.9 * len(rows):
                reasons[block] = tr("its rows repeat those of another sheet")
            else:
                chosen.append(block)
                seen |= rows
    return [block for block in blocks if block in chosen], reasons


def _alike(found: _Candidate, best: _Candidate, kind: str) -> bool:
    labels, others = ({" ".join(parts).casefold() for parts in c.block.headers.values()} for c in (found, best))
    if labels and len(labels & others) >= 0.75 * max(len(labels), len(others)):
        return True
    if kind == "fmea":
        return "mode" in found.fields and len(found.fields) >= 0.6 * len(best.fields)
    shared = len(found.fields & best.fields) >= max(3, 0.8 * len(best.fields))
    return shared and found.score > 0.6 * best.score and not found.guessed


def _contents(block: Block) -> set[tuple[object, ...]]:
    """Two machines may have had the same jobs on the same days."""
    rows, side = block.sheet.rows, block.side_columns
    return {
        (asset, *(cell for n, cell in enumerate(rows[row]) if cell != "" and n not in side))
        for row, asset in zip(block.rows, labelled(block, "logbook", "asset"), strict=True)
    }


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
