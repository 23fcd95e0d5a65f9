"""One page of what a month's export changed."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date, timedelta

from algorithms.progress import Progress
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.rows import Cell, Row, cell
from domain.core.settings import Formats
from domain.core.table import TableSpec
from domain.forecast.outlook import forecast_of
from domain.life.parts import part_lives
from domain.month.ahead.spares import SPARES_ANALYSIS
from domain.month.changes import changes_words, tried_changes
from domain.month.due.analysis import backlog_words, statutory_alarm, unjudged_words
from domain.month.due.backlog import backlog_of
from domain.month.due.duties import duties_of
from domain.month.glance.figures import Scope
from domain.month.glance.glance import Glance, glance_of
from domain.month.glance.tiles import days_words, jumps_words, overdue_words, tiles_of
from domain.month.reach import DAY, logged_days
from domain.plant.register import PartKey
from domain.plant.stock import STOCK
from domain.reports.blocks import Block, Bullets, Heading, Paragraph, Report, ReportOptions, ReportSpec
from domain.schedule.model.planning import planning_of
from domain.schedule.plan.jobs import Job, planned_jobs
from domain.schedule.settings import FROZEN_WEEKS, KEEP_PLAN
from domain.text.translation import phrase, tr, trn
from domain.text.wording import name_some

TOPICS = {
    "alarm": phrase("Act now"),
    "month": phrase("The month"),
    "jobs": phrase("The jobs"),
    "outlook": phrase("The outlook"),
    "plan": phrase("The new plan"),
}
_NEAR = timedelta(weeks=13)


class Said(Row):
    closed_to: Cell[date] = cell("Closed up to")
    topic: Cell[str] = cell("Topic", choices=tuple(TOPICS), choice_labels=tuple(TOPICS.values()), width=14)
    text: Cell[str] = cell("What changed", width=110)


CLOSINGS = TableSpec.of(
    Said, "closings", "What changed", help="Each month that you close with its export leaves its page here."
)


def _wearing(project: Project) -> set[PartKey]:
    return {key for key, life in part_lives(project).items() if life.wears}


def _year_ahead(project: Project) -> float:
    return float(forecast_of(project, 12).by_month.sum())


class Before:
    """What the project said before the export. It is read once, as only one snapshot's figures are remembered."""

    def __init__(self, project: Project) -> None:
        self._covered = logged_days(project)
        self._jobs = {job.number: job for job in planned_jobs(project)}
        self._wearing, self._failures = _wearing(project), _year_ahead(project) if self._covered else None
        self._due: Sequence[Job] = ()

    def note_jobs(self, imported: Project, end: date) -> None:
        """The old plan's jobs up to the export's end, now that its rows are matched to them."""
        unlogged = {task.id for task in duties_of(imported).unjudged}
        jobs = (job for job in planned_jobs(imported) if job.due < end)
        self._due = [job for job in jobs if not (job.is_round and job.task_id in unlogged)]

    def page(self, project: Project) -> tuple[list[Said], dict[str, object]]:
        formats, covered = Formats.of(project), logged_days(project)
        is_later = self._covered and covered and self._covered[1] < covered[1]
        first = self._covered[1] + DAY if self._covered and is_later else None
        glance, duties = glance_of(project, Scope(first, covered[1] if covered else None)), duties_of(project)
        jobs = planned_jobs(project)
        moved = _moved(self._jobs, jobs)
        lines: dict[str, list[str | None]] = {
            "alarm": [statutory_alarm(glance.overdue, formats), jumps_words(glance), *_spares_words(project)],
            "month": [*_month_words(glance, formats, bool(is_later) or not self._covered)],
            "jobs": [
                self._jobs_words(),
                overdue_words(glance),
                *(unjudged_words(duties)[:1] if any(task.statutory for task in duties.unjudged) else ()),
                backlog_words(backlog_of(project, duties.as_of)),
            ],
            "outlook": [
                *self._outlook_words(project),
                *changes_words([each.change for each in tried_changes(project)]),
            ],
            "plan": [*self._plan_words(project, jobs, moved)] if jobs or self._jobs else [_no_plan()],
        }
        summary: dict[str, object] = {
            "closed_to": glance.figures.last,
            "failures": glance.figures.failures,
            "jobs_due": len(self._due),
            "jobs_done": sum(job.done for job in self._due),
            "overdue": len(glance.overdue),
            "statutory_overdue": sum(duty.statutory for duty in glance.overdue),
            "plan_start": planning_of(project).calendar.start if jobs else None,
            "jobs_moved": len(moved),
        }
        return [Said(topic=topic, text=text) for topic, texts in lines.items() for text in texts if text], summary

    def _jobs_words(self) -> str | None:
        if not self._due:
            return None
        done = sum(job.done for job in self._due)
        if not done:
            return tr(
                "The logbook shows none of the {due:,} jobs that the plan had for these days. If your export leaves "
                "preventive work out, undo this, tick the jobs off, and close the month again.",
                due=len(self._due),
            )
        return tr(
            "The logbook shows {done:,} of the {due:,} jobs that the plan had for these days.",
            done=done,
            due=len(self._due),
        )

    def _outlook_words(self, project: Project) -> Iterator[str]:
        if self._failures is not None:
            yield tr(
                "The forecast for the next 12 months is {now:,.0f} failures; it was {was:,.0f}.",
                now=_year_ahead(project),
                was=self._failures,
            )
        wearing = _wearing(project)
        if names := _part_names(wearing - self._wearing):
            yield tr("Wear is now proven for {names}. See what the programme's audit advises.", names=names)
        if names := _part_names(self._wearing - wearing):
            yield tr("Wear is no longer proven for {names}.", names=names)

    def _plan_words(self, project: Project, jobs: Sequence[Job], moved: Sequence[Job]) -> Iterator[str]:
        planning = planning_of(project)
        start = planning.calendar.start
        weeks = project.setting(FROZEN_WEEKS) if project.setting(KEEP_PLAN) else 0
        yield trn(
            "It starts on {day}, with its first week frozen.",
            "It starts on {day}, with its first {count} weeks frozen.",
            weeks,
            day=planning.formats.day(start),
        )
        caught_up = [job for job in moved if self._jobs[job.number].due < start]
        near = [job for job in moved if start <= self._jobs[job.number].due < start + _NEAR]
        if caught_up:
            yield trn(
                "{count:,} job that was not done has a new date.",
                "{count:,} jobs that were not done have new dates.",
                len(caught_up),
            )
        yield tr(
            "Of the {total:,} jobs that it had in the next 13 weeks, rounds aside, {count:,} moved to another week.",
            total=sum(start <= job.due < start + _NEAR and not job.is_round for job in self._jobs.values()),
            count=len(near),
        )
        was, now = ({job.task_id: job for job in each if job.task_id} for each in (self._jobs.values(), jobs))
        listed = {task.id for task in planning.programme.tasks}
        if names := _task_names([job for key, job in was.items() if key not in listed]):
            yield tr("No longer in the programme, as the logbook or the audit now has it: {names}.", names=names)
        if names := _task_names([job for key, job in now.items() if key not in was and job.due < start + _NEAR]):
            yield tr("New in the plan: {names}.", names=names)


def _no_plan() -> str:
    return tr("There is no plan yet. Once you make one, closing a month moves it on.")


def _moved(before: Mapping[int, Job], jobs: Sequence[Job]) -> list[Job]:
    """To another week."""
    return [
        job
        for job in jobs
        if not job.is_round and (was := before.get(job.number))
        if was.due.isocalendar()[:2] != job.due.isocalendar()[:2]
    ]


def _part_names(keys: set[PartKey]) -> str:
    return name_some([f"{key.component} ({key.asset_type})" for key in sorted(keys)], 4)


def _task_names(jobs: Sequence[Job]) -> str:
    return name_some([f"{job.text} ({job.asset})" if job.asset else job.text for job in jobs], 4)


def _month_words(glance: Glance, formats: Formats, is_new: bool) -> Iterator[str]:
    days = days_words(glance.figures.first, glance.figures.last, formats)
    yield tr("The export adds {days}.", days=days) if is_new else tr("The logbook still ends with {days}.", days=days)
    for tile in tiles_of(glance, formats)[:4]:
        if tile.is_known:
            yield tr("{figure}: {value} ({note}).", figure=tile.label, value=tile.value, note=tile.note)
    if names := name_some([each.name for each in glance.assets[:3]]):
        yield tr("The worst assets were {names}.", names=names)


def _spares_words(project: Project) -> Sequence[str]:
    if not len(project[STOCK]):
        return ()
    result = SPARES_ANALYSIS.run(project, Progress())
    return result.findings[: bool(result.summary["jobs_too_late"]) + bool(result.summary["to_order"])]


def with_page(project: Project, closed_to: date, page: Sequence[Said]) -> Project:
    """It takes the place of an earlier page for the same day."""
    table = project[CLOSINGS]
    kept = table.without_rows(row for row, day in enumerate(table[Said.closed_to]) if day == closed_to)
    return project.with_tables(kept.appended(CLOSINGS.holding(said.but(closed_to=closed_to) for said in page)))


def page_of(project: Project, until: date | None = None) -> tuple[date, dict[str, list[str]]]:
    """The last page, by topic."""
    rows = [row for row in project[CLOSINGS].records if row.closed_to and row.closed_to <= (until or date.max)]
    if not rows:
        raise InputError(tr("No month has been closed yet. Import next month's export, and let it close the month."))
    day = max(row.closed_to or date.min for row in rows)
    texts = {topic: [row.text or "" for row in rows if (row.closed_to, row.topic) == (day, topic)] for topic in TOPICS}
    return day, {topic: own for topic, own in texts.items() if own}


def _build(project: Project, options: ReportOptions, _progress: Progress) -> Report:
    day, page = page_of(project, options.last_day)
    blocks: list[Block] = [Paragraph(tr("The logbook was closed up to {day}.", day=Formats.of(project).day(day)))]
    for topic, texts in page.items():
        blocks += [Heading(tr(TOPICS[topic]), 2), Bullets(texts)]
    return Report(tr("What changed"), blocks)


CLOSING_REPORT = ReportSpec("what-changed", "What changed last month", _build)
