"""Deciding a column's unit of time from its header, its values, and the time from each row's start to its end."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from statistics import median

from domain.core.columns import Column
from domain.importing.building.formats import decimal_mark
from domain.importing.building.reader import Amounts, Parsed, Reader
from domain.importing.choices import Aspect, answer_words
from domain.importing.finding.table import SourceColumn
from domain.importing.parsing.codes import is_missing_time
from domain.importing.parsing.durations import HOURS_IN, HOURS_POINT_MINUTES, MINUTES_SECONDS, read_hours
from domain.importing.parsing.hints import time_unit
from domain.importing.parsing.numbers import is_number, read_number
from domain.importing.reading.sheet import RawCell
from domain.text.translation import tr

_COMPARED = 300
_PLAIN_UNITS = ("h", "min", "s", "d")


def hours(
    reader: Reader, column: SourceColumn, checked_as: Column, spans: Sequence[Parsed[float]] = (), usual: str = ""
) -> Amounts:
    """`spans` are the hours from each row's start to its end. `usual` is the unit that needs no saying."""
    mark = decimal_mark(reader, column)
    unit = reader.decide(Aspect.UNIT, column, *_likeliest(column, mark, spans, usual))
    return reader.read(column, lambda cell: read_hours(cell, unit, mark), checked_as, is_missing_time)


def _likeliest(column: SourceColumn, mark: str, spans: Sequence[Parsed[float]], usual: str) -> tuple[str, str, bool]:
    """The unit, the reason for it, and whether it is sure."""
    both = zip(column.cells, spans, strict=False)
    pairs = list(islice(((cell, span) for cell, span in both if cell and type(span) is float and span > 0), _COMPARED))
    stated = time_unit(column.header)
    if agreed := _agreeing(pairs, mark, stated or "h"):
        if stated in ("", agreed):
            return agreed, tr("its header says so") if stated else tr("so it agrees with start and end"), True
        return (
            agreed,
            tr(
                "only so does it agree with start and end, though it is headed {unit}",
                unit=answer_words(Aspect.UNIT, stated),
            ),
            False,
        )
    filled = (cell for cell in column.cells if cell is not None)
    bare = [
        number for cell in islice(filled, 10 * _COMPARED) if is_number(cell) and (number := read_number(cell, mark))
    ]
    if stated == "h" and not usual and _like_minutes_after_the_point(bare):
        return stated, tr("its header says so, but no value ends above .59, so 1.30 may mean an hour and a half"), False
    if stated:
        return stated, tr("its header says so"), True
    if not bare and not any(read_number(cell) for cell in set(column.cells) if is_number(cell)):
        return "h", tr("each value names its unit"), True
    if usual == "d":
        return usual, tr("so it agrees with the days from start to end"), True
    if usual:
        return usual, tr("the usual unit"), True
    ratios = [span / number for cell, span in pairs if is_number(cell) and (number := read_number(cell, mark))]
    for unit in _PLAIN_UNITS if ratios else ():
        if 0.4 < median(ratios) / HOURS_IN[unit] < 2.5:
            return unit, tr("so it comes nearest to the time from start to end"), True
    return (
        _by_size(bare),
        tr("a guess: no unit is given, and a typical value is {value:g}", value=median(bare or [0])),
        False,
    )


def _agreeing(pairs: Sequence[tuple[RawCell, float]], mark: str, expected: str) -> str:
    """The unit under which most rows give their own span, if there is one."""
    hits: Counter[str] = Counter()
    for unit in dict.fromkeys((expected, *_PLAIN_UNITS, HOURS_POINT_MINUTES, MINUTES_SECONDS)):
        for cell, span in pairs:
            with suppress(ValueError):
                hits[unit] += abs(read_hours(cell, unit, mark) - span) <= 0.01 * span + min(0.05, span / 5)
    best = max(hits, key=hits.__getitem__, default="")
    return best if hits[best] > 0.6 * len(pairs) and hits[best] >= (1 if best == expected else 2) else ""


def _like_minutes_after_the_point(numbers: Sequence[float]) -> bool:
    endings = {round(number % 1 * 100) for number in numbers} - {0}
    return len(endings) >= 6 and all(ending < 60 and ending % 5 == 0 for ending in endings)


def _by_size(numbers: Sequence[float]) -> str:
    def whole(factor: int, slack: float = 0.001) -> bool:
        return all(abs(number * factor - round(number * factor)) < slack for number in numbers)

    if not numbers:
        return "h"
    if median(numbers) < 0.5 and whole(24 * 60) and not whole(60, 0.01) and not whole(100):
        return "d"  # times that have lost their format
    by_fives = sum(number % 5 == 0 for number in numbers) > 0.7 * len(numbers)
    return "min" if whole(1) and median(numbers) >= (15 if by_fives else 40) else "h"
