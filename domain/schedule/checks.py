"""What is wrong with the schedule's own data, for Problems."""

from collections.abc import Iterator

from domain.core.errors import InputError, Place, Problem
from domain.core.project import Project, setting_place
from domain.core.settings import PLAN_START, Formats
from domain.life.log import moment_of, read_log
from domain.plant.assets import asset_names
from domain.schedule.model.limits import closed_periods
from domain.schedule.model.periods import Calendar
from domain.schedule.model.planning import planning_of
from domain.schedule.plan.schedule import RENEWALS, stored_schedule
from domain.schedule.tables import PINS, PLAN
from domain.schedule.wording.limits import breach_words


def schedule_problems(project: Project) -> Iterator[Problem]:
    try:
        closed_periods(project, Calendar.of(project))
    except InputError as error:
        yield error.problem
        return
    if not asset_names(project) or not (len(project[PLAN]) or len(project[PINS])):
        return
    try:
        yield from _pins(project)
        yield from _plan(project)
    except InputError:
        return  # a cell that cannot be read, which its own table reports


def _pins(project: Project) -> Iterator[Problem]:
    planning, table = planning_of(project), project[PINS]
    for position, row in enumerate(table.rows()):
        if row["asset"] in planning.position and planning.cell_of(row) is None:
            yield Problem("this pin is on no day of the plan, so it does nothing", table.place(position, "due"), False)


def _plan(project: Project) -> Iterator[Problem]:
    schedule = stored_schedule(project)
    if schedule is None:
        return
    place = Place("Schedule", "schedule")
    for breach in schedule.figures.breaches:
        yield Problem(breach_words(schedule, breach), place, is_error=False)
    table, calendar = project[PLAN], schedule.calendar
    if table["due"][0] == calendar.last_days[0] and table["due"][-1] == calendar.last_days[-1]:
        for row, (action, number, due) in enumerate(zip(table["action"], table["period"], table["due"], strict=True)):
            if action in RENEWALS and number and due and number - 1 not in calendar.touching(due, due):
                yield Problem("the period and the date disagree; the date counts", table.place(row, "period"), False)
    log = read_log(project)
    ends = [log.times[rows[-1]] for rows in log.rows_of.values()]
    if ends and (last := moment_of(max(ends)).date()) > calendar.last_days[0]:
        message = (
            f"the logbook runs to {Formats.of(project).day(last)}, well into the plan."
            " Use “Plan again from…” on the schedule's work list to start from today's ages"
        )
        yield Problem(message, setting_place(PLAN_START), is_error=False)
