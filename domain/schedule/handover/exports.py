"""The commands `work-list` and `work-pack`, which write the plan for a spreadsheet or a calendar."""

from argparse import ArgumentParser, Namespace
from datetime import UTC, date, datetime
from pathlib import Path

from algorithms.progress import Progress
from domain.core.analysis import Result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.exporting.tables import export_table
from domain.plant.language import crew_language
from domain.reports.blocks import ReportOptions
from domain.schedule.analysis import OUT_OF_DATE, standing_result
from domain.schedule.handover.calendar_file import calendar_file
from domain.schedule.handover.pack_workbook import write_pack_workbook
from domain.schedule.handover.sheets import trade_sheets
from domain.schedule.handover.weeks import Handout
from domain.schedule.handover.work_list import work_list_table
from domain.schedule.plan.jobs import planned_jobs
from domain.schedule.plan.stored import require_schedule
from domain.schedule.tables import DROPPED_JOBS
from domain.subject import ProjectCommand
from domain.text.translation import speaking, tr
from domain.workbook.disk import write_whole


def export_work_list(project: Project, path: Path, progress: Progress) -> int:
    """As xlsx, CSV or iCalendar by the name's ending. Returns the number of jobs."""
    schedule, suffix, jobs = require_schedule(project), path.suffix.casefold(), planned_jobs(project)
    if suffix not in (".xlsx", ".csv", ".ics"):
        raise InputError(tr("{path}: the work list is exported to a name that ends in .xlsx, .csv or .ics", path=path))
    if not jobs and not (suffix == ".ics" and len(project[DROPPED_JOBS])):
        raise InputError(tr("The plan has no jobs, so there is no work list to export."))
    if suffix == ".ics":
        with speaking(crew_language(project)):
            calendar = calendar_file(project, require_schedule(project), planned_jobs(project), datetime.now(UTC))
        write_whole(path, calendar)
    else:
        export_table(work_list_table(schedule.planning, jobs), path, schedule.formats.currency, progress)
    return len(jobs)


def export_work_pack(project: Project, path: Path, options: ReportOptions, progress: Progress) -> int:
    """Returns the number of jobs. The plan must be stored, so that their numbers still hold when they come back."""
    if path.suffix.casefold() != ".xlsx":
        raise InputError(tr("{path}: this work pack is an Excel workbook, so its name ends in .xlsx", path=path))
    day = require_schedule(project).formats.day
    with speaking(crew_language(project)):
        handout = Handout.of(project, options, progress)
        first, last = handout.days(options)
        sheets = trade_sheets(handout, first, last)
        if count := sum(len(sheet.lines) for sheet in sheets):
            write_pack_workbook(project, sheets, path, progress)
            return count
    raise InputError(tr("No job is left to do from {first} to {last}.", first=day(first), last=day(last)))


def _exported(project: Project, path: Path, count: int) -> tuple[Project, Result]:
    warnings = [] if standing_result(project) else [tr(OUT_OF_DATE)]
    return project, Result("", {"file": str(path), "jobs": count}, warnings=warnings)


def _list_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("project", type=Path, metavar="PROJECT")
    parser.add_argument("--out", type=Path, required=True, metavar="FILE", help="ends in .xlsx, .csv or .ics")


def _run_list(project: Project, arguments: Namespace, progress: Progress) -> tuple[Project, Result]:
    return _exported(project, arguments.out, export_work_list(project, arguments.out, progress))


def _pack_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("project", type=Path, metavar="PROJECT")
    parser.add_argument("--out", type=Path, required=True, metavar="FILE.xlsx")
    parser.add_argument("--from", dest="first_day", metavar="YYYY-MM-DD", type=date.fromisoformat)
    parser.add_argument("--to", dest="last_day", metavar="YYYY-MM-DD", type=date.fromisoformat)


def _run_pack(project: Project, arguments: Namespace, progress: Progress) -> tuple[Project, Result]:
    options = ReportOptions(arguments.first_day, arguments.last_day)
    return _exported(project, arguments.out, export_work_pack(project, arguments.out, options, progress))


WORK_LIST_COMMAND = ProjectCommand(
    "work-list", "export the stored plan's jobs to a spreadsheet or calendar", _list_arguments, _run_list
)
WORK_PACK_COMMAND = ProjectCommand(
    "work-pack", "write a week's jobs as a workbook for the crew to fill in", _pack_arguments, _run_pack
)
