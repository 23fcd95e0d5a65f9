"""The analysis `shutdowns`: what goes into each, its hours by trade, and what another date would cost."""

import datetime
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from algorithms.progress import Progress
from algorithms.schedule.solution import NoPlan, Options
from domain.core.analysis import Analysis, Result
from domain.core.columns import MONEY, Column, Kind
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import Table, TableSpec
from domain.core.values import format_number
from domain.plant.calendar import SHUTDOWNS
from domain.schedule.analysis import find_plan
from domain.schedule.model.crew import Outage
from domain.schedule.model.planning import planning_for
from domain.schedule.plan.jobs import Job, dated_jobs
from domain.schedule.plan.schedule import Schedule
from domain.schedule.plan.search import solve_jointly
from domain.schedule.plan.stored import stored_schedule
from domain.schedule.results.rounding import expected_amount
from domain.schedule.settings import SEED
from domain.schedule.tables import JobRow
from domain.schedule.wording.progress import progress_words
from domain.text.translation import tr, trn

_SHIFTS = (-8, -4, -2, -1, 0, 1, 2, 4, 8)  # periods
_SECONDS_EACH = 20.0


class ShutdownJob(Row):
    shutdown: Cell[str] = cell("Shutdown", width=16)
    number: Cell[int] = like(JobRow.number)
    date: Cell[datetime.date] = like(JobRow.date, help="")
    asset: Cell[str] = like(JobRow.asset, width=12)
    text: Cell[str] = like(JobRow.text, width=30)
    trade: Cell[str] = like(JobRow.trade)
    hours: Cell[float] = cell("Duration", "h")
    task: Cell[str] = like(JobRow.task)


class ShutdownHours(Row):
    shutdown: Cell[str] = like(ShutdownJob.shutdown)
    trade: Cell[str] = like(JobRow.trade)
    jobs: Cell[int] = cell("Jobs")
    hours: Cell[float] = cell("Planned", "h")
    available_h: Cell[float] = cell("Its own", "h", help="Empty where the trade's usual hours are used.")


class OtherDate(Row):
    shutdown: Cell[str] = like(ShutdownJob.shutdown)
    first_day: Cell[date] = cell("If it started on")
    extra_cost: Cell[float] = cell("Costs more", MONEY, help="In cost and carry-over, with the plan optimised again.")
    put_off: Cell[int] = cell("Jobs put off")


SHUTDOWN_JOBS = TableSpec.of(ShutdownJob, "shutdown_jobs", "What goes into it")
SHUTDOWN_HOURS = TableSpec.of(ShutdownHours, "shutdown_hours", "Its hours by trade")
OTHER_DATES = TableSpec.of(OtherDate, "shutdown_dates", "What another date would cost")


def shutdown_contents(schedule: Schedule, jobs: Sequence[Job]) -> tuple[Table[ShutdownJob], Table[ShutdownHours]]:
    crew, listed, hours = schedule.planning.crew, [], []
    for outage in crew.outages:
        by_trade: dict[int, list[Job]] = defaultdict(list, {trade: [] for trade in outage.hours if crew.trades[trade]})
        for job in jobs:
            if job.shutdown == outage.name and outage.first_day <= job.due <= outage.last_day:
                by_trade[crew.position(job.trade)].append(job)
                listed.append(
                    ShutdownJob(
                        shutdown=outage.name,
                        number=job.number,
                        date=job.due,
                        asset=job.asset,
                        text=job.text,
                        trade=job.trade,
                        hours=job.hours,
                        task=job.task_id,
                    )
                )
        hours += [
            ShutdownHours(
                shutdown=outage.name,
                trade=crew.name(trade),
                jobs=len(own),
                hours=float(sum(job.hours for job in own)),
                available_h=outage.hours.get(trade),
            )
            for trade, own in by_trade.items()
        ]
    return SHUTDOWN_JOBS.holding(listed), SHUTDOWN_HOURS.holding(hours)


def other_dates(project: Project, schedule: Schedule, progress: Progress) -> Table[OtherDate]:
    """Each shutdown moved by itself. Every plan here is made afresh and without pins, so that they compare fairly."""
    planning, calendar = schedule.planning, schedule.calendar
    step = timedelta(days=7 * max(1, round(calendar.period_hours / 168)))
    trials = [
        (outage, shift * step)
        for outage in planning.crew.outages
        for shift in _SHIFTS
        if not shift
        or calendar.start
        <= outage.first_day + shift * step
        <= calendar.last_days[-1] - (outage.last_day - outage.first_day)
    ]

    def optimised(moved: Project, at: int) -> Schedule | None:
        progress.check()
        progress.report(at / len(trials), tr("Planning with the shutdown on other dates"))
        try:
            again = planning_for(moved, planning.programme, planning.programme_name)
            return solve_jointly(
                again,
                Options(_SECONDS_EACH, project.setting(SEED)),
                progress.part(at / len(trials), (at + 1) / len(trials)).worded(progress_words),
            ).schedule
        except NoPlan:
            return None

    base = optimised(project, 0) if trials else None
    plans = [
        optimised(_moved(project, outage, shift), at) if shift else base for at, (outage, shift) in enumerate(trials)
    ]
    progress.check()
    return OTHER_DATES.holding(
        OtherDate(
            shutdown=outage.name,
            first_day=outage.first_day + shift,
            extra_cost=expected_amount(plan.total - base.total),
            put_off=len(plan.tasks.put_off),
        )
        for (outage, shift), plan in zip(trials, plans, strict=True)
        if plan and base
    )


def _moved(project: Project, outage: Outage, shift: timedelta) -> Project:
    rows = (
        row.but(first_day=outage.first_day + shift, last_day=outage.last_day + shift)
        if (row.name or outage.name, row.first_day) == (outage.name, outage.first_day)
        else row
        for row in project[SHUTDOWNS].records
    )
    return project.with_tables(SHUTDOWNS.holding(rows))


def run_shutdowns(project: Project, progress: Progress) -> Result:
    schedule = stored_schedule(project) or find_plan(project, "exact", None, progress.part(0, 0.1)).schedule
    if not schedule.planning.crew.outages:
        said = tr("No shutdown falls within the plan. Enter one under Limits ▸ Shutdowns.")
        return Result("", {"shutdowns": 0, "jobs": 0}, findings=[said])
    jobs, hours = shutdown_contents(schedule, dated_jobs(project, schedule))
    dates = other_dates(project, schedule, progress.part(0.1, 1))
    summary = {"shutdowns": len(schedule.planning.crew.outages), "jobs": len(jobs)}
    return Result(
        tr("The plan, optimised again for each date"),
        summary,
        [jobs, hours, dates],
        findings=list(_findings(schedule, jobs, dates)),
    )


def _findings(schedule: Schedule, jobs: Table[ShutdownJob], dates: Table[OtherDate]) -> Iterator[str]:
    for name in dict.fromkeys(outage.name for outage in schedule.planning.crew.outages):
        hours = [row.hours or 0.0 for row in jobs.records if row.shutdown == name]
        yield trn(
            "“{name}” holds one job of {hours} h.",
            "“{name}” holds {count:,} jobs, which take {hours} h.",
            len(hours),
            name=name,
            hours=format_number(sum(hours), 3),
        )
        best = min(
            (row for row in dates.records if row.shutdown == name),
            key=lambda row: (row.put_off, row.extra_cost),
            default=None,
        )
        if best and best.first_day and best.extra_cost and best.extra_cost < 0:
            yield tr(
                "Starting it on {day} would save about {amount}.",
                day=schedule.formats.day(best.first_day),
                amount=schedule.money(-best.extra_cost),
            )


SHUTDOWN_REVIEW = Analysis(
    "shutdowns",
    "Review the shutdowns",
    run_shutdowns,
    summary=(Column("shutdowns", "Shutdowns", Kind.INTEGER), Column("jobs", "Jobs", Kind.INTEGER)),
)
