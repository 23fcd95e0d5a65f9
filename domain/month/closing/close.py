"""Closing a month: the plan moves on to the export's end, and is made again with its near weeks frozen."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING

from algorithms.progress import Progress
from domain.core.analysis import State, result_state, store_result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import PLAN_START
from domain.forecast.analysis import FORECAST
from domain.month.ahead.budget import BUDGET_ANALYSIS, agree_budget
from domain.month.ahead.spares import SPARES_ANALYSIS
from domain.month.changes import CHANGES_ANALYSIS
from domain.month.closing.page import Before, Said, with_page
from domain.month.due.analysis import COMPLIANCE_ANALYSIS
from domain.month.due.duties import with_missed_jobs
from domain.month.due.ticking import with_logged_jobs
from domain.month.reach import AS_OF, DAY, logged_days
from domain.plant.logbook import LOGBOOK
from domain.schedule.analysis import SCHEDULE
from domain.schedule.model.periods import Calendar, later, midnight
from domain.schedule.plan.done import start_again
from domain.schedule.tables import PLAN
from domain.text.translation import tr

if TYPE_CHECKING:
    from domain.importing.outcome import Outcome

_KEPT_RESULTS = (FORECAST, COMPLIANCE_ANALYSIS, SPARES_ANALYSIS, BUDGET_ANALYSIS, CHANGES_ANALYSIS)


@dataclass(frozen=True)
class Closing:
    project: Project
    page: list[Said]
    summary: dict[str, object]


def has_plan(project: Project) -> bool:
    return len(project[PLAN]) > 0


def can_close(project: Project, outcome: "Outcome") -> bool:
    """Whether this import brings news to the logbook of a project that has a plan."""
    return has_plan(project) and outcome.draft.table.spec is LOGBOOK and bool(outcome.added or outcome.updated)


def period_start(calendar: Calendar, day: date) -> date:
    """The first day of the period that holds this day, were the plan to go on for ever."""
    start, hours = midnight(calendar.start), calendar.period_hours
    count = max(0, int((day - calendar.start).days * 24 / hours) + 1)
    while count and later(start, hours, count).date() > day:
        count -= 1
    return later(start, hours, count).date()


def move_on(project: Project, day: date) -> Project:
    """Start the plan on this day. The jobs before it that were not done stay overdue, whatever dates they now get."""
    return start_again(with_missed_jobs(project, day) if has_plan(project) else project, day)


def close_month(before: Project, imported: Project, progress: Progress) -> Closing:
    """`imported` is `before` with the export's rows."""
    covered = logged_days(imported)
    if covered is None:
        raise InputError(tr("The logbook has no job that is done, so there is no month to close."))
    end, project = covered[1] + DAY, imported.with_setting(AS_OF, None)
    progress.report(0, tr("Matching the jobs"))
    earlier = Before(before)
    if has_plan(before):
        calendar = Calendar.of(before)
        project = agree_budget(project, before, until=end).with_setting(PLAN_START, calendar.start)
        project = with_logged_jobs(project, calendar.start)
        earlier.note_jobs(project, end)
        # The week in which the export ends stays in the plan, so that the jobs of its last days are not lost.
        project = move_on(project, period_start(calendar, end))
        project = store_result(project, SCHEDULE, SCHEDULE.run(project, progress.part(0.2, 0.8)))
    elif (start := before.setting(PLAN_START)) and start < end:
        project = move_on(project, end)
    progress.check()
    progress.report(0.8, tr("Comparing with last month"))
    page, summary = earlier.page(project)
    project = with_page(project, covered[1], page)
    for analysis in _KEPT_RESULTS:
        if result_state(project, analysis) is State.OUT_OF_DATE:
            with suppress(InputError):  # it stays out of date, and its own screen says why
                project = store_result(project, analysis, analysis.run(project, progress.part(0.9, 1)))
    return Closing(project, page, summary)
