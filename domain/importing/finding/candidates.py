"""Rating each table of a file, and choosing those that belong together."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import log10

from algorithms.progress import Progress
from domain.importing.choices import Choices
from domain.importing.fields import INTERVAL_FIELDS, TARGETS
from domain.importing.finding.blocks import Block
from domain.importing.finding.table import assemble
from domain.importing.finding.titles import add_titled_dates, labelled, subject_in, title_cells
from domain.importing.mapping.contest import ENOUGH, Proposal
from domain.importing.mapping.proposal import propose
from domain.importing.parsing.intervals import is_interval
from domain.importing.parsing.periods import month_of
from domain.importing.reading.sheet import Sheet, SourceFile
from domain.importing.vocabulary import says
from domain.text.translation import tr

TRIAL_ROWS = 200
_TELLING = ("asset", "start", "start_time", "order", "text", "component", "duration_h", "interval")


@dataclass(frozen=True)
class Candidate:
    block: Block
    proposal: Proposal
    fields: frozenset[str]  # that have values
    usable: bool
    score: float
    guessed: bool  # a field that it needs was found by its values alone


def rate(file: SourceFile, block: Block, choices: Choices) -> Candidate:
    trial = assemble(file, [replace(block, rows=block.rows[:TRIAL_ROWS])], Progress())
    if choices.kind == "logbook":
        add_titled_dates(trial, least=1)
    given = {name: labels for name, labels in choices.fields.items() if all(map(trial.column, labels))}
    proposal, needs = propose(trial, replace(choices, fields=given, skipped=())), TARGETS[choices.kind].needs
    fields = frozenset(name for name, found in proposal.columns.items() if any(c.profile.filled for c in found))
    usable = bool(block.rows) and all(fields.intersection(group) for group in needs)
    score = sum(proposal.weights.get(name, 0) for name in fields) + 0.5 * log10(1 + len(block.rows))
    guessed = any(0 < proposal.weights.get(group[0], 0) < ENOUGH for group in needs)
    if choices.kind == "programme":
        guessed = fields.isdisjoint(INTERVAL_FIELDS) and not is_headed_by_interval(block)
    return Candidate(block, proposal, fields, usable, score, guessed)


def is_headed_by_interval(block: Block) -> bool:
    """As a sheet called "Weekly" is, or a list with such headings among its rows."""
    lone = (cells for row in block.rows[:TRIAL_ROWS] if len(cells := block.sheet.filled(row)) == 1)
    texts = (block.sheet.name, *map(str, title_cells(block)), *(str(*cells.values()).rstrip(":") for cells in lone))
    return any(is_interval(text) and not month_of(text) for text in texts)


def _is_example(sheet: Sheet) -> bool:
    return says("example", sheet.name)


def is_aside(sheet: Sheet) -> bool:
    return sheet.hidden or _is_example(sheet)


def choose(file: SourceFile, blocks: Sequence[Block], choices: Choices) -> tuple[list[Block], dict[Block, str]]:
    """The blocks to import, and the reason against each of the others."""
    rated = [rate(file, block, choices) for block in blocks]

    def merit(found: Candidate) -> tuple[bool, bool, float]:
        aside = is_aside(found.block.sheet)
        return found.usable, bool(found.block.rows), found.score * (0.5 if aside or found.guessed else 1)

    best, named = max(rated, key=merit), bool(choices.sheets)
    chosen: list[Candidate] = []
    reasons = {}
    seen: dict[tuple[str, ...], set[tuple[object, ...]]] = {}
    # The longest first, so that a view of some rows gives way to the log, however well it is headed.
    for found in sorted(rated, key=lambda found: (-len(found.block.rows), found is not best)):
        block = found.block
        if not block.rows and found is not best:
            continue
        first_on_named_sheet = named and block is next(b for b in blocks if b.sheet is block.sheet)
        if found is not best and not (found.usable and (_alike(found, best, choices.kind) or first_on_named_sheet)):
            reasons[block] = tr(
                "it is not laid out like the {title} that was found", title=tr(TARGETS[choices.kind].title)
            )
        elif not named and block.sheet.hidden and not best.block.sheet.hidden:
            reasons[block] = tr("it is hidden")
        elif not named and _is_example(block.sheet) and not _is_example(best.block.sheet):
            reasons[block] = tr("its name says that it is an example or a copy")
        elif not named and _repeats(found, chosen, choices.kind, seen):
            reasons[block] = tr("its rows repeat those of another sheet")
        else:
            chosen.append(found)
    kept = {found.block for found in chosen}
    return [block for block in blocks if block in kept], reasons


def _alike(found: Candidate, best: Candidate, kind: str) -> bool:
    labels, others = ({" ".join(parts).casefold() for parts in c.block.headers.values()} for c in (found, best))
    if labels and len(labels & others) >= 0.75 * max(len(labels), len(others)):
        return True
    if kind == "fmea":
        # A sheet that is not scored yet still has the columns.
        return "mode" in found.fields and max(len(found.fields), len(found.proposal.columns)) >= 0.6 * len(best.fields)
    if kind == "programme":
        return not found.guessed and bool(found.fields & {"text", "point"})
    shared = len(found.fields & best.fields) >= max(3, 0.8 * len(best.fields))
    return shared and found.score > 0.6 * best.score and not found.guessed


def _repeats(
    found: Candidate, chosen: Sequence[Candidate], kind: str, seen: dict[tuple[str, ...], set[tuple[object, ...]]]
) -> bool:
    """Whether the chosen blocks have nearly all of this one's rows, under whatever headers."""
    # One machine's sheet of an FMEA or of a PM list may well repeat another's.
    if not chosen or kind == "fmea" or (kind == "programme" and _is_one_assets_sheet(found)):
        return False
    shared = tuple(name for name in _TELLING if all(name in c.fields for c in (found, *chosen)))
    if len(shared) < 3 or "asset" not in shared:
        shared = ()
    known = seen.setdefault(shared, set())
    for other in chosen:
        if (other.block,) not in known:
            known |= {(other.block,), *_contents(other, shared)}
    rows = _contents(found, shared)
    return len(rows & known) >= 0.9 * len(rows)


def _is_one_assets_sheet(found: Candidate) -> bool:
    return (
        "asset" not in found.fields
        and subject_in(found.block.sheet.name) is not None
        and not is_interval(found.block.sheet.name)
    )


def _contents(found: Candidate, fields: Sequence[str]) -> set[tuple[object, ...]]:
    """These fields of each row, or all its cells. Two machines may have had the same jobs on the same days."""
    block = found.block
    rows, side = block.sheet.rows, block.side_columns
    if fields:
        positions = [next(iter(found.proposal.of(name)[0].positions.values())) for name in fields]
        return {tuple(block.sheet.cell(row, position) for position in positions) for row in block.rows}
    return {
        (asset, *(cell for n, cell in enumerate(rows[row]) if cell != "" and n not in side))
        for row, asset in zip(block.rows, labelled(block, "logbook", "asset"), strict=True)
    }
