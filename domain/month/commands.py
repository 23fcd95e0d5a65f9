"""The commands `close-month`, `tick-off` and `agree-budget`."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import replace
from datetime import date
from pathlib import Path

from algorithms.progress import Progress
from domain.core.analysis import Result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.importing.command import add_file_arguments
from domain.month.ahead.budget import agree_budget
from domain.month.ahead.budget_tables import AGREED
from domain.month.closing.close import close_month
from domain.month.due.ticking import Tick, jobs_of_week, returned_ticks, tick_off
from domain.schedule.plan.done import Outcome
from domain.schedule.plan.jobs import planned_jobs
from domain.schedule.plan.stored import require_schedule
from domain.subject import Command, ProjectCommand
from domain.text.translation import tr


def _close(arguments: Namespace, progress: Progress) -> Result:
    from domain.importing.command_run import run_import

    if not arguments.into.exists():
        raise InputError(tr("{file}: there is no such project. Start one with import logbook.", file=arguments.into))

    def close(before: Project, imported: Project, result: Result) -> tuple[Project, Result]:
        closing = close_month(before, imported, progress.part(0.6, 0.9))
        page = [said.text or "" for said in closing.page]
        summary = {name: result.summary[name] for name in ("added", "updated", "already_there")} | closing.summary
        return closing.project, replace(result, summary=summary, tables=(), findings=[result.findings[0], *page])

    return run_import(Namespace(**vars(arguments), kind="logbook"), progress, close)


def _finding(text: str) -> tuple[int, str]:
    number, _, finding = text.partition("=")
    if not (number.strip().isdecimal() and finding.strip()):
        raise ArgumentTypeError(f"“{text}” is not JOB=TEXT")
    return int(number), finding


def _tick_arguments(parser: ArgumentParser) -> None:
    def repeated(option: str, help: str) -> None:
        parser.add_argument(option, metavar="JOB", type=int, action="append", default=[], help=help)

    parser.add_argument("project", metavar="PROJECT", type=Path)
    parser.add_argument("--pack", metavar="FILE", type=Path, help="a returned xlsx work pack")
    parser.add_argument("--week", metavar="YYYY-MM-DD", type=date.fromisoformat, help="all jobs of this day's week")
    repeated("--job", "this job, by its number; may be repeated")
    repeated("--but", "not this job; may be repeated")
    parser.add_argument("--on", metavar="YYYY-MM-DD", type=date.fromisoformat, help="the day; else each job's own")
    parser.add_argument(
        "--finding", metavar="JOB=TEXT", type=_finding, action="append", default=[], help="raises a follow-up job"
    )


def _tick(project: Project, arguments: Namespace, _progress: Progress) -> tuple[Project, Result]:
    require_schedule(project)
    findings, planned = dict(arguments.finding), {job.number for job in planned_jobs(project)}
    if not (arguments.pack or arguments.week or arguments.job or findings):
        raise InputError(tr("Say which jobs are done, with --week, --job or --pack."))
    if unknown := [number for number in (*arguments.job, *arguments.but, *findings) if number not in planned]:
        raise InputError(tr("The plan has no job {number}. `show jobs` lists them.", number=unknown[0]))
    week = [job.number for job in jobs_of_week(project, arguments.week)] if arguments.week else []
    if arguments.week and not week:
        raise InputError(tr("The plan has no job in the week of {day}.", day=arguments.week))
    numbers = dict.fromkeys([*week, *arguments.job, *findings])
    ticks = [
        *(returned_ticks(arguments.pack) if arguments.pack else ()),
        *(Tick(number, Outcome(arguments.on), findings.get(number)) for number in numbers),
    ]
    return tick_off(project, [replace(tick, is_done=False) if tick.number in arguments.but else tick for tick in ticks])


def _agree(project: Project, _arguments: Namespace, _progress: Progress) -> tuple[Project, Result]:
    agreed = agree_budget(project)
    if agreed is project:
        raise InputError(tr("No cost is logged or entered, so there is no budget to agree."))
    finding = tr("The next 12 months' budget is in the sheet “{sheet}”.", sheet=AGREED.title)
    return agreed, Result("", {"rows": len(agreed[AGREED])}, findings=[finding])


def _project_argument(parser: ArgumentParser) -> None:
    parser.add_argument("project", metavar="PROJECT", type=Path)


CLOSE_MONTH = Command(
    "close-month",
    "import a month's export, match its jobs, plan again and say what changed",
    add_file_arguments,
    _close,
)
TICK_OFF = ProjectCommand("tick-off", "enter planned jobs as done", _tick_arguments, _tick)
AGREE_BUDGET = ProjectCommand("agree-budget", "keep the budget, to hold each month against", _project_argument, _agree)
