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
from domain.core.settings import PLAN_START
from domain.life.log import plan_start
from domain.plant.calendar import days_from, working_weekdays
from domain.schedule.settings import MONTH_H, PERIOD_HOURS, PERIODS, WEEK_H
from domain.text.translation import phrase, tr, trn

_LAST_YEAR = 2200  # of a date in a table
_MONTHS = (
    phrase("Jan"),
    phrase("Feb"),
    phrase("Mar"),
    phrase("Apr"),
    phrase("May"),
    phrase("Jun"),
    phrase("Jul"),
    phrase("Aug"),
    phrase("Sep"),
    phrase("Oct"),
    phrase("Nov"),
    phrase("Dec"),
)
_WEEKDAYS = (phrase("Mon"), phrase("Tue"), phrase("Wed"), phrase("Thu"), phrase("Fri"), phrase("Sat"), phrase("Sun"))
_MOST_RUNS = 3


def midnight(day: date) -> datetime:
    return datetime.combine(day, time())


def month_name(day: date) -> str:
    return tr(_MONTHS[day.month - 1])


def weekday_name(day: date) -> str:
    return tr(_WEEKDAYS[day.weekday()])


def day_and_month(day: date) -> str:
    return tr("{day} {month}", day=day.day, month=month_name(day))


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
        start, hours = plan_start(project), project.setting(PERIOD_HOURS)
        periods = project.setting(PERIODS) or (52 if hours == WEEK_H else 12)
        if hours == WEEK_H and project.setting(PLAN_START) is None:
            start += timedelta(days=(working_weekdays(project)[0] - start.weekday()) % 7)
        if start.year + periods * hours / (12 * MONTH_H) >= _LAST_YEAR:
            message = tr(
                "{periods:,} periods of {hours:,.0f} h would run past the year {year}",
                periods=periods,
                hours=hours,
                year=_LAST_YEAR,
            )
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

    def days(self, period: int) -> list[date]:
        return list(days_from(self.first_day(period), self.last_days[period]))

    def place(self, day: date | None, number: int | None) -> int | None:
        """The period of a stored row. Its date wins, but cannot tell apart periods that share a day."""
        if (
            number
            and number <= self.periods
            and (not day or self.first_day(number - 1) <= day <= self.last_days[number - 1])
        ):
            return number - 1
        return self.period_of(day) if day else None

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
    def has_whole_days(self) -> bool:
        return not (self.period_hours % 24 and self.period_hours % MONTH_H)

    @property
    def by_month(self) -> bool:
        return self.period_hours == MONTH_H and self.start.day == 1

    @property
    def span(self) -> str:
        """Such as "52 weeks"."""
        return {
            24: trn("{count:,} day", "{count:,} days", self.periods),
            WEEK_H: trn("{count:,} week", "{count:,} weeks", self.periods),
            MONTH_H: trn("{count:,} month", "{count:,} months", self.periods),
        }.get(self.period_hours) or trn("{count:,} period", "{count:,} periods", self.periods)

    @property
    def unit(self) -> str:
        """As a heading."""
        return {24: tr("Day"), WEEK_H: tr("Week"), MONTH_H: tr("Month")}.get(self.period_hours) or tr("Period")

    def short_name(self, period: int) -> str:
        """Without the year."""
        day = self.first_day(period)
        return month_name(day) if self.by_month else day_and_month(day)

    def name(self, period: int) -> str:
        """Such as "Mar 2027", or "week 9 (1 Mar 2027)"."""
        day = f"{self.short_name(period)} {self.first_day(period).year}"
        if self.by_month:
            return day
        if self.period_hours == WEEK_H:
            return tr("week {number} ({day})", number=period + 1, day=day)
        return tr("period {number} ({day})", number=period + 1, day=day)

    def names(self, periods: Iterable[int]) -> str:
        """Briefly: neighbours as a range, and a long list as a count."""
        chosen = sorted(periods)
        if len(chosen) == self.periods > 1:
            return {WEEK_H: tr("every week"), MONTH_H: tr("every month")}.get(self.period_hours) or tr("every period")
        runs = [[period for _, period in run] for _, run in groupby(enumerate(chosen), lambda at: at[1] - at[0])]
        if len(runs) > _MOST_RUNS:
            return tr(
                "{count} of the {span}, first in {first}", count=len(chosen), span=self.span, first=self.name(chosen[0])
            )
        return ", ".join(
            tr("{first} to {last}", first=self.name(run[0]), last=self.name(run[-1])) if run[1:] else self.name(run[0])
            for run in runs
        )
