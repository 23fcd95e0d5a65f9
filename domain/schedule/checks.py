"""What is wrong with the schedule's own data, for Problems."""

from collections.abc import Iterator

from domain.core.errors import InputError, Place, Problem
from domain.core.project import Project, setting_place
from domain.core.settings import PLAN_START, Formats
from domain.life.log import moment_of, read_log
from domain.plant.assets import asset_names
from domain.plant.calendar import SHUTDOWNS, ShutdownRow, WorkingCalendar, shutdowns
from domain.schedule.model.crew import assets_in
from domain.schedule.model.limits import closed_periods
from domain.schedule.model.periods import Calendar
from domain.schedule.model.planning import planning_of
from domain.schedule.plan.schedule import RENEWALS
from domain.schedule.plan.stored import stored_schedule
from domain.schedule.tables import PINS, PLAN, Pin, PlanCell
from domain.schedule.wording.limits import broken_limits
from domain.text.translation import tr

_WELL_INTO_DAYS = 28


def schedule_problems(project: Project) -> Iterator[Problem]:
    try:
        closed_periods(project, Calendar.of(project))
        WorkingCalendar.of(project)
        shutdowns(project)
    except InputError as error:
        yield error.problem
        return
    for row, area in enumerate(project[SHUTDOWNS][ShutdownRow.area]):
        if area and not assets_in(project, area, None):
            yield Problem(tr("no asset is in this area"), project[SHUTDOWNS].place(row, ShutdownRow.area), False)
    if not asset_names(project) or not (len(project[PLAN]) or len(project[PINS])):
        return
    try:
        yield from _pins(project)
        yield from _plan(project)
    except InputError:
        return  # a cell that cannot be read, which its own table reports


def _pins(project: Project) -> Iterator[Problem]:
    planning, table = planning_of(project), project[PINS]
    for position, row in enumerate(table.records):
        if (row.task or row.asset in planning.position) and not planning.marks_of([row]):
            yield Problem(
                tr("this pin is on no job or day of the plan, so it does nothing"),
                table.place(position, Pin.due),
                False,
            )


def _plan(project: Project) -> Iterator[Problem]:
    schedule = stored_schedule(project)
    if schedule is None:
        return
    for words in broken_limits(schedule):
        yield Problem(words, Place(tr("Schedule"), "schedule"), is_error=False)
    table, calendar = project[PLAN], schedule.calendar
    dues = table[PlanCell.due]
    if (dues[0], dues[-1]) == (calendar.last_days[0], calendar.last_days[-1]):
        for row, (action, number, due) in enumerate(
            zip(table[PlanCell.action], table[PlanCell.period], dues, strict=True)
        ):
            if action in RENEWALS and number and due and number - 1 not in calendar.touching(due, due):
                yield Problem(
                    tr("the period and the date disagree; the date counts"), table.place(row, PlanCell.period), False
                )
    log = read_log(project)
    ends = [log.times[rows[-1]] for rows in log.rows_of.values()]
    last = moment_of(max(ends)).date() if ends else calendar.start
    if last > calendar.last_days[0] and (last - calendar.start).days > _WELL_INTO_DAYS:
        message = tr(
            "the logbook runs to {day}, well into the plan. Use “Plan again from…” under Work to start from today's"
            " ages",
            day=Formats.of(project).day(last),
        )
        yield Problem(message, setting_place(PLAN_START), is_error=False)
