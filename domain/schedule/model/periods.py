"""The plan's periods on the calendar. Periods count from 0."""

from bisect import bisect_right
from calendar import monthrange
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property
from itertools import groupby

from domain.core.errors import InputError
from domain.core.project import Project, setting_place
from domain.life.models import plan_start
from domain.schedule.settings import MONTH_H, PERIOD_HOURS, PERIODS

_LAST_YEAR = 2200  # of a date in a table
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_MOST_RUNS = 5


def midnight(day: date) -> datetime:
    return datetime.combine(day, time())


def day_and_month(day: date) -> str:
    return f"{day.day} {_MONTHS[day.month - 1]}"


def later(moment: datetime, hours: float, times: int) -> datetime:
    """`times` steps of `hours` on. Steps of whole months keep the day of the month."""
    if hours % MONTH_H:
        return moment + timedelta(hours=hours * times)
    year, month = divmod(12 * moment.year + moment.month - 1 + round(hours / MONTH_H) * times, 12)
    return moment.replace(year, month + 1, min(moment.day, monthrange(year, month + 1)[1]))


@dataclass(frozen=True)
class Calendar:
    start: date
    periods: int
    period_hours: float

    @classmethod
    def of(cls, project: Project) -> "Calendar":
        start, periods, hours = plan_start(project), project.setting(PERIODS), project.setting(PERIOD_HOURS)
        if start.year + periods * hours / (12 * MONTH_H) >= _LAST_YEAR:
            message = f"{periods:,} periods of {hours:,.0f} h would run past the year {_LAST_YEAR}"
            raise InputError(message, setting_place(PERIOD_HOURS))
        return cls(start, periods, hours)

    @cached_property
    def edges(self) -> list[datetime]:
        return [later(midnight(self.start), self.period_hours, step) for step in range(self.periods + 1)]

    @cached_property
    def last_days(self) -> list[date]:
        """Each period's work is due by its last day."""
        return [(edge - timedelta(seconds=1)).date() for edge in self.edges[1:]]

    @property
    def hours(self) -> float:
        return self.periods * self.period_hours

    def first_day(self, period: int) -> date:
        return self.edges[period].date()

    def period_of(self, day: date) -> int | None:
        """The period in which this day starts; None outside the plan."""
        period = bisect_right(self.edges, midnight(day)) - 1
        return period if 0 <= period < self.periods else None

    def touching(self, first: date | None, last: date | None) -> range:
        """The periods that share a day with these dates. None is open-ended."""
        begin = 0 if first is None else bisect_right(self.edges, midnight(first)) - 1
        end = self.periods if last is None else bisect_right(self.edges, datetime.combine(last, time.max))
        return range(max(0, begin), min(end, self.periods))

    @property
    def by_month(self) -> bool:
        return self.period_hours == MONTH_H and self.start.day == 1

    @property
    def unit(self) -> str:
        names = {24: "day", 168: "week", MONTH_H: "month", 3 * MONTH_H: "quarter", 12 * MONTH_H: "year"}
        return names.get(self.period_hours, "period")

    def short_name(self, period: int) -> str:
        """Without the year."""
        day = self.first_day(period)
        return _MONTHS[day.month - 1] if self.by_month else day_and_month(day)

    def name(self, period: int) -> str:
        """Such as "Mar 2027", or "week 9 (1 Mar 2027)"."""
        text = f"{self.short_name(period)} {self.first_day(period).year}"
        return text if self.by_month else f"{self.unit} {period + 1} ({text})"

    def names(self, periods: Iterable[int]) -> str:
        """Briefly: neighbours as a range, and a long list as a count."""
        chosen = sorted(periods)
        if len(chosen) == self.periods > 1:
            return f"every {self.unit}"
        runs = [[period for _, period in run] for _, run in groupby(enumerate(chosen), lambda at: at[1] - at[0])]
        if len(runs) > _MOST_RUNS:
            return f"{len(chosen)} of the {self.periods} {self.unit}s, first in {self.name(chosen[0])}"
        return ", ".join(" to ".join(dict.fromkeys(map(self.name, (run[0], run[-1])))) for run in runs)
