"""The dated jobs of a plan stored in format 1, which kept only its whole-asset actions and its tasks."""

from bisect import bisect_left
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from itertools import count, takewhile
from zlib import crc32

from domain.core.project import Project
from domain.core.settings import PLAN_START
from domain.fmea.worksheet import FMEA, Cause
from domain.life.log import plan_start
from domain.plant.assets import ASSETS, Asset
from domain.plant.logged_jobs import logged_jobs
from domain.programme.tasks import TASKS, TaskRow
from domain.schedule.model.limits import closed_periods
from domain.schedule.model.periods import Calendar, later, midnight
from domain.schedule.settings import PERIOD_HOURS
from domain.schedule.tables import CALENDAR_DATES, JOBS, PLAN, CalendarDate, JobRow, PlanCell

_LONGEST_STEP_H = 200 * 8760.0  # beyond any plan, and within what a date can hold
_MOST_JOBS = 200_000  # a sheet could not hold many more, and no calendar did


def with_dated_jobs(project: Project) -> Project:
    """The plan keeps its start, its tasks their due dates, and each job the date that named it in a calendar."""
    project = _with_its_start(project)
    calendar, table = Calendar.of(project), project[TASKS]
    jobs = [
        JobRow(date=calendar.last_days[period], period=period + 1, asset=row.asset, kind=row.action)
        for row in project[PLAN].records
        if row.action in ("repair", "replace") and (period := calendar.place(row.due, row.period)) is not None
    ]
    closed, firsts = closed_periods(project, calendar), {}
    for row, task in _routines(project, calendar):
        step = min(task.interval_h or 0, _LONGEST_STEP_H)
        if len(jobs) + calendar.hours / step > _MOST_JOBS:
            continue
        first = _first_due(project, task, step, calendar)
        firsts[row] = first.date()
        jobs += [
            JobRow(date=day, period=period + 1, asset=task.asset, text=task.text, trade=task.trade, task=task.id)
            for day, period in _occurrences(first, step, calendar, closed)
        ]
    if not jobs:
        return project
    jobs.sort(key=lambda job: job.date or date.min)
    dues = [due if due is not None else firsts.get(row) for row, due in enumerate(table.cells(TaskRow.first_due))]
    return project.with_tables(
        *([table.with_columns({TaskRow.first_due: dues})] if firsts else []),
        JOBS.holding(job.but(number=number) for number, job in enumerate(jobs, 1)),
        CALENDAR_DATES.holding(CalendarDate(number=number, date=job.date) for number, job in enumerate(jobs, 1)),
    )


def _with_its_start(project: Project) -> Project:
    """Format 1 started after the logbook's very last row, even a straggler."""
    plan = project[PLAN]
    ends = [due for due, period in zip(plan[PlanCell.due], plan[PlanCell.period], strict=True) if due and period == 1]
    if project.is_set(PLAN_START) or not ends:
        return project
    about = later(midnight(min(ends) + timedelta(days=1)), project.setting(PERIOD_HOURS), -1)
    start = about.date().replace(day=1)
    return project.with_setting(PLAN_START, start) if plan_start(project) < start else project


def _routines(project: Project, calendar: Calendar) -> Iterator[tuple[int, TaskRow]]:
    """With their assets. A task that renews its whole asset was a replacement in the plan, and covered longer ones."""
    modes = dict(zip(project[FMEA][Cause.id], project[FMEA][Cause.asset], strict=True))
    listed = zip(project[ASSETS][Asset.asset], project[ASSETS][Asset.retired], strict=True)
    retired = {name for name, day in listed if day and day <= calendar.start}
    tasks = [task.but(asset=task.asset or modes.get(task.mode_id)) for task in project[TASKS].records]
    whole = [task for task in tasks if task.renews_asset and task.asset and task.interval_h]
    for row, task in enumerate(tasks):
        if not (task.id and task.interval_h) or task.asset in retired or (task.renews_asset and task.asset):
            continue
        covered = (each.asset == task.asset and (each.interval_h or 0) <= task.interval_h for each in whole)
        if not (task.policy == "PSM" and any(covered)):
            yield row, task


def _first_due(project: Project, task: TaskRow, step: float, calendar: Calendar) -> datetime:
    start = midnight(calendar.start)
    done = [job.done_on for job in logged_jobs(project) if job.task_id == task.id and job.done_on < calendar.start]
    if done and (task.first_due is None or task.first_due < calendar.start):
        return max(start, later(midnight(max(done)), step, 1))
    if task.first_due:
        return midnight(task.first_due)
    share = crc32((task.asset or task.id or "").encode(errors="replace")) / 2**32
    return start + timedelta(days=int(share * step / 24))


def _occurrences(
    first: datetime, step: float, calendar: Calendar, closed: frozenset[int]
) -> Iterator[tuple[date, int]]:
    edges, waiting = calendar.edges, False
    skipped = max(0, int((edges[0] - first) / timedelta(hours=step)) - 1)
    moments = list(takewhile(edges[-1].__gt__, (later(first, step, times) for times in count(skipped))))
    cuts = [bisect_left(moments, edge) for edge in edges]
    for period in range(calendar.periods):
        due = sorted({moment.date() for moment in moments[cuts[period] : cuts[period + 1]]})
        if period in closed:
            waiting, due = waiting or bool(due), []
        elif waiting:
            waiting, due = False, due or [calendar.first_day(period)]
        yield from ((day, period) for day in due)
