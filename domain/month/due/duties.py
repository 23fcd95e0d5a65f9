"""Every preventive job that fell due: when, and whether it was done on time."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta

from domain.core.memo import remembered
from domain.core.project import Project
from domain.life.log import hours_of, moment_of, plan_start, read_log
from domain.month.due.clocks import Rule
from domain.month.due.tables import LATE, MISSED, ON_TIME, OVERDUE, Missed
from domain.month.reach import DAY, known_until
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.logged_jobs import logged_jobs
from domain.plant.meters import usage
from domain.programme.current import todays_programme
from domain.programme.intervals import WEEK_H
from domain.programme.model import Source, Task
from domain.programme.review.decisions import DECISIONS
from domain.programme.tasks import TASKS, TaskRow
from domain.programme.today.found import recurring_jobs
from domain.programme.today.logged import logged_work
from domain.schedule.model.first_dates import longest_gap_h
from domain.schedule.plan.jobs import Job, planned_jobs
from domain.schedule.tables import ASSUMED_DATES, JOBS, JobRow

Line = tuple[str | None, str | None]  # a task's id; or for work on a whole asset, None and the asset

_PLANNING_SLACK = timedelta(days=7)  # the plan chooses a week, and then any working day in it
_ROUND_H = 2 * WEEK_H


@dataclass(frozen=True, slots=True)
class Duty:
    task_id: str | None
    asset: str | None
    text: str
    trade: str | None
    statutory: bool
    due: date
    state: str
    done: date | None = None
    row: int | None = None  # of the logbook
    skipped: tuple[date, ...] = ()

    @property
    def line(self) -> Line:
        return line_of(self.task_id, self.asset)

    @property
    def is_waiting(self) -> bool:
        """Not done, and not late yet."""
        return self.done is None and self.state == ON_TIME


@dataclass(frozen=True)
class Duties:
    as_of: date
    duties: Sequence[Duty]
    unjudged: Sequence[Task]  # tasks of which no job and no date is known


def line_of(task_id: str | None, asset: str | None) -> Line:
    return (task_id, None) if task_id else (None, asset)


@dataclass
class _Series:
    """All that is known of one task's jobs."""

    about: Duty
    rule: Rule = field(default_factory=Rule)
    planned_rule: Rule = field(default_factory=Rule)  # the plan may have the interval that the audit proposes
    rows: set[int] = field(default_factory=set)
    restarts: list[date] = field(default_factory=list)  # days from which the interval counts, without a job of its own
    first_due: date | None = None
    missed: list[date] = field(default_factory=list)
    planned: list[date] = field(default_factory=list)
    goes_on: bool = True


@remembered
def duties_of(project: Project) -> Duties:
    as_of, jobs = known_until(project), planned_jobs(project)
    tasks = {task.id: task for task in todays_programme(project).tasks}
    series = _task_series(project, tasks)
    _add_planned(project, series, tasks, jobs)
    times, dues = read_log(project).times.tolist(), project[LOGBOOK][Event.due]
    duties, unjudged = [], []
    for (task_id, _), each in series.items():
        done = sorted((moment_of(times[row]).date(), dues[row] is None, row) for row in each.rows)
        own = list(_judged(each, [(day, dues[row], row) for day, _, row in done], as_of))
        task = tasks.get(task_id or "")
        if task and not done and (not own or _is_unlogged_round(task)):
            unjudged.append(task)
        else:
            duties += own
    return Duties(as_of, duties, unjudged)


def _is_unlogged_round(task: Task) -> bool:
    """Few plants raise an order for a daily or weekly round, so silence says nothing of it."""
    return not task.statutory and (task.interval_h or _ROUND_H) < _ROUND_H


def _task_series(project: Project, tasks: Mapping[str, Task]) -> dict[Line, _Series]:
    work, meters, listed = logged_work(project), usage(project), project[TASKS].records
    uneven = {found.id for found in recurring_jobs(project).values() if not found.rhythm.is_even}
    changes, start_h = defaultdict(list), hours_of(plan_start(project))
    for each in project[DECISIONS].records:
        if each.effective_from and each.decision != "declined":
            changes[each.task].append((each.effective_from, each.interval_h))
    series: dict[Line, _Series] = {}
    for task in tasks.values():
        row = TaskRow() if task.row is None else listed[task.row]
        restarts = [work.times[at] for at in work.failures.get((task.asset or "", task.component or ""), ())]
        if task.kind != "renew" or task.fixed_dates:
            restarts = []
        if task.since_h is not None and not task.first_due and (row.since_h is not None or not task.last_done):
            restarts.append(max(start_h - task.since_h, hours_of(date(1900, 1, 1))))
        first_job = moment_of(work.times[task.log_rows[0]]).date() if task.log_rows else None
        rule = Rule(
            # Jobs that recur unevenly follow a meter or a need, and no interval was ever agreed for them.
            None if task.source is Source.FOUND and task.id in uneven else longest_gap_h(task),
            task.tolerance_h if task.interval_h else 0.0 if task.max_interval_h else None,
            task.statutory,
            (row.first_due or row.last_done or first_job) if task.fixed_dates else None,
            meters.get(task.asset or "") if task.interval_usage and task.interval_h != row.interval_h else None,
            row.interval_h,
            tuple(sorted(changes[task.id], key=lambda change: change[0])),
        )
        days = [*(moment_of(time).date() for time in restarts), *filter(None, [row.last_done])]
        # Fixed dates may stand on a year planner's first mark, long before anything was logged.
        first_due = None if task.fixed_dates and not days else row.first_due
        series[task.id, None] = _Series(_about(task), rule, rule, set(task.log_rows), days, first_due)
    for task in tasks.values():
        if shorter := series.get((task.includes, None)):
            shorter.restarts += [moment_of(work.times[at]).date() for at in task.log_rows]
    return series


def _about(work: Task | Job) -> Duty:
    task_id = work.id if isinstance(work, Task) else work.task_id
    return Duty(task_id, work.asset, work.text, work.trade, work.statutory, date.min, ON_TIME)


def _add_planned(project: Project, series: dict[Line, _Series], tasks: Mapping[str, Task], jobs: Sequence[Job]) -> None:
    for job in jobs:
        line = line_of(job.task_id, job.asset)
        own = series.get(line) or series.setdefault(line, _Series(_about(job)))
        if not own.planned and job.task and job.task_id:
            own.planned_rule = replace(own.rule, interval_h=own.rule.interval_h and longest_gap_h(job.task))
            own.rows.update(job.task.log_rows)
        if not job.done:
            own.planned.append(job.due)
    for line, day in _passed_dates(project):
        if known := series.get(line):
            known.missed.append(day)
    log, history = project[LOGBOOK], read_log(project).is_history
    for row, (due, task_id, asset) in enumerate(zip(log[Event.due], log[Event.task], log[Event.asset], strict=True)):
        is_done = due and (history[row] or (asset is None and log[Event.start][row]))
        if is_done and (known := series.get(line_of(task_id, asset))):
            known.rows.add(row)
    for task in tasks.values() if jobs else ():
        # A plan of the proposed programme leaves out the found tasks that the audit would drop.
        if task.source is Source.FOUND and not series[task.id, None].planned:
            series[task.id, None].goes_on = False


def _passed_dates(project: Project) -> Iterator[tuple[Line, date]]:
    """Those that a plan gave before its start moved on, whether by closing a month or by an import."""
    start, jobs = plan_start(project), project[JOBS]
    logged = {(line_of(job.task_id, job.asset), job.due) for job in logged_jobs(project)}
    dates = [
        *((row.task, row.asset, row.due) for row in project[MISSED].records),
        *((row.task, None, row.first_due) for row in project[ASSUMED_DATES].records),
        *zip(jobs[JobRow.task], jobs[JobRow.asset], jobs[JobRow.date], strict=True),
    ]
    for task_id, asset, day in dates:
        if day and day < start and (line_of(task_id, asset), day) not in logged:
            yield line_of(task_id, asset), day


def _judged(series: _Series, jobs: Sequence[tuple[date, date | None, int]], as_of: date) -> Iterator[Duty]:
    """`jobs` are the done ones, oldest first: each one's day, its day in the plan, and its row."""
    restarts, last = sorted(series.restarts), None
    same_job = timedelta(hours=(series.rule.interval_h or 0) / 4)

    def counted_from(day: date) -> date | None:
        before = bisect_right(restarts, day - DAY)
        return max(filter(None, (last, *restarts[:before][-1:])), default=None)

    for day, planned, row in jobs:
        if last and planned is None and day - last <= same_job:
            continue
        # A failure may have restarted the interval, but many plants go on by the calendar.
        due = _due(series, last, planned, day) if last else None
        if due is None or day > due + series.rule.grace:
            due = _due(series, counted_from(day), planned, day)
        if due:
            is_late = day > due + series.rule.grace
            skipped = series.rule.skipped(due, day) if is_late else ()
            yield replace(series.about, due=due, state=LATE if is_late else ON_TIME, done=day, row=row, skipped=skipped)
        last = day
    since = counted_from(date.max)
    planned = next((day for day in series.planned if since is None or day > since + _early(series.planned_rule)), None)
    if series.goes_on and (due := _due(series, since, planned, None)):
        is_late = as_of > due + series.rule.grace
        skipped = series.rule.skipped(due, as_of) if is_late else ()
        yield replace(series.about, due=due, state=OVERDUE if is_late else ON_TIME, skipped=skipped)


def _due(series: _Series, since: date | None, planned: date | None, done: date | None) -> date | None:
    """The plan's day, unless the plan put the job off, or it had been missed before."""
    served = since + _early(series.planned_rule) if since else date.min
    missed = min((day for day in series.missed if served < day <= (done or day)), default=None)
    planned = min(filter(None, (planned, missed)), default=None)
    rule = series.planned_rule if planned else series.rule
    by_rule = rule.due_after(since, done) if since else None
    first = series.first_due
    if first and (since is None or since < first - _early(rule)) and (done is None or done >= first - _early(rule)):
        by_rule = first
    if planned is None or by_rule is None:
        return planned or by_rule
    if rule.statutory:
        return by_rule if done else min(by_rule, planned)
    return planned if planned <= by_rule + rule.grace + _PLANNING_SLACK else by_rule


def _early(rule: Rule) -> timedelta:
    """A job this long before a date still serves it."""
    return timedelta(hours=min(rule.interval_h or 0, 1e5) / 2)


def kept_share(duties: Sequence[Duty], first: date, last: date) -> tuple[int, int]:
    """Of the jobs that were due in these days: how many were on time, and how many there were."""
    counted = [duty for duty in duties if first <= duty.due <= last and not duty.is_waiting]
    skipped = sum(first <= day <= last for duty in duties for day in duty.skipped)
    return sum(duty.state == ON_TIME for duty in counted), len(counted) + skipped


def with_missed_jobs(project: Project, before: date) -> Project:
    """Keep the planned jobs of earlier days that were not done, before the plan gives them new dates."""
    planned = {line_of(job.task_id, job.asset) for job in planned_jobs(project) if not job.done and job.due < before}
    kept = {(line_of(row.task, row.asset), row.due) for row in project[MISSED].records}
    rows = [
        Missed(task=duty.task_id, asset=duty.asset, text=duty.text, due=duty.due)
        for duty in duties_of(project).duties
        if duty.done is None and duty.due < before and duty.line in planned and (duty.line, duty.due) not in kept
    ]
    return project.with_tables(project[MISSED].appended(MISSED.holding(rows)))
