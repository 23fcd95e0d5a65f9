"""Checking a value against its column, and writing it for people."""

import math
import re
from datetime import date, datetime, time
from numbers import Real
from typing import Any

from domain.core.columns import MONEY, Column, Flagged, Kind
from domain.text.translation import local_number, tr

MAX_CELL_CHARACTERS = 32_767  # Excel's limit
_MOST_IN_FULL = 1e16  # past this, the last digits of an amount mean nothing
_YEARS = range(1900, 2201)
_TRUTH = {"yes": True, "y": True, "true": True, "1": True, "no": False, "n": False, "false": False, "0": False}
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")


def parse(column: Column, raw: Any) -> Any:
    """The value in the column's own type, or a ValueError that gives the cause.

    Text is read in one spelling only: a decimal point and ISO dates. Local spellings are the caller's job.
    """
    if isinstance(raw, Flagged):
        raw = raw.text
    if raw is None or raw == "":
        return None
    if isinstance(raw, str):
        if is_too_long(raw):
            raise ValueError(
                tr(
                    "a cell holds at most {max_cell_characters:,} characters, and an emoji counts as two",
                    max_cell_characters=MAX_CELL_CHARACTERS,
                )
            )
        if column.kind not in (Kind.TEXT, Kind.ANY) and not (raw := raw.strip()):
            return None
    return _PARSERS[column.kind](column, raw)


def is_too_long(text: str) -> bool:
    """Excel counts in UTF-16, where an emoji is two characters."""
    return (
        len(text) > MAX_CELL_CHARACTERS // 2
        and len(text.encode("utf-16-le", "surrogatepass")) > 2 * MAX_CELL_CHARACTERS
    )


def parse_or_flag(column: Column, raw: Any) -> Any:
    try:
        return parse(column, raw)
    except ValueError as error:
        return Flagged(plain_text(raw), str(error))


def _parse_text(column: Column, raw: Any) -> str | None:
    text = plain_text(raw)
    if not column.choices or text in column.choices:
        return text
    wanted = text.strip().casefold()
    for names in (column.choices, column.choice_labels):
        for choice, name in zip(column.choices, names, strict=False):
            if name.casefold() == wanted:
                return choice
    if wanted:
        raise ValueError(tr("“{text}” is not one of: {names}", text=text, names=", ".join(column.choices)))
    return None


def _parse_number(column: Column, raw: Any) -> float | int:
    if isinstance(raw, str) and column.percent and _NUMBER.fullmatch(digits := raw.removesuffix("%").strip()):
        number = float(digits) / (100 if raw.endswith("%") else 1)
    elif _NUMBER.fullmatch(raw) if isinstance(raw, str) else isinstance(raw, Real) and not isinstance(raw, bool):
        number = float(raw)
    else:
        number = math.nan
    if not math.isfinite(number):
        raise ValueError(tr("“{raw}” is not a number", raw=plain_text(raw)))
    if column.kind is Kind.INTEGER and not number.is_integer():
        raise ValueError(tr("{number:g} is not a whole number", number=number))
    _check_range(column, number)
    return int(number) if column.kind is Kind.INTEGER else number


def _check_range(column: Column, number: float) -> None:
    def shown(value: float) -> str:
        return f"{100 * value:g} %" if column.percent else f"{value:.12g}"

    low, high = column.minimum, column.maximum
    if low is not None and high is not None and not low <= number <= high:
        raise ValueError(
            tr("{number} is outside {low} to {high}", number=shown(number), low=shown(low), high=shown(high))
        )
    if low is not None and number < low:
        raise ValueError(
            tr("{number} is negative", number=shown(number))
            if low == 0
            else tr("{number} is below {low}", number=shown(number), low=shown(low))
        )
    if high is not None and number > high:
        raise ValueError(tr("{number} is above {high}", number=shown(number), high=shown(high)))
    if column.above is not None and number <= column.above:
        raise ValueError(tr("{number} is not above {above}", number=shown(number), above=shown(column.above)))
    if column.below is not None and number >= column.below:
        raise ValueError(tr("{number} is not below {below}", number=shown(number), below=shown(column.below)))
    low, high = column.plausible
    if not low <= number <= high:
        raise ValueError(
            tr("{number} is outside what is plausible, {low:g} to {high:g}", number=shown(number), low=low, high=high)
        )


def _parse_boolean(_column: Column, raw: Any) -> bool:
    truth = _TRUTH.get(plain_text(raw).casefold())
    if truth is None:
        raise ValueError(tr("“{raw}” is neither yes nor no", raw=plain_text(raw)))
    return truth


def _parse_moment(column: Column, raw: Any) -> date:
    if isinstance(raw, datetime):
        moment = raw
    elif isinstance(raw, date):
        moment = datetime.combine(raw, time())
    else:
        try:
            moment = datetime.fromisoformat(raw)
        except (TypeError, ValueError):
            raise ValueError(tr("“{raw}” is not a date such as 2025-03-31", raw=plain_text(raw))) from None
    if moment.year not in _YEARS:
        raise ValueError(
            tr("the year {year} is outside {first} to {last}", year=moment.year, first=_YEARS[0], last=_YEARS[-1])
        )
    if column.kind is Kind.DATE:
        return moment.date()
    return moment.replace(tzinfo=None) if moment.tzinfo else moment


_PARSERS = {
    Kind.TEXT: _parse_text,
    Kind.INTEGER: _parse_number,
    Kind.NUMBER: _parse_number,
    Kind.BOOLEAN: _parse_boolean,
    Kind.DATE: _parse_moment,
    Kind.DATETIME: _parse_moment,
    Kind.ANY: lambda _column, raw: raw,
}


def plain_text(value: Any) -> str:
    """The value in full, spelt so that `parse` reads it back."""
    if isinstance(value, str):
        return value
    if value is None:
        return ""
    if isinstance(value, Flagged):
        return value.text
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")
    if isinstance(value, datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return str(value)


def format_number(number: float, digits: int = 4) -> str:
    """About `digits` significant digits, with thousands grouped and never cut."""
    size = abs(number)
    if size == 0:
        return "0"
    if not math.isfinite(size):
        return "–" if math.isnan(size) else "∞" if number > 0 else "-∞"
    if not 1e-4 <= size < 1e13:
        return local_number(f"{number:.{digits - 1}g}")
    text = f"{number:,.{max(0, digits - 1 - math.floor(math.log10(size)))}f}"
    return local_number(text.rstrip("0").rstrip(".") if "." in text else text)


def format_money(amount: float, currency: str = "") -> str:
    if math.isnan(amount):
        raise FloatingPointError("an amount is not a number")
    if abs(amount) >= _MOST_IN_FULL:
        return f"{format_number(amount)} {currency}".rstrip()
    text = f"{amount:,.0f}" if abs(amount) >= 1000 or amount == round(amount) else f"{amount:,.2f}"
    return f"{local_number(text)} {currency}".rstrip()


def format_percent(fraction: float, digits: int = 3) -> str:
    if 0 < fraction < 1e-9:
        return local_number("< 0.0000001 %")
    if 0 < fraction < 1e-6:
        return local_number(f"{100 * fraction:.{1 - math.floor(math.log10(100 * fraction))}f} %")
    # 99.96 % must not read as 100 %.
    if 0.9 < fraction < 1:
        digits = max(digits, min(10, 1 - math.floor(math.log10(1 - fraction))))
    return f"{format_number(100 * fraction, digits)} %"


def display(column: Column, value: Any, date_format: str = "%Y-%m-%d") -> str:
    """The value as a grid or a report shows it: rounded, and without its unit."""
    if isinstance(value, str):
        if column.choice_labels and value in column.choices:
            return tr(column.choice_labels[column.choices.index(value)])
        return value
    if isinstance(value, datetime):
        return value.strftime(date_format if value.time() == time() else f"{date_format} %H:%M")
    if isinstance(value, date):
        return value.strftime(date_format)
    if isinstance(value, bool):
        return tr("yes") if value else tr("no")
    if not isinstance(value, int | float) or column.kind is Kind.ANY:
        return plain_text(value)
    if column.percent:
        return format_percent(value)
    if column.kind is Kind.INTEGER:
        return local_number(f"{value:,}")
    if column.decimals is not None:
        return local_number(f"{value:,.{column.decimals}f}")
    return format_money(value) if column.unit == MONEY and math.isfinite(value) else format_number(value)
