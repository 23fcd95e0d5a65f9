"""The work list as a spreadsheet or an iCalendar file (RFC 5545)."""

import re
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta
from hashlib import sha256
from pathlib import Path

from algorithms.progress import Progress
from algorithms.schedule.problem import INSPECT
from domain.core.analysis import Result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import PLANT
from domain.core.values import format_number
from domain.schedule.analysis import OUT_OF_DATE, standing_result
from domain.schedule.handover.work_list import work_list_table
from domain.schedule.plan.jobs import Job, planned_jobs
from domain.schedule.plan.schedule import Schedule
from domain.schedule.plan.stored import require_schedule
from domain.subject import ProjectCommand
from domain.text.translation import tr
from domain.text.wording import counted

_LINE_OCTETS = 75
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")


def export_work_list(project: Project, path: Path, progress: Progress) -> int:
    """As xlsx, CSV or iCalendar by the name's ending. Returns the number of jobs."""
    # These know every table, this subject's among them.
    from domain.exporting.tables import export_table
    from domain.workbook.disk import replacing

    schedule = require_schedule(project)
    suffix, jobs = path.suffix.casefold(), list(planned_jobs(project))
    if suffix not in (".xlsx", ".csv", ".ics"):
        raise InputError(f"{path}: the work list is exported to a name that ends in .xlsx, .csv or .ics")
    if not jobs:
        raise InputError("The plan has no jobs, so there is no work list to export.")
    if suffix == ".ics":
        with replacing(path) as file:
            file.write(b"".join(map(_folded, _calendar_lines(project, schedule, jobs))))
    else:
        export_table(work_list_table(schedule.planning, jobs), path, schedule.formats.currency, progress)
    return len(jobs)


def _calendar_lines(project: Project, schedule: Schedule, jobs: list[Job]) -> Iterator[str]:
    plant, stamp = project.setting(PLANT) or "", f"{datetime.now(UTC):%Y%m%dT%H%M%SZ}"
    yield from ("BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//Millwright//Maintenance plan//EN", "CALSCALE:GREGORIAN")
    for key, (day, title, lines) in _events(schedule, jobs).items():
        # The same job keeps its id, so a calendar updates it at the next import instead of doubling it.
        identity = sha256(repr((plant, key)).encode(errors="replace")).hexdigest()[:32]
        yield from ("BEGIN:VEVENT", f"UID:{identity}@millwright", f"DTSTAMP:{stamp}")
        yield from (f"DTSTART;VALUE=DATE:{day:%Y%m%d}", f"DTEND;VALUE=DATE:{day + timedelta(days=1):%Y%m%d}")
        yield from (f"SUMMARY:{_escaped(title)}", "DESCRIPTION:" + _escaped("\n".join(lines)))
        yield from ("TRANSP:TRANSPARENT", "END:VEVENT")
    yield "END:VCALENDAR"


def _events(schedule: Schedule, jobs: list[Job]) -> dict[tuple[object, ...], tuple[date, str, list[str]]]:
    """A day's inspections make one event, which keeps a large plant's calendar readable."""
    events: dict[tuple[object, ...], tuple[date, str, list[str]]] = {}
    for job in jobs:
        inspection = job.action == INSPECT
        key = (job.due.isoformat() if inspection else job.number,)
        lines = events[key][2] if key in events else []
        lines.append(_job_line(schedule, job))
        title = (
            f"Inspect {counted(len(lines), 'asset')}" if inspection else ": ".join(filter(None, (job.asset, job.text)))
        )
        events[key] = (job.due, title, lines)
    return events


def _job_line(schedule: Schedule, job: Job) -> str:
    parts = (
        job.asset,
        job.text,
        job.trade,
        job.hours and f"{format_number(job.hours)} h{' (assumed)' * job.hours_guessed}",
        job.price and f"{schedule.formats.money(job.price)}{' (assumed)' * job.price_guessed}",
        job.done and "done",
    )
    return ", ".join(str(part) for part in parts if part)


def _escaped(text: str) -> str:
    return re.sub(r"([\\;,])", r"\\\1", _CONTROL.sub("", text)).replace("\n", "\\n")


def _folded(line: str) -> bytes:
    """No line is longer than 75 octets, and none is cut inside a character."""
    data, parts, start = line.encode(errors="replace"), [], 0
    while len(data) - start > _LINE_OCTETS - 1:
        end = start + _LINE_OCTETS - 1
        while data[end] & 0xC0 == 0x80:
            end -= 1
        parts.append(data[start:end])
        start = end
    return b"\r\n ".join([*parts, data[start:]]) + b"\r\n"


def _add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("project", type=Path, metavar="PROJECT")
    parser.add_argument("--out", type=Path, required=True, metavar="FILE", help="ends in .xlsx, .csv or .ics")


def _run(project: Project, arguments: Namespace, progress: Progress) -> tuple[Project, Result]:
    count = export_work_list(project, arguments.out, progress)
    warnings = [] if standing_result(project) else [tr(OUT_OF_DATE)]
    return project, Result("", {"file": str(arguments.out), "jobs": count}, warnings=warnings)


WORK_LIST_COMMAND = ProjectCommand(
    "work-list", "export the stored plan's jobs to a spreadsheet or calendar", _add_arguments, _run
)
