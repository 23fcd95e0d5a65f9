"""Ticking jobs off, and the follow-up jobs that their findings raise."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from pathlib import Path

from domain.core.analysis import Result
from domain.core.project import Project
from domain.importing.done_jobs import join_done_jobs
from domain.month.reach import known_until
from domain.plant.logbook import LOGBOOK, Event
from domain.schedule.model.periods import midnight
from domain.schedule.plan.done import Outcome, mark_each_done
from domain.schedule.plan.jobs import Job, planned_jobs
from domain.schedule.plan.stored import require_schedule
from domain.schedule.settings import WEEK_H
from domain.text.folding import phrase_of
from domain.text.translation import trn
from domain.text.wording import name_some

# What a crew writes under "Finding" to say that there was none.
_NO_FINDING = (
    "ok, okay, all ok, good, all good, fine, none, no, nil, nothing, nothing found, no fault found, no defects, nff, "
    "n/a, na, done, pass, passed, -, bien, todo bien, sin novedad, nada, ninguno, conforme, tudo ok, ras, r.a.s., "
    "rien, bon, i.o., io, in ordnung, ohne befund, o.b., keine"
)
_NOTHING = frozenset(map(phrase_of, _NO_FINDING.split(",")))


@dataclass(frozen=True)
class Tick:
    number: int
    outcome: Outcome = field(default_factory=Outcome)
    finding: str | None = None
    is_done: bool = True
    asset: str | None = None  # as the work pack has it, for a job that has left the plan


def week_of(day: date, project: Project) -> tuple[date, date]:
    """The first and last day. Weeks start on the weekday that a weekly plan does, else on Monday."""
    calendar = require_schedule(project).calendar
    weekday = calendar.start.weekday() if calendar.period_hours == WEEK_H else 0
    first = day - timedelta(days=(day.weekday() - weekday) % 7)
    return first, first + timedelta(days=6)


def first_open_week(project: Project) -> date:
    """A day of the first week with a job left, from the last that the logbook knows of."""
    start, jobs = require_schedule(project).calendar.start, planned_jobs(project)
    known = known_until(project)
    since = week_of(known, project)[0] if jobs and known <= jobs[-1].due else start
    return next((job.due for job in jobs if job.due >= since and not job.done), max(since, start))


def jobs_of_week(project: Project, day: date) -> list[Job]:
    first, last = week_of(day, project)
    return [job for job in planned_jobs(project) if first <= job.due <= last]


def returned_ticks(path: Path) -> list[Tick]:
    from domain.schedule.handover.returned import read_returned_pack

    return [
        Tick(line.number, Outcome(line.day, line.cost, line.hours), line.finding, line.done, line.asset)
        for line in read_returned_pack(path)
    ]


def tick_off(project: Project, ticks: Sequence[Tick]) -> tuple[Project, Result]:
    """A job that the logbook has already is passed over, and a finding that is open already raises nothing."""
    start = require_schedule(project).calendar.start
    project = with_logged_jobs(project, start)
    jobs = {job.number: job for job in planned_jobs(project)}
    known = [tick for tick in ticks if tick.number in jobs]
    fresh = {tick.number: tick for tick in known if tick.is_done and not jobs[tick.number].done}
    raised = _follow_ups(project, [(jobs.get(tick.number), tick) for tick in ticks], start)
    if fresh:
        project = mark_each_done(project, [(jobs[number], tick.outcome) for number, tick in fresh.items()])
    project = project.with_tables(project[LOGBOOK].appended(LOGBOOK.holding(raised))) if raised else project
    before = sum(tick.is_done for tick in known) - len(fresh)
    findings = [trn("{count:,} job was entered as done.", "{count:,} jobs were entered as done.", len(fresh))]
    if before:
        findings.append(trn("{count:,} was in the logbook already.", "{count:,} were in the logbook already.", before))
    if raised:
        findings.append(
            trn("{count:,} finding raised a follow-up job.", "{count:,} findings raised follow-up jobs.", len(raised))
        )
    strangers = [tick for tick in ticks if tick.number not in jobs and tick.is_done]
    summary = {"done": len(fresh), "already_done": before, "follow_ups": len(raised), "not_planned": len(strangers)}
    return project, Result("", summary, warnings=_not_planned(strangers), findings=findings)


def with_logged_jobs(project: Project, start: date) -> Project:
    """Rows that were typed, or that came before the plan was made, may be its jobs too."""
    rows = [row for row, moment in enumerate(project[LOGBOOK][Event.start]) if moment and moment.date() >= start]
    return join_done_jobs(project, rows).project


def _follow_ups(project: Project, ticks: Iterable[tuple[Job | None, Tick]], start: date) -> list[Event]:
    log, rows = project[LOGBOOK], []
    raised = zip(log[Event.asset], log[Event.text], log[Event.status], log[Event.raised_by], strict=True)
    known = {(asset, text) for asset, text, status, task in raised if task and status == "open"}
    for job, tick in ticks:
        asset, text = job.asset if job else tick.asset, " ".join((tick.finding or "").split())
        if phrase_of(text) not in _NOTHING and (asset, text) not in known:
            known.add((asset, text))
            day = midnight(tick.outcome.day or (job.due if job else start))
            row = Event(asset=asset, start=day, kind="repair", status="open", text=text, raised_by=str(tick.number))
            if job:
                row = row.but(component=job.component, trade=job.trade, raised_by=job.task_id or row.raised_by)
            rows.append(row)
    return rows


def _not_planned(ticks: Sequence[Tick]) -> list[str]:
    if not ticks:
        return []
    return [
        trn(
            "Job {numbers} is not in the plan as it stands, so it was not entered. "
            "If the logbook lacks it, type it in there.",
            "The jobs {numbers} are not in the plan as it stands, so they were not entered. "
            "If the logbook lacks them, type them in there.",
            len(ticks),
            numbers=name_some([tick.number for tick in ticks], 12),
        )
    ]


def close_orders(project: Project, rows: Iterable[int], day: date) -> Project:
    """Open orders that have been done."""
    changes: dict[tuple[int, object], object] = {}
    for row in rows:
        changes |= {(row, Event.status): "done", (row, Event.start): midnight(day)}
    return project.with_tables(project[LOGBOOK].with_cells(changes))
