"""Intervals as a planner says them."""

import math
from dataclasses import dataclass
from functools import lru_cache

from domain.core.settings import HOURS_IN
from domain.text.translation import phrase, tr, trn

DAY_H, WEEK_H, MONTH_H, YEAR_H = (HOURS_IN[unit] for unit in ("days", "weeks", "months", "years"))
# What the audit proposes and the window offers.
USUAL_INTERVALS = (
    DAY_H,
    *(weeks * WEEK_H for weeks in (1, 2, 3)),
    MONTH_H,
    6 * WEEK_H,
    *(months * MONTH_H for months in (2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 18)),
    *(years * YEAR_H for years in (2, 2.5, 3, 4, 5, 6, 8, 10)),
)
NESTED_INTERVALS = tuple(months * MONTH_H for months in (1, 3, 6, 12, 24, 48))  # each a multiple of the last
_NAMED = {DAY_H: phrase("daily"), WEEK_H: phrase("weekly"), MONTH_H: phrase("monthly"), YEAR_H: phrase("yearly")}
_MOST = {WEEK_H: 26, DAY_H: 120}  # beyond these, people count in months
_CLOSE = 0.02  # 30 days is a month, and 52 weeks a year


def _in_units(hours: float) -> tuple[int, float]:
    """A whole number of the largest unit that fits closely, else of the largest that it holds three of."""
    for unit in (YEAR_H, MONTH_H, WEEK_H, DAY_H):
        count = round(hours / unit)
        if 0 < count <= _MOST.get(unit, count) and abs(count * unit - hours) <= _CLOSE * min(hours, 3 * unit):
            return count, unit
    unit = next((unit for unit in (YEAR_H, MONTH_H, WEEK_H, DAY_H) if hours >= 4 * unit), 1.0)
    return max(1, round(hours / unit)), unit


def span_words(hours: float) -> str:
    """Such as "3 months"."""
    count, unit = _in_units(hours)
    return {
        YEAR_H: trn("{count:,} year", "{count:,} years", count),
        MONTH_H: trn("{count:,} month", "{count:,} months", count),
        WEEK_H: trn("{count:,} week", "{count:,} weeks", count),
        DAY_H: trn("{count:,} day", "{count:,} days", count),
        1.0: trn("{count:,} hour", "{count:,} hours", count),
    }[unit]


def every_words(hours: float) -> str:
    """Such as "weekly" or "every 3 months"."""
    count, unit = _in_units(hours)
    if count == 1 and unit in _NAMED:
        return tr(_NAMED[unit])
    return tr("every {span}", span=span_words(hours))


@dataclass(frozen=True)
class Span:
    """A value for a finding, which is worded when the finding is."""

    hours: float

    def __str__(self) -> str:
        return span_words(self.hours)


class Every(Span):
    def __str__(self) -> str:
        return every_words(self.hours)


@lru_cache(maxsize=1024)
def nearest_usual(hours: float, within: float = math.inf) -> float:
    """The nearest usual interval or 4 or 8 weeks, if it differs by no more than this share."""
    nearest = min((*USUAL_INTERVALS, 4 * WEEK_H, 8 * WEEK_H), key=lambda usual: abs(math.log(usual / hours)))
    return nearest if abs(nearest / hours - 1) <= within else hours
