"""Values as people type, copy and paste them, in their own number and date spelling."""

import re
from datetime import datetime
from typing import Any

from domain.core.columns import LONG_TIME, Column, Kind
from domain.core.errors import InputError
from domain.core.settings import HOURS_IN, Formats
from domain.core.values import plain_text
from domain.text.translation import tr

_DECORATION = re.compile(r"[\s'’€$£¥%]")
_ONE_GROUP = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_TIME_WORD = re.compile(r"(?<=[\d.,])(h|hours?|d|days?|w|weeks?|mo|months?|y|years?)$", re.IGNORECASE)
_HOURS_BY_LETTER = {unit[0]: hours for unit, hours in HOURS_IN.items()}
_HOW_OFTEN = {"daily": "1d", "weekly": "1w", "fortnightly": "2w", "monthly": "1mo", "quarterly": "3mo", "yearly": "1y"}
_EVERY = re.compile(r"^every(\d+|(?=[a-z]))", re.IGNORECASE)


def to_typed(column: Column, value: Any, formats: Formats) -> str:
    """The value in full, for an editor or the clipboard."""
    if isinstance(value, float):
        text = f"{100 * value:.13g}%" if column.percent else plain_text(formats.shown(column, value))
        return text.replace(".", formats.decimal_mark)
    return plain_text(value)


def from_typed(column: Column, text: str, formats: Formats) -> Any:
    """What `parse` needs. Text that fits no spelling comes back as it is, for `parse` to refuse."""
    if not text.strip():
        return None
    if column.is_numeric:
        return _typed_number(column, text, formats)
    if column.kind in (Kind.DATE, Kind.DATETIME):
        for clock in ("", " %H:%M", " %H:%M:%S"):
            try:
                return datetime.strptime(text.strip(), formats.date_format + clock)
            except ValueError:
                continue
    if column.kind is Kind.ANY:
        return _number_if_exact(text, formats.decimal_mark)
    return text


def _typed_number(column: Column, text: str, formats: Formats) -> str:
    bare, scale = _DECORATION.sub("", text), formats.scale(column)
    if column.unit == LONG_TIME:
        bare = _HOW_OFTEN.get(bare.lower()) or _EVERY.sub(lambda every: every[1] or "1", bare)
    if column.unit in ("h", LONG_TIME) and (word := _TIME_WORD.search(bare)):
        bare, scale = bare[: word.start()], _HOURS_BY_LETTER[word[0][0].lower()]
    if formats.decimal_mark == "," and "." in bare and _ONE_GROUP.fullmatch(bare):
        # Sentences and reports use a decimal point, so here the point could be either.
        raise InputError(
            tr(
                "“{text}” could be {fraction} or {thousands}. Type one of those.",
                text=text,
                fraction=bare.replace(".", ","),
                thousands=bare.replace(".", ""),
            )
        )
    number = _plain_number(bare, formats.decimal_mark)
    if number is None:
        return text
    if column.percent:
        return f"{number}%"
    # Fifteen digits undo the rounding of a trip through another unit.
    return number if scale == 1 else f"{float(number) * scale:.15g}"


def _plain_number(text: str, decimal_mark: str) -> str | None:
    if decimal_mark == "." and _ONE_GROUP.fullmatch(text):
        return text.replace(",", "")
    if re.fullmatch(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", text):
        return text.replace(",", ".")
    for group, mark in (",.", ".,"):
        if re.fullmatch(rf"[+-]?\d{{1,3}}(\{group}\d{{3}})+(\{mark}\d*)?", text):
            return text.replace(group, "").replace(mark, ".")
    return None


def _number_if_exact(text: str, decimal_mark: str) -> str | float:
    """In a user's own column, 12.5 is a number, while 00123 and 1.50 stay as typed."""
    if not re.fullmatch(rf"-?\d+(\{decimal_mark}\d+)?", text) or len(text) > 15:
        return text
    plain = text.replace(decimal_mark, ".")
    number = float(plain) if "." in plain else int(plain)
    return number if plain_text(number) == plain else text
