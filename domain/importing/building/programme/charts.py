"""Intervals that are given by marks: under frequency columns, or spaced along a year planner."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from domain.core.values import plain_text
from domain.importing.building.intervals import in_unit, settle_unit
from domain.importing.building.reader import Reader
from domain.importing.finding.table import SourceColumn
from domain.importing.finding.titles import titled_year
from domain.importing.parsing.dates import is_written_date
from domain.importing.parsing.durations import HOURS_IN
from domain.importing.parsing.intervals import Interval, Letters, is_interval, read_interval
from domain.importing.parsing.marks import LONGEST_MARK, frequency_in, is_marked
from domain.importing.parsing.numbers import is_number, read_number
from domain.importing.parsing.periods import Periods, periods_of
from domain.importing.reading.sheet import RawCell
from domain.importing.vocabulary import vocabulary
from domain.text.folding import fold

_YEAR_H = HOURS_IN["year"]
_PARTS_OF_A_YEAR = tuple(_YEAR_H / times for times in (4, 3, 2, 1))


@dataclass(frozen=True)
class Marked:
    interval: Interval
    text: str | None = None  # written in place of a mark
    kind: str | None = None
    first_due: date | None = None


def chart_texts(reader: Reader) -> set[str]:
    """The headers and marks that may hold letter codes."""
    columns = reader.of("frequency_mark")
    heads = {head for column in columns if (head := _head(column))}
    marks = {str(cell) for column in columns for cell in set(column.cells) if _is_written_out(cell)}
    rows = zip(*(column.cells for column in reader.of("planner_mark")), strict=True)
    return heads | marks | {code for row in rows for code in _codes(row)}


def _head(column: SourceColumn) -> str | None:
    """A column may be headed twice over, as by "Daily" above "10 h"."""
    return " / ".join(filter(None, map(frequency_in, column.parts))) or frequency_in(" ".join(column.parts[-2:]))


def _is_written_out(cell: RawCell) -> bool:
    return type(cell) is str and len(cell) > 1 and is_interval(cell)


def frequency_marks(reader: Reader, letters: Letters) -> dict[int, list[Marked]]:
    columns = reader.of("frequency_mark")
    heads = _heads(reader, columns, letters)
    by_row: dict[int, dict[str, list[Interval]]] = defaultdict(lambda: defaultdict(list))
    for column, head in heads.items():
        meanings = {cell: _meaning(cell, head, letters) for cell in set(column.cells) if is_marked(cell)}
        for row, cell in enumerate(column.cells):
            if cell in meanings and row not in column.spanned:
                mark, interval = meanings[cell]
                by_row[row][mark].append(interval)
    lettered = len({mark for marks in by_row.values() for mark in marks} & vocabulary().chart_marks.keys()) > 1
    return {
        row: [
            Marked(
                _shortest(found, heads.values()),
                mark if len(mark) > LONGEST_MARK else None,
                vocabulary().chart_marks.get(mark) if lettered else None,
            )
            for mark, found in marks.items()
        ]
        for row, marks in by_row.items()
    }


def _heads(reader: Reader, columns: Sequence[SourceColumn], letters: Letters) -> dict[SourceColumn, Interval]:
    numbered = [column for column in columns if column.parts and is_number(column.parts[-1])]
    amounts = {c: read_number(c.parts[-1], "," if "." in c.parts[-1] else ".") for c in numbered}
    unit = settle_unit(reader, numbered[0], set(amounts.values())) if any(amounts.values()) else ""
    heads = {}
    for column in columns:
        head = in_unit(amounts[column], unit) if amounts.get(column) else read_interval(_head(column) or "", letters)
        if head:
            heads[column] = head
        else:
            reader.unspent.add(column)
    return heads


def _meaning(cell: RawCell, head: Interval, letters: Letters) -> tuple[str, Interval]:
    """An interval that is written in a column beats the column's own."""
    text = plain_text(cell)
    if _is_written_out(cell) and (written := read_interval(text, letters)):
        return "x", written
    if len(text) > LONGEST_MARK and not is_number(cell) and not is_written_date(cell):
        return text, head
    return fold(text) if fold(text) in vocabulary().chart_marks else "x", head


def _shortest(marked: Sequence[Interval], heads: Iterable[Interval]) -> Interval:
    """A maker marks every service at which a job is due, and often a first one for running in."""
    usages = sorted(found.usage for found in marked if found.usage)
    if len(usages) > 2 and any(h.usage and h.usage % usages[0] == 0 and h.usage not in usages for h in heads):
        marked = [found for found in marked if found.usage != usages[0]]
    whole, *others = sorted(marked, key=lambda found: found.usage or 0)
    for other in others:
        whole |= other if not whole.usage else Interval(other.calendar_h)
    return whole


def _codes(marks: Iterable[RawCell]) -> set[str]:
    """A row's marks, if they are intervals. One letter throughout is only a mark."""
    found = {plain_text(mark).upper() for mark in set(marks) if is_marked(mark)}
    return found if all(map(is_interval, found)) and sum(map(len, found)) > 1 else set()


def planner_marks(reader: Reader, letters: Letters) -> dict[int, list[Marked]]:
    found: dict[int, list[Marked]] = {}
    first = 0
    for block in reader.table.blocks:
        columns = sorted(
            (c for c in reader.of("planner_mark") if block in c.positions), key=lambda c: c.positions[block]
        )
        rows, first = range(first, first + len(block.rows)), first + len(block.rows)
        if not columns:
            continue
        year = titled_year(block, reader.table.file.name)
        periods = periods_of([column.parts for column in columns], int(year) if year else None)
        marked = {cell for column in columns for cell in set(column.cells) if is_marked(cell)}
        for row in rows:
            marks = {n: column.cells[row] for n, column in enumerate(columns) if column.cells[row] in marked}
            if marks:
                found[row] = _planned(marks, periods, len(columns), letters)
    return found


def _planned(marks: dict[int, RawCell], periods: Periods, width: int, letters: Letters) -> list[Marked]:
    def first_due(places: Iterable[int]) -> date | None:
        return periods.days[min(places)] if periods.days else None

    coded = [
        Marked(interval, first_due=first_due(n for n, mark in marks.items() if plain_text(mark).upper() == code))
        for code in sorted(_codes(marks.values()))
        if (interval := read_interval(code, letters))
    ]
    coded.sort(key=lambda one: one.interval.calendar_h or 0)
    return coded or [Marked(Interval(spacing_h(list(marks), width, periods.step_h)), first_due=first_due(marks))]


def spacing_h(places: Sequence[int], width: int, step_h: float) -> float:
    """The usual gap between marks. Where there is none, the marks share the planner's span between them."""
    gaps = Counter(later - earlier for earlier, later in pairwise(places))
    span_h = _YEAR_H if abs(width * step_h / _YEAR_H - 1) < 0.08 else width * step_h
    usual, times = gaps.most_common(1)[0] if gaps else (0, 0)
    # Weeks 1, 5, 9, 14 and so on are months.
    monthly = len(gaps) > 1 and span_h == _YEAR_H and len(places) in (6, 12)
    if times < 2 or times <= gaps.total() / 2 or monthly:
        return usual_hours(span_h / len(places), 0.03)
    return usual_hours(usual * step_h, 0.03)


def usual_hours(hours: float, within: float) -> float:
    """13 weeks are a quarter, and a planner's quarter of a month is a week."""
    if hours == HOURS_IN["month"] / 4:
        return HOURS_IN["week"]
    return next((part for part in _PARTS_OF_A_YEAR if abs(hours / part - 1) <= within), hours)
