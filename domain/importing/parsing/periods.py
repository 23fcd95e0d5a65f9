"""The headers of a year planner: weeks, months or days."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from itertools import pairwise
from statistics import median

from domain.importing.parsing.dates import OrderEvidence, full_year, is_written_date, read_moment
from domain.importing.parsing.durations import HOURS_IN
from domain.importing.vocabulary import vocabulary, words
from domain.text.folding import fold, words_of

_WEEK = re.compile(r"([a-z]*)[ .#-]*(\d{1,3})")
_MONTH = re.compile(r"([a-z]+)\.?(?:[ ./'-]*(\d\d|\d{4}))?")
_MONTH_IN_FIGURES = re.compile(r"(\d{4})[-/.](\d\d?)|(\d\d?)[-/.](\d{4})")
_INITIALS = ("jfmamjjasond", "efmamjjasond")
_FEWEST, _FEWEST_NUMBERS = 4, 8


@dataclass(frozen=True)
class Periods:
    step_h: float
    days: Sequence[date] = ()  # the first of each period, where the year is known


def month_of(head: str) -> tuple[int, int | None] | None:
    """The month and the year of a header such as "Jan-25"."""
    if found := _MONTH_IN_FIGURES.fullmatch(head):
        month = int(found[2] or found[3])
        return (month, int(found[1] or found[4])) if 1 <= month <= 12 else None
    found = _MONTH.fullmatch(fold(head))
    if not found or found[1] not in vocabulary().months:
        return None
    return vocabulary().months[found[1]], full_year(found[2]) if found[2] else None


def _number(head: str) -> int | None:
    found = _WEEK.fullmatch(fold(head))
    return int(found[2]) if found and (not found[1] or found[1] in words("week_prefix")) else None


def period_run(heads: Sequence[str]) -> range:
    """The longest run of these headers that counts off periods."""
    initials = "".join(fold(head) if len(fold(head)) == 1 else " " for head in heads)
    runs = [range(start, start + 12) for year in _INITIALS if (start := initials.find(year)) >= 0]
    numbers = list(map(_number, heads))
    counting = [
        number is not None and (before is None or number in (before + 1, 1))
        for before, number in pairwise([None, *numbers])
    ]
    dated = [bool(month_of(head)) or is_written_date(head) for head in heads]
    for marks, fewest in ((counting, _FEWEST_NUMBERS), (dated, _FEWEST)):
        found = re.finditer("1+", "".join("01"[mark] for mark in marks))
        runs += [range(*run.span()) for run in found if len(run[0]) >= fewest and len({*heads[slice(*run.span())]}) > 3]
    return max(runs, key=len, default=range(0))


def periods_of(headers: Sequence[Sequence[str]], year: int | None) -> Periods:
    """Each header is read from top to bottom, as a month may stand over its weeks."""
    heads = [parts[-1] if parts else "" for parts in headers]
    if len(heads) > 1 and all(map(is_written_date, heads)) and not all(map(month_of, heads)):
        evidence = OrderEvidence(heads)
        order = next(iter(evidence.only), "") or evidence.smoother() or "dmy"
        days = [read_moment(head, order).date() for head in heads]
        step = median((later - earlier).days for earlier, later in pairwise(days))
        return Periods(HOURS_IN["month"] if 28 <= step <= 31 else 24 * max(1, abs(step)), days)
    numbers = [_number(head) or 0 for head in heads]
    said = {vocabulary().units.get(word) for word in words_of(" ".join(headers[0][:-1]))}
    weekly = "week" in said or not heads[0].isdecimal()
    month, own_year = next(filter(None, map(month_of, reversed(headers[0]))), (1, None))
    year = own_year or year
    if not all(numbers) or (len(heads) <= 12 and not weekly and len(set(numbers)) == len(numbers)):
        return _by_month(len(heads), 1, month, year)
    if max(numbers) <= 4 or (len(heads) == 48 and max(numbers) == 48):
        return _by_month(len(heads), 4, month, year)
    if not weekly and 28 <= max(numbers) <= 31:
        return Periods(HOURS_IN["d"])
    first = datetime.fromisocalendar(year, 1, 1).date() + timedelta(weeks=numbers[0] - 1) if year else None
    return Periods(HOURS_IN["week"], [first + timedelta(weeks=n) for n in range(len(heads))] if first else ())


def _by_month(count: int, each: int, month: int, year: int | None) -> Periods:
    places = [divmod(n + (month - 1) * each, each) for n in range(count)]
    days = [date(year + n // 12, n % 12 + 1, 1 + 7 * week) for n, week in places] if year else []
    return Periods(HOURS_IN["month"] / each, days)
