"""FMEA rows."""

from collections.abc import Sequence
from dataclasses import replace
from math import prod
from statistics import median

from domain.core.columns import Flagged
from domain.core.values import parse_or_flag, plain_text
from domain.fmea.worksheet import FMEA, SCALE_TOP, SCORE_COLUMNS, SCORES, Cause
from domain.importing.building.built import Built, Filled
from domain.importing.building.context import resolve_dittos, sections, sheet_title, titled, with_headings
from domain.importing.building.fmea.blanks import UNDER_ITEM, fill_down
from domain.importing.building.intervals import settle_letters, written_intervals
from domain.importing.building.lists import declared
from domain.importing.building.reader import Amounts, Reader, Texts, as_text, first_filled, joined, usable
from domain.importing.choices import Aspect, answer_key
from domain.importing.finding.table import SourceColumn
from domain.importing.notes import Topic
from domain.importing.parsing import hints
from domain.importing.parsing.codes import read_score
from domain.importing.parsing.intervals import Interval
from domain.importing.parsing.numbers import is_number, read_number
from domain.importing.reading.sheet import RawCell
from domain.importing.vocabulary import words
from domain.text.folding import words_of
from domain.text.translation import tr, trn
from domain.text.wording import name_some

_USUAL_TOP = 10
_LEVELS = ("asset", "subsystem", "item")
_PLAIN = (Cause.id, Cause.action, Cause.owner, Cause.status, Cause.evidence, Cause.study, Cause.type_row)
_REVISED = (Cause.revised_severity, Cause.revised_occurrence, Cause.revised_detection)
_TELLING = (*UNDER_ITEM, "action", *SCORES)
_SCORES_TO_TELL_A_SCALE = 8


def build_fmea(reader: Reader) -> Built:
    exported = reader.proposal.exported
    levels = {name: [c if exported else with_headings(reader, c) for c in reader.of(name)] for name in _LEVELS}
    texts = {c: _texts(reader, c) for name in (*_LEVELS, *UNDER_ITEM) for c in levels.get(name, reader.of(name))}
    cells: Filled = {column: reader.texts(column.name, "; ") for column in _PLAIN}
    for score in (*SCORE_COLUMNS, *_REVISED):
        top = max(_USUAL_TOP, int(reader.choices.answers.get(answer_key(Aspect.SCALE)) or 0))
        checked_as = score if exported else replace(score, maximum=top)
        found = [reader.read(column, read_score, checked_as) for column in reader.of(score.name)]
        cells[score] = first_filled(found) if found else reader.blank()
    cells |= {day: declared(reader, day) for day in (Cause.due, Cause.done_on)}
    if not exported:
        _drop_empty(reader)
        _drop_appendix(reader, cells)
        fill_down(reader, [column for name in _LEVELS for column in levels[name]], texts, cells)
    for name in (*_LEVELS, *UNDER_ITEM):
        parts = [texts[column] for column in levels.get(name, reader.of(name))]
        cells[FMEA.column(name)] = joined(parts, " / " if name in _LEVELS else "; ") if parts else reader.blank()
    if not reader.of("effect"):
        cells[Cause.effect], cells[Cause.end_effect] = cells[Cause.end_effect], cells[Cause.effect]
    own = {} if exported else _from_surroundings(reader, cells)
    _check_rpn(reader, "rpn", [cells[score] for score in SCORE_COLUMNS])
    _check_rpn(reader, "revised_rpn", [cells[score] for score in _REVISED])
    if not reader.of("mode"):
        reader.remarks.append(tr("No column gives the failure mode."))
    if not any(reader.of(name) for name in SCORES):
        reader.remarks.append(tr("The sheet has no severity, occurrence or detection scores."))
    elif lacking := [name for name in SCORES if not reader.of(name)]:
        reader.remarks.append(tr("No column gives the {names}, so there is no RPN yet.", names=name_some(lacking)))
    cells[Cause.repeat_h] = _repeats(reader)
    return Built(cells, settings={SCALE_TOP: _scale(reader, cells)}, own=own)


def _repeats(reader: Reader) -> Amounts:
    """A task with an interval on the calendar is proposed for the programme."""
    columns = reader.of("repeat_h")
    ours = not columns or columns[0].header in (Cause.repeat_h.name, Cause.repeat_h.header())
    if ours or (reader.proposal.exported and not columns[0].profile.intervals):
        return declared(reader, Cause.repeat_h)
    reader.unspent.update(columns)
    letters = settle_letters(reader, (cell for column in columns for cell in column.cells if type(cell) is str))
    found = first_filled([written_intervals(reader, column, letters) for column in columns])
    if metered := sum(type(one) is Interval and bool(one.usage) and not one.calendar_h for one in found):
        reader.remarks.append(
            trn(
                "{count:,} task goes by a meter, and is not proposed. Import the sheet as a PM list to plan it.",
                "{count:,} tasks go by a meter, and are not proposed. Import the sheet as a PM list to plan them.",
                metered,
            )
        )
    return [parse_or_flag(Cause.repeat_h, one.calendar_h) if isinstance(one, Interval) else one for one in found]


def _texts(reader: Reader, column: SourceColumn) -> Texts:
    values = reader.read(column, as_text, missing=lambda _: False)
    return values if reader.proposal.exported else resolve_dittos(values)


def _drop_empty(reader: Reader) -> None:
    """A form's unused lines, its prompts, and rows that only name the item for the rows below."""
    columns = [column for name in _TELLING for column in reader.of(name)]
    for row in range(len(reader.table)):
        if all(column.cells[row] in (None, 0, "0") or row in column.spanned for column in columns):
            reader.drop(row, tr("it has no failure mode, effect, cause or score"))
    scores, blocks = [column for name in SCORES for column in reader.of(name)], reader.table.block_of
    for row in (row for row in range(len(blocks)) if not row or blocks[row] is not blocks[row - 1]):
        prompts = [cell for column in scores if type(cell := column.cells[row]) is str and len(cell.split()) > 1]
        asked = sum(plain_text(column.cells[row]).endswith("?") for column in columns)
        if asked >= 3 or (
            len(prompts) >= 2 and all(len(cell.split()) > 3 and not cell[0].isdigit() for cell in prompts)
        ):
            reader.drop(row, tr("it explains the columns"))


def _drop_appendix(reader: Reader, cells: Filled) -> None:
    """Notes and tables of scales, which stand below the last scored row and apart from it."""
    table, offset = reader.table, 0
    for block in table.blocks:
        rows, offset = range(offset, offset + len(block.rows)), offset + len(block.rows)
        legends = [row for row, (_, text) in block.headings.items() if words("legend") & set(words_of(str(text)))]
        legends = [row for row in legends if block.rows and row > block.rows[0] and not block.sheet.filled(row - 1)]
        scored = [row for row in rows if any(type(cells[score][row]) is int for score in SCORE_COLUMNS)]
        scored = [row for row in scored if sum(type(cells[score][row]) is int for score in SCORE_COLUMNS) > 1] or scored
        if not scored:
            continue
        typical = median(len(block.sheet.filled(table.sheet_rows[row])) for row in scored[:200])
        last, apart = table.sheet_rows[scored[-1]], False
        for row in range(scored[-1] + 1, rows.stop):
            sheet_row = table.sheet_rows[row]
            apart |= not all(map(block.sheet.filled, range(table.sheet_rows[row - 1] + 1, sheet_row)))
            under_legend = any(last < legend < sheet_row for legend in legends)
            if under_legend or (apart and len(block.sheet.filled(sheet_row)) < min(3, typical / 2)):
                reader.drop(row, tr("it is a note or a scale below the table"))


def _from_surroundings(reader: Reader, cells: Filled) -> dict[str, Sequence[RawCell]]:
    """Fill in what headings, title blocks and sheet names say, and give the own columns for what has no other place."""
    blocks, own = reader.table.block_of, dict[str, Sequence[RawCell]]()
    several = len({block.sheet for block in reader.table.blocks}) > 1
    items = titled(reader, "fmea", "item")
    if not reader.of("item"):
        cells[Cause.item] = items
    # Of several FMEAs in one file, each is known by its title block, else by its sheet.
    wholes = items if reader.of("item") and len(set(items)) > 1 else reader.blank()
    tabs = {block: sheet_title(block) if several else None for block in reader.table.blocks}
    systems = first_filled([titled(reader, "fmea", "subsystem"), wholes, [tabs[block] for block in blocks]])
    under = sections(reader, [column for name in _LEVELS for column in reader.of(name)])
    if under.count(None) < len(under):
        if free := [column for column in (Cause.item, Cause.subsystem) if not any(cells[column])]:
            cells[free[0]] = under
        else:
            own["Section"] = under
    if not any(cells[Cause.subsystem]) and (len(reader.table.blocks) > 1 or len(set(systems)) > 1):
        cells[Cause.subsystem] = systems
    elif several:
        own["Sheet"] = [block.sheet.name for block in blocks]
    elif len(set(systems)) > 1:
        own["Title"] = systems
    if reader.choices.asset:
        cells[Cause.asset] = [name or reader.choices.asset for name in cells[Cause.asset]]
    return own


def _check_rpn(reader: Reader, field: str, scores: list[Amounts]) -> None:
    for column in reader.of(field):
        unexplained = False
        for row, (stated, *factors) in enumerate(zip(column.cells, *scores, strict=True)):
            if not is_number(stated):
                if type(stated) is Flagged and stated.text.startswith("#"):
                    reader.note(Topic.BAD_CELL, row, column, f"{column.label}: {stated.reason}")
            elif any(usable(factor) is None for factor in factors):
                unexplained |= bool(read_number(stated))
            elif read_number(stated) != prod(factors) and row not in column.spanned:
                product = f"{' × '.join(map(str, factors))} = {prod(factors)}"
                reader.note(
                    Topic.WRONG_RPN,
                    row,
                    column,
                    tr(
                        "the stated RPN is {stated}, but {product}, which is used",
                        stated=plain_text(stated),
                        product=product,
                    ),
                )
        if unexplained:
            reader.unspent.add(column)


def _scale(reader: Reader, cells: Filled) -> int | None:
    """The top of the scale, or None if the sheet has no scores."""
    scores = [score for column in SCORE_COLUMNS for score in cells[column] if type(score) is int]
    headers = [column.header for name in SCORES for column in reader.of(name)]
    titles = [plain_text(c) for b in reader.table.blocks for row in b.above for c in b.sheet.filled(row).values()]
    titles = [title for title in titles if not words("scale").isdisjoint(words_of(title))]
    stated = next(
        (top for text in (*headers, *titles) if (top := hints.top_score(text)) and top >= max(scores, default=0)), None
    )
    if stated:
        answer, reason, sure = stated, tr("the sheet says so"), True
    elif not scores:
        return None
    elif max(scores) > 5:
        answer, reason, sure = 10, tr("it has a score of {max}", max=max(scores)), True
    elif len(scores) >= _SCORES_TO_TELL_A_SCALE:
        answer, reason, sure = 5, tr("none of its {count:,} scores is above 5", count=len(scores)), len(scores) >= 45
    else:
        answer, reason, sure = 10, tr("a guess: no score is above 5, but they are too few to tell"), False
    return int(reader.decide(Aspect.SCALE, "", str(answer), reason, sure))
