"""Telling which imported rows are the plan's jobs, so that a job that was ticked off is not logged twice."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import NamedTuple

from domain.core.columns import Column
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.naming.logbook import named_rows
from domain.plant.naming.reader import Action
from domain.programme.model import Task
from domain.programme.today.joining import all_tasks
from domain.programme.today.logged import logged_work
from domain.programme.today.spellings import Job, likeness
from domain.schedule.tables import JOBS, JobRow
from domain.text.folding import phrase_of

_SAME_WORDS, _LEAST_LIKENESS, _SAME_DAY = 2.0, 0.4, 0.1
_USUAL_DAYS, _MOST_DAYS_EARLY, _MOST_DAYS_OFF_A_TICK, _FOLLOW_UP_DAYS = 120, 90, 45, 366
_DAYS_BEFORE_A_FOLLOW_UP = 6  # its own day may be only the planned one
_KEPT_FROM_TICK: Sequence[Column] = (
    Event.trade,
    Event.cost,
    Event.duration_h,
    Event.labour_h,
    Event.component,
    Event.position,
    Event.mode_id,
)


@dataclass(frozen=True)
class Joined:
    project: Project
    absorbed: Sequence[int] = ()  # the rows, as they were numbered, that an imported row took the place of
    rows: Mapping[int, bool] = field(default_factory=dict)  # the imported rows that are jobs: whether it took one's


class _Wanted(NamedTuple):
    """A job that the export may hold."""

    day: date
    about: JobRow
    row: int | None = None  # of the logbook, for a job that was ticked off or a follow-up
    is_follow_up: bool = False


def join_done_jobs(project: Project, rows: Iterable[int]) -> Joined:
    """Each of these logbook rows that is a job of the plan gets its task and due date, and replaces its tick."""
    log, wanted = project[LOGBOOK], _wanted(project)
    assets, starts, statuses = log[Event.asset], log[Event.start], log[Event.status]
    free = [
        row
        for row in rows
        if assets[row] in wanted and starts[row] and statuses[row] in (None, "done")
        if not (log[Event.due][row] or log[Event.task][row] or log[Event.raised_by][row])
    ]
    try:
        pairs = _pairs(project, free, wanted) if free else {}
    except InputError:  # a fault elsewhere in the project is listed under Problems, and must not stop an import
        pairs = {}
    if not pairs:
        return Joined(project)
    changes = {(row, column): value for row, job in pairs.items() for column, value in _cells(log, row, job)}
    absorbed = sorted(job.row for job in pairs.values() if job.row is not None)
    log = log.with_cells(changes)
    joined = project.with_tables(log.without_rows(absorbed) if absorbed else log)
    return Joined(joined, absorbed, {row: job.row is not None for row, job in pairs.items()})


def _wanted(project: Project) -> dict[str | None, list[_Wanted]]:
    """By asset. An import writes a status and a tick does not, which is how a tick is known to be one still."""
    log, wanted, logged = project[LOGBOOK], defaultdict(list), set()
    columns = (log[Event.asset], log[Event.task], log[Event.due], log[Event.status], log[Event.raised_by])
    for row, (asset, task, due, status, raised_by) in enumerate(zip(*columns, strict=True)):
        if due:
            logged.add((asset, task, due))
        is_own = status != "cancelled" if raised_by else due and status is None
        if is_own and (event := log.record(row)).start and not event.order:
            kind = "renew" if task and event.kind == "replace" else event.kind
            about = JobRow(task=task, text=event.text, component=event.component, kind=kind, date=due)
            wanted[asset].append(_Wanted(event.start.date(), about, row, bool(raised_by)))
    for job in project[JOBS].records:
        if job.date and (job.asset, job.task, job.date) not in logged:
            wanted[job.asset].append(_Wanted(job.date, job))
    wanted.pop(None, None)
    return wanted


def _pairs(project: Project, rows: Sequence[int], wanted: Mapping[str | None, Sequence[_Wanted]]) -> dict[int, _Wanted]:
    """The likest words first, a tick before a job that is only planned, and then the nearest day."""
    judge, log, bids = _Judge(project), project[LOGBOOK], []
    for row in rows:
        asset, day = log[Event.asset][row], (log[Event.start][row] or datetime.min).date()
        for at, job in enumerate(wanted[asset]):
            late = (day - job.day).days
            if abs(late) <= _FOLLOW_UP_DAYS and (fit := judge.fit(row, job, late)):
                same_week = day.isocalendar()[:2] == job.day.isocalendar()[:2]
                bids.append((-fit, job.row is None, abs(late) / (2 if same_week else 1), row, at))
    pairs: dict[int, _Wanted] = {}
    jobs = zip(log[Event.asset], log[Event.task], log[Event.start], strict=True)
    taken: set[Hashable] = {(asset, task, start.date()) for asset, task, start in jobs if task and start}
    for *_, row, at in sorted(bids):
        asset = log[Event.asset][row]
        job = wanted[asset][at]
        # Several rows of one day, as for parts and for labour, are one job.
        visit = (asset, job.about.task or job.about.kind, (log[Event.start][row] or datetime.min).date())
        if row not in pairs and (asset, at) not in taken and (job.row is not None or visit not in taken):
            pairs[row] = job
            taken |= {(asset, at), visit}
    return pairs


class _Judge:
    def __init__(self, project: Project) -> None:
        log, work = project[LOGBOOK], logged_work(project)
        self._texts, self._kinds, self._whole = log[Event.text], log[Event.kind], log[Event.whole_asset]
        self._named, self._speller = named_rows(project), work.speller
        self._tasks: Mapping[str | None, Task] = {task.id: task for task in all_tasks(project)}
        self._task_of = {row: task.id for task in self._tasks.values() for row in task.log_rows}
        self._job_of = {row: job for jobs in work.jobs.values() for job, own in jobs.items() for row in own}
        self._fits: dict[tuple[int, str | None, str | None], float] = {}

    def fit(self, row: int, job: _Wanted, late: int) -> float:
        """0 if the row is not that job."""
        if job.is_follow_up:
            return self._follows_up(row, job) if late >= -_DAYS_BEFORE_A_FOLLOW_UP else 0.0
        if self._kinds[row] == "failure" or not self._is_in_reach(job, late):
            return 0.0
        if (key := (row, job.about.task, job.about.text)) not in self._fits:
            self._fits[key] = self._likeness(row, job.about)
        if self._fits[key] or job.row is None or abs(late) > 1 or row in self._task_of:
            return self._fits[key]
        # The site words it otherwise, but it is preventive work on that asset, on the day of the tick.
        parts = {self._named[row].component, job.about.component} - {None}
        return _SAME_DAY if row in self._job_of and len(parts) < 2 else 0.0

    def _is_in_reach(self, job: _Wanted, late: int) -> bool:
        task = self._tasks.get(job.about.task)
        days = ((task.interval_h or task.max_interval_h or 0) / 24 if task else 0) or _USUAL_DAYS
        half = max(days / 2, min(days - 1, 6))
        if job.row is not None:
            return abs(late) <= min(half, _MOST_DAYS_OFF_A_TICK)
        return -min(half, _MOST_DAYS_EARLY) <= late <= max(half, days - 1)

    def _likeness(self, row: int, about: JobRow) -> float:
        text, logged = phrase_of(self._texts[row] or ""), self._job_of.get(row)
        if text and text == phrase_of(about.text or ""):
            return _SAME_WORDS
        if about.task is None:
            is_whole = self._whole[row] or (about.kind != "repair" and self._named[row].component is None)
            return float(self._kinds[row] == about.kind and bool(is_whole) and row not in self._task_of)
        if self._task_of.get(row) == about.task:
            return 1.0
        task = self._tasks.get(about.task)
        planned = task.job if task else None
        if not isinstance(planned, Job):
            planned = self._speller.job(about.kind or "", about.component, None, about.text or "")
        found = likeness(planned, logged) if logged else 0.0
        return 0.9 * found if found >= (1 if row in self._task_of else _LEAST_LIKENESS) else 0.0

    def _follows_up(self, row: int, job: _Wanted) -> float:
        named = self._named[row]
        if phrase_of(self._texts[row] or "") == phrase_of(job.about.text or ""):
            return _SAME_WORDS
        part = self._named[job.row].component if job.row is not None else None
        mended = named.action in (Action.SWAPPED, Action.REPAIRED)
        return _LEAST_LIKENESS if mended and part and named.component == part else 0.0


def _cells(log: Table[Event], row: int, job: _Wanted) -> Iterator[tuple[Column, object]]:
    """The file's values win over the tick's."""
    if not job.is_follow_up:
        yield from ((Event.task, job.about.task), (Event.due, job.about.date), (Event.status, "done"))
        if job.about.task is None and job.about.kind != "inspect":
            yield from ((Event.whole_asset, True), (Event.kind, job.about.kind))
    if job.row is not None:
        for column in (*_KEPT_FROM_TICK, *log.own):
            if log.cells(column)[row] is None and (value := log.cells(column)[job.row]) is not None:
                yield column, value
