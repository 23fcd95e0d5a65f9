"""How often a task comes: "quarterly", "3M", "every 500 h or 6 months", "twice a year"."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from domain.importing.parsing.durations import HOURS_IN
from domain.importing.reading.sheet import RawCell
from domain.importing.vocabulary import says, vocabulary, words
from domain.text.folding import fold, phrase_of

_GROUPED = r"[1-9]\d{0,2}(?:[.,' ]\d{3})+(?!\d)"
_TOKEN = re.compile(rf"{_GROUPED}|\d+(?:[.,]\d+)?|[a-z]+|/")
_RANGE = re.compile(r"(?<=\d) ?(?:-|–|~|to|a|bis) ?\d[\d.,]*(?= ?[a-z])")  # of which the shorter end is kept
_FRACTION = re.compile(r"\b1[/⁄]([24])(?!\d)")
_PREFIX = re.compile(r"\bbi[- ](?=[a-z])")
_TURNED_CODE = re.compile(r"([dwmy])0?(\d{1,2})")
_CALENDAR_UNITS = ("d", "week", "month", "year")
_LONGEST_TEXT = 120

Letters = Mapping[str, float]  # the hours that each code stands for


@dataclass(frozen=True)
class Interval:
    """With both parts, whichever comes first."""

    calendar_h: float | None = None
    usage: float | None = None
    unit: str | None = None
    other_usage: bool = False  # a second measure of usage was given, for which a task has no place
    wordy: bool = False  # the text says other things too

    def __or__(self, other: "Interval") -> "Interval":
        calendar = min(filter(None, (self.calendar_h, other.calendar_h)), default=None)
        used = self if self.usage else other
        lost = self.other_usage or other.other_usage or bool(self.usage and other.usage)
        return Interval(calendar, used.usage, used.unit, lost, self.wordy or other.wordy)


def span_hours(span: str) -> float:
    """Of a span as the vocabulary writes it, such as "3 month"."""
    amount, unit = span.split()
    return float(amount) * HOURS_IN[unit]


def interval_of(amount: float, unit: str) -> Interval:
    """Hours are running hours."""
    return Interval(amount * HOURS_IN[unit]) if unit in _CALENDAR_UNITS else Interval(None, amount, unit)


def unit_of(word: str) -> str | None:
    """A unit of the calendar or of usage. A lone letter other than h is a code, whose meaning is the language's."""
    known = vocabulary()
    unit = known.usage_units.get(word) or known.interval_units.get(word) or known.units.get(word)
    return None if unit in ("min", "s") or (len(word) == 1 and word != "h") else unit


def _tokens(text: str) -> list[str]:
    text = _FRACTION.sub(lambda found: str(1 / int(found[1])), _PREFIX.sub("bi", fold(text)))
    turned = _TURNED_CODE.fullmatch(text)
    found: list[str] = [turned[2], turned[1]] if turned else _TOKEN.findall(_RANGE.sub("", text))
    # "After the first 50 h, then every 250 h"
    return found[max((n + 1 for n, token in enumerate(found[:-1]) if token in words("then")), default=0) :]


def _number(token: str) -> float | None:
    if token[0].isdigit():
        return float(re.sub(r"\D", "", token) if re.fullmatch(_GROUPED, token) else token.replace(",", "."))
    return float(vocabulary().numbers[token]) if token in vocabulary().numbers else None


def code_in(text: str) -> str | None:
    """The letter or doubtful word by which this interval is given, as in "S", "3M" or "biweekly"."""
    found = _tokens(text[:_LONGEST_TEXT])
    if len(found) == 2 and found[1] == "h":
        return None
    short = len(found) == 1 or (len(found) == 2 and found[0][0].isdigit())
    codes = (token for token in found if token in vocabulary().letters and (short or len(token) > 2))
    return next(codes, None)


@lru_cache(maxsize=20_000)
def likeliest_interval(text: str) -> Interval | None:
    """With each code read as in English, else as in some other language."""
    code = code_in(text)
    meanings = vocabulary().letters[code] if code else {}
    return read_interval(text, {code: span_hours(meanings.get("en", next(iter(meanings.values())))[0])} if code else {})


def is_interval(cell: RawCell) -> bool:
    """Whether the cell gives an interval and nothing else, but for words such as "checks"."""
    found = likeliest_interval(cell) if type(cell) is str and len(cell) < _LONGEST_TEXT else None
    return found is not None and not found.wordy


def is_not_recurring(text: str) -> bool:
    """Such as "Once" and "When needed"."""
    return says("no_interval", text) and not (is_interval(text) and not _is_run_in(text))


def _is_run_in(text: str) -> bool:
    """Such as "First 50 hours"."""
    found = phrase_of(text).split()
    first = any(word in words("no_interval") and after.isdecimal() for word, after in pairwise(found))
    return first and words("then").isdisjoint(found)


def read_interval(text: str, letters: Letters) -> Interval | None:
    found = _tokens(text[:_LONGEST_TEXT])
    code = code_in(text)
    spans = {code: letters[code]} if code and code in letters else {}
    whole, wordy = None, False
    amount: float | None = None
    times: float | None = None
    position = 0
    while position < len(found):
        token, (one, length) = found[position], _one_of(found, position, spans)
        number = _number(token)
        if one and (amount or times or _stands_alone(one, token, found[:position])):
            part = _scaled(one, (amount or 1) / (times or 1))
            whole, amount, times = part if whole is None else whole | part, None, None
        elif number is not None and not (amount and not token[0].isdigit()):
            amount = number
            if token.isalpha() and _counts_times(token):
                amount, times = None, number
        elif amount and token in words("thousand"):
            amount *= 1000
        elif amount and not times and (token in words("times") or token in ("/", "per", "por", "par", "pro", "al")):
            amount, times = None, amount
        elif token in words("second"):
            amount = 2
        else:
            wordy |= not (token == "/" or any(token in words(use) for use in ("every", "times", "plan_title")))
        position += length
    whole = whole or _from_names(found)
    return whole and (whole | Interval(wordy=True) if wordy and not _from_names(found) else whole)


def _counts_times(word: str) -> bool:
    return word in ("once", "twice", "thrice") or word.endswith("mal")


def _one_of(found: Sequence[str], position: int, spans: Letters) -> tuple[Interval | None, int]:
    """The unit or named interval that begins here, and its length in words."""
    for length in (3, 2, 1):
        phrase = " ".join(found[position : position + length])
        if position + length <= len(found) and phrase in vocabulary().intervals:
            return Interval(span_hours(vocabulary().intervals[phrase])), length
    token = found[position]
    if token in spans:
        return Interval(spans[token]), 1
    unit = unit_of(token)
    return interval_of(1, unit) if unit else None, 1


def _stands_alone(one: Interval, token: str, before: Sequence[str]) -> bool:
    """A week needs no number, but "hours" does."""
    return one.calendar_h is not None and (not unit_of(token) or not before or before[-1] in words("every"))


def _scaled(one: Interval, factor: float) -> Interval:
    return Interval(one.calendar_h and one.calendar_h * factor, one.usage and one.usage * factor, one.unit)


def _from_names(found: Sequence[str]) -> Interval | None:
    """Such as "March and September", "Spring" or "Mondays"."""
    named = {token for token in found if token not in words("every") and token != "/"}
    if named and all(token in vocabulary().months or token in words("season") for token in named):
        return Interval(HOURS_IN["year"] / len(named))
    return Interval(HOURS_IN["week"] / len(named)) if named and named <= words("weekday") else None
