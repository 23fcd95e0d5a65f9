"""The month at a glance: its figures, the months before it, and what stands out."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np

from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import Formats
from domain.core.table import Table
from domain.forecast.record import month_start, months_between
from domain.month.due.analysis import compliance_row, worst_first
from domain.month.due.duties import Duty, duties_of
from domain.month.due.tables import COMPLIANCE, OVERDUE
from domain.month.glance.figures import Figures, Scope, Tally
from domain.month.glance.worst import Culprit, jumps, worst_assets, worst_measure, worst_parts
from domain.month.reach import DAY, logged_days
from domain.plant.assets import asset_names
from domain.plant.logbook import LOGBOOK
from domain.plant.tree import area_of
from domain.text.translation import tr
from domain.text.wording import name_some

_LEAST_MONTHS, _MOST_MONTHS = 12, 36
_FEW_DAYS = 7  # of a month, which are too few to open on


@dataclass(frozen=True)
class Glance:
    scope: Scope  # with its days filled in
    figures: Figures
    months: Sequence[Figures]  # up to the last day
    by_hours: bool  # whether the planned share is of hours, or else of jobs
    measure: str  # by which the worst are ranked
    assets: Sequence[Culprit]
    parts: Sequence[Culprit]
    jumps: Sequence[Culprit]
    overdue: Sequence[Duty]  # now, whatever the days


class Behind(NamedTuple):
    """Which rows a figure stands on."""

    title: str
    figure: str  # failures, cost, work or jobs
    first: date
    last: date
    rows: Sequence[int] | None = None  # where they are known already


def areas_of(project: Project) -> list[str]:
    return sorted({area for asset in asset_names(project) if (area := area_of(project, asset))})


def _days(project: Project, scope: Scope) -> tuple[date, date, date]:
    """The logbook's first day, and the first and last to show."""
    covered, day = logged_days(project), Formats.of(project).day
    if covered is None:
        raise InputError(tr("There is no logbook yet. Import one to see the month at a glance."))
    last = min(scope.last or date.max, covered[1])
    if not (scope.last or scope.first) and last.day < _FEW_DAYS and covered[0] < month_start(last):
        last = month_start(last) - DAY
    first = max(scope.first or month_start(max(last, covered[0]), 1 - scope.months), covered[0])
    if first > last:
        raise InputError(
            tr(
                "The logbook runs from {first} to {last}. Choose days within it.",
                first=day(covered[0]),
                last=day(covered[1]),
            )
        )
    return covered[0], first, last


def glance_of(project: Project, scope: Scope) -> Glance:
    began, first, last = _days(project, scope)
    if scope.area and scope.area not in (areas := areas_of(project)):
        raise InputError(
            tr("There is no area “{area}”. The asset list has {areas}.", area=scope.area, areas=name_some(areas, 12))
            if areas
            else tr("There is no area “{area}”, as the asset list gives no areas.", area=scope.area)
        )
    tally, count = Tally(project, scope), min(_MOST_MONTHS, max(_LEAST_MONTHS, months_between(first, last) + 1))
    starts = [month_start(last, -back) for back in reversed(range(min(count, months_between(began, last) + 1)))]
    measure = worst_measure(tally, first, last)
    return Glance(
        Scope(first, last, scope.area, scope.assets),
        tally.figures(first, last),
        [tally.figures(max(began, start), min(last, month_start(start, 1) - DAY)) for start in starts],
        tally.history.by_hours,
        measure,
        worst_assets(tally, first, last, measure),
        worst_parts(project, tally, first, last, measure),
        jumps(project, tally, first, last),
        worst_first(duty for duty in tally.duties if duty.state == OVERDUE),
    )


def rows_behind(project: Project, scope: Scope, behind: Behind) -> tuple[Table, list[int | None]]:
    """The rows to show, and where each is in the logbook."""
    tally = Tally(project, scope)
    if behind.figure == "jobs":
        duties = worst_first(
            duty
            for duty in tally.duties
            if not duty.is_waiting and any(behind.first <= day <= behind.last for day in (duty.due, *duty.skipped))
        )
        as_of = duties_of(project).as_of
        return COMPLIANCE.holding(compliance_row(duty, as_of) for duty in duties), [duty.row for duty in duties]
    wanted = {
        "failures": tally.log.kinds == "failure",
        "cost": np.nan_to_num(tally.log.costs) != 0,
        "work": tally.history.effort > 0,
    }[behind.figure]
    rows = (
        np.flatnonzero(wanted & tally.rows(behind.first, behind.last)).tolist() if behind.rows is None else behind.rows
    )
    ordered = sorted(rows, key=tally.log.times.__getitem__)
    return project[LOGBOOK].taken(ordered), [*ordered]
