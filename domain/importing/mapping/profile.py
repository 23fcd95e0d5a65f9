"""What a column's values look like, going by a sample, and how well that suits a field."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime, time
from functools import lru_cache
from statistics import fmean, median

from domain.core.columns import Flagged
from domain.core.values import plain_text
from domain.importing.fields import Shape
from domain.importing.parsing.codes import TRADE, is_missing_time, is_zero_time, kind_of_code, read_flag, read_score
from domain.importing.parsing.dates import is_clock, is_moment, read_clock, read_moment
from domain.importing.parsing.durations import names_its_unit
from domain.importing.parsing.intervals import is_interval, is_not_recurring, likeliest_interval
from domain.importing.parsing.numbers import CURRENCY, is_number, read_number
from domain.importing.reading.sheet import RawCell
from domain.importing.vocabulary import vocabulary, words
from domain.text.folding import fold

_SAMPLE = 150


@dataclass(frozen=True)
class Profile:
    """All but `filled`, `length` and `typical_hour` are shares of the cells that hold something."""

    filled: float
    distinct: float = 0
    length: float = 0
    numbers: float = 0
    zeros: float = 0
    money: float = 0
    dates: float = 0  # numbers that could be dates included
    timed: float = 0  # dates with a time of day
    clocks: float = 0
    clock_like: float = 0  # such as 830 or 8.30
    typical_hour: float = 0
    durations: float = 0  # that name their unit
    scores: float = 0
    flags: float = 0
    kinds: float = 0
    intervals: float = 0
    trades: float = 0
    asides: float = 0  # kinds that are no maintenance
    numbered: float = 0  # with a digit
    spaced: float = 0  # of several words


def _attempt(read: Callable[[RawCell], RawCell], cells: Sequence[RawCell]) -> list[RawCell]:
    found = []
    for cell in cells:
        with suppress(ValueError):
            found.append(read(cell))
    return found


def _reads_as_interval(text: str) -> bool:
    """A month or a weekday alone is more likely part of a date."""
    if fold(text) in vocabulary().months or fold(text) in words("date_fillers") - vocabulary().letters.keys():
        return False
    return is_interval(text) or (len(text) < 25 and (is_not_recurring(text) or bool(likeliest_interval(text))))


def profile_of(cells: Sequence[RawCell]) -> Profile:
    present = [cell for cell in cells if cell is not None]
    spread = present[:: max(1, len(present) // _SAMPLE)]
    sample = [cell for cell in spread if type(cell) is not Flagged and not is_missing_time(cell)]
    if not sample:
        return Profile(0)
    filled = len(present) / len(cells) * len(sample) / len(spread)
    return replace(_of_sample(*sample), filled=filled)


@lru_cache(maxsize=256, typed=True)
def _of_sample(*sample: RawCell) -> Profile:
    """Remembered, since a file is tried as several kinds of table."""
    texts = [plain_text(cell) for cell in sample]
    short = [cell for cell, text in zip(sample, texts, strict=True) if len(text) < 60]
    figures = [cell for cell in short if type(cell) is not str or any(map(str.isdigit, cell))]
    numbers = _attempt(read_number, figures)
    moments: list[datetime] = [read_moment(cell) for cell in figures if is_moment(cell)]
    clocks = [read_clock(cell).seconds / 3600 for cell in figures if is_clock(cell) and _attempt(read_clock, [cell])]
    codes = [kind_of_code(cell) for cell in short if type(cell) is str] if len(set(texts)) <= 40 else []
    counts = {
        "distinct": len(set(texts)),
        "numbers": len(numbers),
        "zeros": numbers.count(0) + sum(map(is_zero_time, figures)),
        "money": sum(type(cell) is str and bool(CURRENCY.search(cell)) and is_number(cell) for cell in figures),
        "dates": len(moments),
        "timed": sum(moment.time() != time() for moment in moments),
        "clocks": len(clocks),
        "clock_like": len(_attempt(read_clock, figures)),
        "durations": sum(map(names_its_unit, figures)),
        "scores": sum(score in range(11) for score in _attempt(read_score, figures)),
        "flags": len(_attempt(read_flag, short)),
        "kinds": sum(kind not in ("", TRADE) for kind in codes),
        "intervals": sum(_reads_as_interval(cell) for cell in short if type(cell) is str)
        if len(set(texts)) <= 60
        else 0,
        "trades": codes.count(TRADE),
        "asides": codes.count("other"),
        "numbered": len(figures),
        "spaced": sum(" " in text for text in texts),
    }
    return Profile(
        filled=1,
        length=fmean(map(len, texts)),
        typical_hour=median(clocks or [0]),
        **{name: count / len(sample) for name, count in counts.items()},
    )


def fit(shape: Shape, values: Profile) -> float:
    """From 0 for values that cannot be of this shape to 1 for values that plainly are."""
    if not values.filled:
        return 0.5
    written_dates = max(0, values.dates - values.numbers)
    wordy = 1 - max(values.numbers, values.dates, values.clocks)
    if shape is Shape.NAME:
        suits = 0 if max(written_dates, values.clocks) > 0.5 else 0.7 if values.length > 45 else 1
        return suits * (0.6 + 0.4 * min(1, 1.5 * values.filled))
    if shape is Shape.DATE:
        return _ramp(values.dates) * (0.5 + 0.5 * min(1, 1.25 * values.filled))
    if shape is Shape.CLOCK:
        suits = max(_ramp(values.clocks) * (1 if values.typical_hour >= 5 else 0.9), 0.7 * (values.clock_like > 0.9))
    elif shape is Shape.DURATION:
        like_clock = values.clocks > 0.5 and values.typical_hour >= 5
        suits = _ramp(values.numbers + values.durations - values.money) * (0.95 if like_clock else 1)
        suits *= 0.7 if values.zeros == 1 else 1
    elif shape is Shape.NUMBER:
        suits = _ramp(values.numbers) * (0.7 if values.zeros == 1 else 1)
    elif shape is Shape.SCORE:
        # Words such as High, or scores past 10, are still that column's: they are reported cell by cell.
        suits = max(_ramp(values.scores), 0.48 if values.length < 12 and values.flags < 0.9 else 0)
    elif shape is Shape.INTERVAL:
        suits = max(_ramp(values.intervals), 0.9 * _ramp(values.numbers + values.intervals))
    elif shape is Shape.FLAG:
        return _ramp(values.flags)
    elif shape is Shape.CODE:
        suits = max(0.55 + 0.45 * _ramp(values.kinds), 0.6 * _ramp(values.trades)) * (written_dates < 0.5)
        suits *= 0.5 if values.flags > 0.9 or values.length > 45 else 1
    elif shape is Shape.TEXT:
        suits = (0.42 + 0.58 * _ramp(wordy)) * (0.5 if values.flags > 0.9 else 1)
    else:
        suits = 1
    return suits * (0.9 + 0.1 * values.filled)


def _ramp(share: float) -> float:
    """Full marks from a good half up, since bad cells must not hide their column."""
    return min(1, max(0, (share - 0.15) / 0.4))
