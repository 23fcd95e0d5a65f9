"""Dates in words, in the language in use."""

from datetime import date

from domain.text.translation import language_in_use


def full_day(day: date) -> str:
    """Such as "Monday, 5 January 2026", to start a line."""
    text = _worded(day, "full")
    return text[0].upper() + text[1:]


def long_day(day: date) -> str:
    """Such as "5 January 2026"."""
    return _worded(day, "long")


def month_and_year(day: date) -> str:
    """Such as "January 2026"."""
    from babel import Locale

    return _worded(day, Locale.parse(_locale()).datetime_skeletons["yMMMM"].pattern)


def _worded(day: date, pattern: str) -> str:
    from babel.dates import format_date

    return format_date(day, pattern, _locale())


def _locale() -> str:
    """English has the day before the month, as the other languages do."""
    locale = language_in_use().locale
    return "en_GB" if locale == "en" else locale
