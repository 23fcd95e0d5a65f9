"""The plan as an iCalendar file (RFC 5545), which brings a calendar up to date each time that it is imported."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from hashlib import sha256

from algorithms.schedule.problem import INSPECT
from domain.core.project import Project
from domain.core.settings import PLANT
from domain.plant.assets import Asset
from domain.plant.logged_jobs import logged_jobs
from domain.schedule.handover.sheets import Line, job_line
from domain.schedule.plan.jobs import Job
from domain.schedule.plan.schedule import Schedule
from domain.schedule.tables import ACTIONS, CALENDAR_DATES, DROPPED_JOBS, JOBS
from domain.text.translation import tr, trn

_COUNTED_FROM = datetime(2020, 1, 1, tzinfo=UTC)  # the seconds since then fit SEQUENCE until 2088
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff]")


@dataclass(frozen=True)
class _Event:
    key: int | str  # a job's number, or the last day of the period whose inspections it holds
    day: date
    title: str
    description: str = ""
    trade: str | None = None
    area: str | None = None
    cancelled: bool = False


def calendar_file(project: Project, schedule: Schedule, jobs: Sequence[Job], now: datetime) -> bytes:
    """The SEQUENCE comes from the clock. A count of moves kept in the project would fall again on Undo."""
    from icalendar import Calendar, Event

    calendar, plant = Calendar(), project.setting(PLANT) or ""
    for name, value in (("version", "2.0"), ("prodid", "-//Millwright//Maintenance plan//EN"), ("method", "PUBLISH")):
        calendar.add(name, value)
    events, older = list(_planned(schedule, jobs)), _older_keys(project)
    for each in (*events, *_dropped(project, schedule, {event.key for event in events})):
        identity = sha256(repr((plant, older.get(each.key, (each.key,)))).encode(errors="replace")).hexdigest()[:32]
        fields = {
            "uid": f"{identity}@millwright",
            "dtstamp": now,
            "sequence": max(0, int((now - _COUNTED_FROM).total_seconds())),
            "dtstart": each.day,
            "dtend": each.day + timedelta(days=1),
            "summary": each.title,
            "description": each.description or None,
            "location": each.area,
            "categories": each.trade,
            "status": "CANCELLED" if each.cancelled else "CONFIRMED",
            "transp": "TRANSPARENT",
        }
        event = Event()
        for name, field in fields.items():
            if field is not None:
                event.add(name, _UNWRITABLE.sub("", field) if isinstance(field, str) else field)
        calendar.add_component(event)
    return calendar.to_ical()


def _older_keys(project: Project) -> dict[int | str | None, tuple[str | None, ...]]:
    """By number. The first release named a job by its due date, asset and task, and calendars still know it so."""
    dates = {row.number: row.date for row in project[CALENDAR_DATES].records}
    return {
        row.number: (day.isoformat(), row.asset, row.task)
        for spec in (DROPPED_JOBS, JOBS)
        for row in (project[spec].records if dates else ())
        if (day := dates.get(row.number))
    }


def _planned(schedule: Schedule, jobs: Sequence[Job]) -> Iterator[_Event]:
    """A period's inspections of whole assets make one event, which keeps a large plant's calendar readable."""
    assets, inspections = {asset.name: asset.listed for asset in schedule.planning.assets}, defaultdict(list)
    for job in jobs:
        if job.action == INSPECT:
            inspections[job.period].append(job)
        else:
            line = job_line(job, assets.get(job.asset or "") or Asset())
            title = _title(line.asset, line.work)
            title = tr("{work} (done)", work=title) if job.done else title
            yield _Event(job.number, job.due, title, "\n".join(_details(line, job.trade)), job.trade, job.area)
    for period, own in inspections.items():
        title = trn("Inspect {count:,} asset", "Inspect {count:,} assets", len(own))
        lines = (f"{job.asset}: {_number(job.number)}, {schedule.formats.day(job.due)}" for job in own)
        yield _Event(_inspections_key(schedule, period), own[0].due, title, "\n".join(lines))


def _dropped(project: Project, schedule: Schedule, planned: set[int | str]) -> Iterator[_Event]:
    seen, finished = set(planned), {(job.asset, job.task_id, job.due) for job in logged_jobs(project)}
    # A stored job may have left the plan without a new search, as when its task was deleted.
    for row in (*project[DROPPED_JOBS].records, *project[JOBS].records):
        if row.number and row.date and (period := schedule.calendar.period_of(row.date)) is not None:
            key = _inspections_key(schedule, period) if row.kind == ACTIONS[INSPECT] else row.number
            if key not in seen and (row.asset, row.task, row.date) not in finished:
                seen.add(key)
                title = tr("Cancelled: {work}", work=_title(row.asset, row.text))
                yield _Event(key, row.date, title, trade=row.trade, cancelled=True)


def _inspections_key(schedule: Schedule, period: int) -> str:
    return schedule.calendar.last_days[period].isoformat()


def _title(asset: str | None, work: str | None) -> str:
    return ": ".join(filter(None, (asset, work)))


def _number(number: int) -> str:
    return tr("Job {number}", number=number)


def _details(line: Line, trade: str | None) -> Iterator[str]:
    yield ", ".join(filter(None, (_number(line.number), trade, line.duration, *line.flags)))
    if line.isolation:
        yield tr("Isolation: {note}", note=line.isolation)
    yield from (f"{number}. {step}" for number, step in enumerate(line.steps, 1))
    if line.spares:
        yield tr("Spares: {spares}", spares=line.spares)
