"""Deciding what a column's intervals mean: the unit of a bare number, and each letter code."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median

from domain.core.values import plain_text
from domain.importing.building import formats
from domain.importing.building.reader import Parsed, Reader
from domain.importing.choices import CODED_SPANS, Aspect
from domain.importing.finding.table import SourceColumn
from domain.importing.parsing.durations import HOURS_IN
from domain.importing.parsing.intervals import (
    Interval,
    Letters,
    code_in,
    interval_of,
    is_interval,
    is_not_recurring,
    likeliest_interval,
    read_interval,
    span_hours,
    unit_of,
)
from domain.importing.parsing.numbers import is_number, read_number
from domain.importing.reading.sheet import RawCell
from domain.importing.vocabulary import says, vocabulary
from domain.plant.language import language_of
from domain.text.folding import fold, words_of
from domain.text.translation import tr

NOT_RECURRING = Interval()
_ANSWER_FOR = {span: answer for answer, (span, _) in CODED_SPANS.items()}
_LEGEND = re.compile(r"\b([a-z]{1,2})\)? ?[=:)–-] ?([a-z0-9 -]{3,20}?)(?= *(?:$|[,;/|.(\n]| \(?[a-z]{1,2} ?[=:)–-]))")
_LEGEND_AFTER = re.compile(r"([a-z-]{5,}) \(([a-z]{1,2})\)")
_LEGEND_ROWS = 40
_USUAL_DAYS = {7, 14, 15, 28, 30, 31, 90, 91, 180, 182, 183, 360, 364, 365, 730}


def settle_letters(reader: Reader, texts: Iterable[str]) -> Letters:
    """By the sheet's legend, else by its language."""
    texts = set(texts)
    codes = sorted(set(filter(None, map(code_in, texts))))
    if not codes:
        return {}
    table, legend = reader.table, dict(_legend(reader))
    language = language_of(cell for c in table.columns for cell in (c.header, *c.cells[:200]) if type(cell) is str)
    spoken_for = {found.calendar_h for text in texts if not code_in(text) and (found := likeliest_interval(text))}
    in_language = (vocabulary().letters[code].get(language or "", ()) for code in codes)
    spoken_for |= {span_hours(spans[0]) for spans in in_language if len(spans) == 1}
    letters = {}
    for code in codes:
        meanings = vocabulary().letters[code]
        spans = meanings.get(language or "") or [
            *dict.fromkeys(span for row in (meanings.get("en", []), *meanings.values()) for span in row)
        ]
        if language in meanings:
            spans = [span for span in spans if span_hours(span) not in spoken_for] or spans
        if code in legend:
            span, reason, sure = legend[code], tr("the sheet's legend says so"), True
        elif spans[1:]:
            span, reason, sure = spans[0], tr("a guess: it can mean other intervals too"), False
        else:
            span, reason, sure = spans[0], tr("so it is in the sheet's language"), True
        answer = reader.decide(
            Aspect.INTERVAL_CODE, code.upper() if len(code) < 3 else code, _ANSWER_FOR[span], reason, sure
        )
        letters[code] = span_hours(CODED_SPANS[answer][0])
    return letters


def _legend(reader: Reader) -> Iterator[tuple[str, str]]:
    """Such as "S = Semanal", in one cell or in two, anywhere near the top or the foot of a sheet."""
    spans = {span_hours(span): span for span in _ANSWER_FOR}
    for sheet in reader.table.file.sheets:
        rows = range(len(sheet.rows))
        for row in {*rows[:_LEGEND_ROWS], *rows[-_LEGEND_ROWS:]}:
            cells = [fold(cell) for cell in sheet.filled(row).values() if type(cell) is str]
            pairs = [pair for cell in cells for pair in _LEGEND.findall(cell)]
            pairs += [(code, text) for cell in cells for text, code in _LEGEND_AFTER.findall(cell)]
            pairs += [(code.strip(" =:"), text) for code, text in pairwise(cells)]
            for code, text in pairs:
                if code in vocabulary().letters and is_interval(text) and not code_in(text):
                    found = likeliest_interval(text)
                    if found and found.calendar_h in spans:
                        yield code, spans[found.calendar_h]


def written_intervals(
    reader: Reader, column: SourceColumn, letters: Letters, gaps_h: Sequence[float | None] = ()
) -> list[Parsed[Interval]]:
    """An Interval, NOT_RECURRING, None or Flagged for each row. `gaps_h` run from last done to next due."""
    for units in reader.of("interval_unit")[:1]:
        pairs = zip(column.cells, units.cells, strict=True)
        spelt = {(cell, unit): _with_unit(cell, unit) for cell, unit in set(pairs)}
        column = replace(column, cells=[spelt[pair] for pair in zip(column.cells, units.cells, strict=True)])
    distinct = set(column.cells)
    bare = {cell for cell in distinct if is_number(cell)}
    mark = formats.decimal_mark(reader, replace(column, cells=list(bare)), whole=True) if bare else "."
    amounts = {cell: read_number(cell, mark) for cell in bare}
    unit = ""
    if any(amounts.values()):
        ratios = [
            gap / amounts[cell] for cell, gap in zip(column.cells, gaps_h, strict=False) if gap and amounts.get(cell)
        ]
        unit = settle_unit(reader, column, set(amounts.values()), ratios)

    def convert(cell: RawCell) -> Interval:
        text = plain_text(cell)
        if cell in amounts:
            if amounts[cell] < 0:
                raise ValueError(tr("“{cell}” is not an interval", cell=text))
            return in_unit(amounts[cell], unit) if amounts[cell] else NOT_RECURRING
        if is_not_recurring(text):
            return NOT_RECURRING
        found = read_interval(text, letters)
        if found is None:
            raise ValueError(tr("“{cell}” is not an interval", cell=text))
        return found if found.calendar_h or found.usage else NOT_RECURRING

    return reader.read(column, convert)


def _with_unit(cell: RawCell, unit: RawCell) -> RawCell:
    if unit is None or (cell is not None and not is_number(cell)):
        return cell
    return cell if cell is not None and not read_number(cell) else f"{plain_text(cell)} {plain_text(unit)}".strip()


def in_unit(amount: float, unit: str) -> Interval:
    if unit == "per-year":
        return Interval(HOURS_IN["year"] / amount)
    return Interval(amount) if unit == "calendar-h" else interval_of(amount, unit)


def settle_unit(reader: Reader, column: SourceColumn, amounts: set[float], ratios: Sequence[float] = ()) -> str:
    return reader.decide(Aspect.INTERVAL_UNIT, column, *_likeliest_unit(reader, column, amounts - {0}, ratios))


def _likeliest_unit(
    reader: Reader, column: SourceColumn, amounts: set[float], ratios: Sequence[float]
) -> tuple[str, str, bool]:
    found = words_of(column.header)
    stated = next(filter(None, map(unit_of, reversed(found))), "")
    if column in reader.of("per_year") or (stated == "year" and says("times", column.header)):
        return "per-year", tr("its header says so"), True
    if stated == "h" and all(amount % 24 == 0 or amount % HOURS_IN["month"] == 0 for amount in amounts):
        return "calendar-h", tr("a guess: each is a whole number of days or months"), len(amounts) > 2
    if stated:
        return stated, tr("its header says so"), True
    for unit in ("d", "week", "month", "year") if ratios else ():
        if 0.8 < median(ratios) / HOURS_IN[unit] < 1.25:
            return unit, tr("so it agrees with the dates"), True
    if len(amounts & _USUAL_DAYS) >= len(amounts) / 2:
        return "d", tr("its values are usual numbers of days"), len(amounts & _USUAL_DAYS) > 1
    if min(amounts) >= 8 and max(amounts) >= 200:
        unit = "km" if min(amounts) >= 5000 else "h"
    elif amounts & {13, 26}:
        unit = "week"
    elif 0.5 in amounts or {12, 52} <= amounts:
        unit = "per-year"
    else:
        unit = "week" if 52 in amounts else "month"
    return unit, tr("a guess: no unit is given, and a typical value is {value:g}", value=median(amounts)), False
