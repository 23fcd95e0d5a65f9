"""The project's limits, period by period."""

import re
from collections.abc import Iterator

import numpy as np

from algorithms.schedule.problem import Limits
from domain.core.errors import InputError
from domain.core.project import Project, setting_place
from domain.schedule.model.periods import Calendar
from domain.schedule.settings import BUDGET, CLOSED_PERIODS, PERIOD_LIMIT_SETTINGS
from domain.schedule.tables import DATED_LIMITS, DatedLimit
from domain.text.translation import tr


def limit_of(row: DatedLimit, name: str) -> float | None:
    """The row's value for the setting of this name."""
    return getattr(row, name, None)


def dated_rows(project: Project, calendar: Calendar) -> Iterator[tuple[int, DatedLimit, range]]:
    """Each row of the limits by date that holds anything, with its position and its periods."""
    table = project[DATED_LIMITS]
    table.require_readable(DATED_LIMITS.columns)
    for position, row in enumerate(table.records):
        if row.closed is None and all(limit_of(row, setting.name) is None for setting in PERIOD_LIMIT_SETTINGS):
            continue
        if row.first_day is None:
            raise InputError(
                tr("enter the first day on which this row holds"), table.place(position, DatedLimit.first_day)
            )
        last_day = row.last_day or row.first_day
        if last_day < row.first_day:
            raise InputError(tr("the last day is before the first"), table.place(position, DatedLimit.last_day))
        yield position, row, calendar.touching(row.first_day, last_day)


def read_limits(project: Project, calendar: Calendar) -> Limits:
    """Where rows overlap, the later one wins."""
    values = {
        setting.name: np.full(calendar.periods, project.setting(setting), float) for setting in PERIOD_LIMIT_SETTINGS
    }
    for _, row, periods in dated_rows(project, calendar):
        for name, limit in values.items():
            if (value := limit_of(row, name)) is not None:
                limit[list(periods)] = value
    return Limits(**values, budget=project.setting(BUDGET))


def closed_periods(project: Project, calendar: Calendar) -> frozenset[int]:
    closed = set(_listed_periods(project.setting(CLOSED_PERIODS) or "", calendar.periods))
    for _, row, periods in dated_rows(project, calendar):
        if row.closed is not None:
            closed = closed.union(periods) if row.closed else closed.difference(periods)
    return frozenset(closed)


def _listed_periods(text: str, periods: int) -> Iterator[int]:
    """Those beyond the plan are passed over, so that it can be shortened."""
    for part in filter(None, re.split(r"[,;\s]+", re.sub(r"\s*[-–]\s*", "-", text.strip(" []")))):
        match = re.fullmatch(r"(\d{1,9})(?:-(\d{1,9}))?", part)
        first, last = (int(match[1]), int(match[2] or match[1])) if match else (0, 0)
        if not 1 <= first <= last:
            message = tr("“{part}” is not a period number from 1 up, nor a range such as 7-9", part=part)
            raise InputError(message, setting_place(CLOSED_PERIODS))
        yield from range(first - 1, min(last, periods))
