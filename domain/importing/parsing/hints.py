"""What a header says about how its values are written."""

import re

from domain.importing.parsing.durations import HOURS_POINT_MINUTES, MINUTES_SECONDS
from domain.importing.parsing.numbers import CURRENCY
from domain.importing.vocabulary import vocabulary, words
from domain.text.folding import fold, words_of

_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")
_DAY, _YEAR = "(?:dd?|jj|tt)", "(?:yy|aa|jj){1,2}"
_ORDERS = {
    "ymd": re.compile(rf"\b{_YEAR}\W?mm\W?{_DAY}\b"),
    "dmy": re.compile(rf"\b{_DAY}\W?mm?\W?{_YEAR}\b|\b{_DAY}\Wmm\b"),
    "mdy": re.compile(rf"\bmm?\W?{_DAY}\W?{_YEAR}\b|\bmm\W{_DAY}\b"),
}
_UNIT_ENDING = re.compile(r"[a-z]{3,}?(hours|hrs|stunden|minutes|minuten|mins|seconds|sekunden|days)")
_THOUSANDS = re.compile(
    r"(?<![a-z])(?:k ?(?:[€$£]|eur|usd)|[€$£] ?k\b|t ?€|teur|tsd|thousands?|milliers|miles de|'000|000s)"
)
_SCALE = re.compile(r"\b1 ?(?:-|–|to|a|bis|\.\.+) ?(10|[3-9])\b")


def date_order(header: str) -> str:
    return next((order for order, pattern in _ORDERS.items() if pattern.search(fold(header))), "")


def time_unit(header: str) -> str:
    text = fold(header)
    if re.search(r"\bhh?[.,]mm\b", text):
        return HOURS_POINT_MINUTES
    if re.search(r"\bhh?:mm\b", text):
        return "h"
    if "mm:ss" in text:
        return MINUTES_SECONDS
    # Not the d of "temps d'arrêt", nor the s of "hour(s)".
    found = words_of(re.sub(r"\b[dD]['’ ](?=\w)|(?<=\w)\(s\)|\b[dDmM]/[tTcC]\b", " ", _CAMEL.sub(" ", header)))
    for position, word in reversed(list(enumerate(found))):
        ending = _UNIT_ENDING.fullmatch(word)
        unit = vocabulary().units.get(ending[1] if ending else word)
        if unit and (len(word) > 1 or word == "h" or position == len(found) - 1):
            return unit
    return ""


def other_measure(header: str) -> str:
    """A measure of life that is no time, such as km."""
    return next((word for word in words_of(header) if word in words("uncounted")), "")


def usage_unit(header: str) -> str:
    """Such as km for "Odometer", and h for "Engine hours"."""
    found = words_of(_CAMEL.sub(" ", header))
    named = next(filter(None, map(vocabulary().usage_units.get, found)), "")
    return named or ("h" if "h" in map(vocabulary().units.get, found) else "")


def period(header: str) -> str:
    """The day, week, month or year of a rate, as in "km a year" and "Weekly hours"."""
    known = vocabulary()
    for word in words_of(_CAMEL.sub(" ", header)):
        unit = (
            known.intervals.get(word, "").removeprefix("1 ") or known.units.get(word) or known.interval_units.get(word)
        )
        if unit in ("d", "week", "month", "year") and len(word) > 1:
            return unit
    return ""


def in_thousands(header: str) -> bool:
    return bool(_THOUSANDS.search(fold(header)))


def top_score(header: str) -> int | None:
    found = _SCALE.search(fold(header))
    return int(found[1]) if found else None


def is_unit_note(text: str) -> bool:
    """Whether a cell below a header only says how the column is written, as (min), EUR or dd/mm/yyyy do."""
    inner = text.strip("()[] ")
    return (
        (text[:1] in "([" and text[-1:] in ")]" and not inner.isdecimal())
        or fold(inner).rstrip(".") in vocabulary().units
        or inner in ("%", "-", "#")
        or bool(CURRENCY.fullmatch(inner) or _SCALE.fullmatch(inner) or other_measure(inner) == inner)
        or bool(date_order(inner) or re.fullmatch(r"hh?[:.]mm(:ss)?", inner.lower()))
    )
