"""Values as people type, copy and paste them, in their own number and date spelling."""

import re
from datetime import datetime
from typing import Any

from domain.core.columns import Column, Kind
from domain.core.errors import InputError
from domain.core.values import plain_text
from domain.plant.settings import Formats

_DECORATION = re.compile(r"[\s'’€$£¥%]")
_ONE_GROUP = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


def to_typed(column: Column, value: Any, formats: Formats) -> str:
    """The value in full, for an editor or the clipboard."""
    if isinstance(value, float):
        text = f"{100 * value:.13g}%" if column.percent else plain_text(value)
        return text.replace(".", formats.decimal_mark)
    return plain_text(value)


def from_typed(column: Column, text: str, formats: Formats) -> Any:
    """What `parse` needs. Text that fits no spelling comes back as it is, for `parse` to refuse."""
    if not text.strip():
        return None
    if column.is_numeric:
        bare = _DECORATION.sub("", text)
        if formats.decimal_mark == "," and "." in bare and _ONE_GROUP.fullmatch(bare):
            # Sentences and reports use a decimal point, so here the point could be either.
            raise InputError(
                f"“{text}” could be {bare.replace('.', ',')} or {bare.replace('.', '')}. Type one of those."
            )
        number = _plain_number(bare, formats.decimal_mark)
        return text if number is None else f"{number}%" if column.percent else number
    if column.kind in (Kind.DATE, Kind.DATETIME):
        for clock in ("", " %H:%M", " %H:%M:%S"):
            try:
                return datetime.strptime(text.strip(), formats.date_format + clock)
            except ValueError:
                continue
    if column.kind is Kind.ANY:
        return _number_if_exact(text, formats.decimal_mark)
    return text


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
