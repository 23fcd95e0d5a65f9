"""The window's formats, which give an interval as a planner says it."""

from collections.abc import Callable
from typing import Any

from domain.core.columns import LONG_TIME, Column
from domain.core.project import Project
from domain.core.settings import HOURS_IN, Formats
from domain.core.typed import to_typed
from domain.text.translation import tr, trn
from gui.core.regional import decimal_mark

# Times that people choose, as against the ages and lives that are measured.
_CHOSEN_TIMES = frozenset(
    {
        *("interval_h", "min_interval_h", "max_interval_h", "chosen_interval_h", "proposed_interval_h", "tolerance_h"),
        *("pf_interval_h", "demand_h", "repeat_h", "test_h", "first_test_h", "lead_time_h"),
        *("period_hours", "mission_h", "operating_h", "horizon_h"),
    }
)
_WORDS: dict[str, Callable[[int], str]] = {
    "years": lambda count: trn("{count:,} year", "{count:,} years", count),
    "months": lambda count: trn("{count:,} month", "{count:,} months", count),
    "weeks": lambda count: trn("{count:,} week", "{count:,} weeks", count),
    "days": lambda count: trn("{count:,} day", "{count:,} days", count),
}


def is_spoken(column: Column) -> bool:
    return column.unit == LONG_TIME and column.name in _CHOSEN_TIMES


def exact_words(hours: float) -> str:
    """Empty but for a whole number of days, weeks, months or years, so that the words read back as the same time."""
    for unit, words in _WORDS.items():
        if hours > 0 and hours % HOURS_IN[unit] == 0:
            return words(round(hours / HOURS_IN[unit]))
    return ""


class ScreenFormats(Formats):
    """A chosen time carries its unit in the cell, as in "3 months" or "500 h", and so its header has none."""

    def header(self, column: Column) -> str:
        return tr(column.label) if is_spoken(column) else super().header(column)

    def cell(self, column: Column, value: Any) -> str:
        if not (is_spoken(column) and isinstance(value, int | float)):
            return super().cell(column, value)
        return exact_words(value) or f"{super().cell(column, value)} {tr(self.time_unit)}"

    def with_unit(self, column: Column, value: Any) -> str:
        return self.cell(column, value) if is_spoken(column) else super().with_unit(column, value)


def screen_formats(project: Project) -> Formats:
    return ScreenFormats.of(project, decimal_mark())


def example_of(column: Column) -> str:
    """For an empty field whose caption names no unit."""
    return tr("e.g. 3 months") if is_spoken(column) else ""


def field_text(column: Column, value: Any, formats: Formats) -> str:
    """The value in full, for a field in which it can be edited."""
    if not (is_spoken(column) and isinstance(value, int | float)):
        return to_typed(column, value, formats)
    return exact_words(value) or f"{to_typed(column, value, formats)} {formats.time_unit}"
