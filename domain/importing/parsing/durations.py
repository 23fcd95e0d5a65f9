"""Lengths of time: bare numbers, 1:30, 41h45, "2 days 3 hours", or a spreadsheet's time cells."""

import re
from datetime import date, datetime, time, timedelta

from domain.core import settings
from domain.core.values import plain_text
from domain.importing.parsing.numbers import is_number, read_number
from domain.importing.reading.sheet import RawCell
from domain.importing.vocabulary import vocabulary
from domain.text.folding import fold
from domain.text.translation import tr

HOURS_IN = {"h": 1.0, "min": 1 / 60, "s": 1 / 3600, "d": 24.0} | {
    unit: settings.HOURS_IN[f"{unit}s"] for unit in ("week", "month", "year")
}
HOURS_POINT_MINUTES = "h.mm"  # 1.30 is an hour and a half
MINUTES_SECONDS = "mm:ss"

_CLOCK = re.compile(r"(?:(\d+)(?:[. ]| ?[a-z]+,? ?))?(\d+):([0-5]?\d)(?::([0-5]?\d(?:\.\d+)?))?(?: ?([a-z]+)\.?)?")
_DAYS_CLOCK = re.compile(r"(\d+):(\d\d:\d\d:\d\d)")
_PART = re.compile(r"(\d[\d.,]*?(?: \d{3})*|[.,]\d+) ?([a-z]+|'|\"|$)\.?(?:,? (?:and|und|et|y|e) |, | )?")
_ISO = re.compile(r"p(?:([\d.]+)d)?(?:t(?:([\d.]+)h)?(?:([\d.]+)m)?(?:([\d.]+)s)?)?")
_SMALLER = {"d": "h", "h": "min", "min": "s"}
_FRACTIONS = {"1⁄2": ".5", "1⁄4": ".25", "3⁄4": ".75"}
_DAY_ZERO = datetime(1899, 12, 31)


def read_hours(cell: RawCell, unit: str = "h", mark: str = ".") -> float:
    """`unit` is that of a bare number. A cell that names its own unit keeps it."""
    if isinstance(cell, time):
        cell = datetime.combine(_DAY_ZERO, cell)
    elif type(cell) is date:
        cell = datetime.combine(cell, time())
    if isinstance(cell, datetime) and cell.year <= 1900:
        # A spreadsheet shows more than a day, in a cell formatted as a time, as a date early in 1900.
        cell -= _DAY_ZERO
    if isinstance(cell, timedelta):
        return round(cell.total_seconds()) / 3600
    if is_number(cell):
        return _bare(read_number(cell, mark), unit)
    hours = _spelt_out(cell, unit, mark) if type(cell) is str else None
    if hours is None:
        raise ValueError(tr("“{cell}” is not a length of time", cell=plain_text(cell)))
    return hours


def in_hours(amount: float, unit: str) -> float:
    # Dividing keeps 45 minutes at exactly 0.75.
    return amount / round(1 / HOURS_IN[unit]) if HOURS_IN[unit] < 1 else amount * HOURS_IN[unit]


def _bare(number: float, unit: str) -> float:
    if unit != HOURS_POINT_MINUTES:
        return in_hours(number, "min" if unit == MINUTES_SECONDS else unit)
    minutes = round(number % 1 * 100)
    if minutes > 59:
        raise ValueError(tr("{number:g} is not hours and minutes", number=number))
    return int(number) + minutes / 60


def _spelt_out(cell: str, unit: str, mark: str) -> float | None:
    text = " ".join(fold(re.sub("(?=[½¼¾])", " ", cell)).split())
    text = re.sub(r"(\d*) ?(1⁄2|1⁄4|3⁄4)", lambda found: (found[1] or "0") + _FRACTIONS[found[2]], text)
    if text.startswith("-"):
        hours = _spelt_out(text[1:], unit, mark) if text[1:2] != "-" else None
        return None if hours is None else -hours
    if is_number(text):
        return _bare(read_number(text, mark), unit)
    if found := _CLOCK.fullmatch(_DAYS_CLOCK.sub(r"\1 \2", text)):
        days, hours, minutes, seconds = (float(part or 0) for part in found.groups()[:4])
        named = vocabulary().units.get(found[5] or "h")
        if found[4] is None and (named == "min" or unit == MINUTES_SECONDS):
            return (60 * hours + minutes) / 3600
        return 24 * days + hours + (60 * minutes + seconds) / 3600 if named else None
    if (found := _ISO.fullmatch(text)) and any(found.groups()):
        parts = zip(found.groups(), ("d", "h", "min", "s"), strict=True)
        return sum(in_hours(read_number(amount), name) for amount, name in parts if amount)
    return _sum_of_parts(text, mark)


def _sum_of_parts(text: str, mark: str) -> float | None:
    total, position, last = 0.0, 0, ""
    while position < len(text):
        found = _PART.match(text, position)
        if not found or not is_number(found[1]):
            return None
        # In 41h45 the last figure takes the next smaller unit.
        unit = {"'": "min", '"': "s", "": _SMALLER.get(last)}.get(found[2]) or vocabulary().units.get(found[2])
        if unit is None:
            return None
        total, position, last = total + in_hours(read_number(found[1], mark), unit), found.end(), unit
    return total if last else None


def names_its_unit(cell: RawCell) -> bool:
    """Whether this is a length of time that needs no unit from its column."""
    try:
        read_hours(cell)
    except ValueError:
        return False
    return not is_number(cell)
