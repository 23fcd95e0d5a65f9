"""The analysis `programme`."""

from functools import partial

from algorithms.progress import Progress
from domain.core.analysis import Analysis, Result
from domain.core.columns import MONEY, Column, Kind
from domain.core.errors import InputError, Place
from domain.core.project import Project
from domain.plant.logbook import LOGBOOK
from domain.programme.audit import Audit, audit
from domain.programme.current import todays_programme
from domain.programme.review.proposals import Proposer
from domain.programme.settings import SETTINGS
from domain.programme.tasks import TASKS
from domain.programme.views import tables
from domain.programme.views.brief import in_words
from domain.programme.views.causes import part_verdicts
from domain.programme.views.summary import assumptions, findings, headline
from domain.text.translation import tr


def _number(name: str, label: str, unit: str = "") -> Column:
    return Column(name, label, Kind.NUMBER, unit)


SUMMARY = (
    Column("tasks", "Tasks today", Kind.INTEGER),
    Column("changes", "Changes", Kind.INTEGER),
    _number("saving_per_year", "Saving a year", MONEY),
    _number("saving_p10", "Saving, low end of the 80 % band", MONEY),
    _number("saving_p90", "Saving, high end", MONEY),
    _number("cost_per_year", "Cost a year today", MONEY),
    _number("proposed_cost_per_year", "Cost a year as proposed", MONEY),
    _number("failures_per_year", "Part failures a year today"),
    _number("proposed_failures_per_year", "Part failures a year as proposed"),
    _number("downtime_h_per_year", "Downtime a year today", "h"),
    _number("proposed_downtime_h_per_year", "Downtime a year as proposed", "h"),
    _number("task_h_per_year", "Hours of tasks a year today", "h"),
    _number("proposed_task_h_per_year", "Hours of tasks a year as proposed", "h"),
    Column("explained_share", "Last year's preventive jobs explained", Kind.NUMBER, percent=True),
    Column("costs_in_hours", "Costs are hours", Kind.BOOLEAN),
)


def checked_audit(project: Project, proposer: Proposer) -> Audit:
    """A task with a cell that cannot be read would be judged on a guess."""
    project[TASKS].require_readable(column for column in TASKS.columns if column.is_numeric)
    made = audit(project, proposer(project))
    if not (made.lines or made.exposed or len(project[LOGBOOK])):
        place = Place(tr("Sheet {title}", title=LOGBOOK.title), LOGBOOK.name)
        raise InputError(tr("import a logbook or a PM list, or apply a type of the starter library"), place)
    return made


def _run(proposer: Proposer, project: Project, progress: Progress) -> Result:
    progress.report(None, tr("Auditing the programme"))
    made = checked_audit(project, proposer)
    progress.check()
    today, proposed, parts = made.today, made.proposed, part_verdicts(project, made)
    values = (
        sum(each.today is not None for line in made.lines for each in line.advice),
        len(made.changes),
        made.gain.cost,
        *made.band,
        today.cost,
        proposed.cost,
        today.failures,
        proposed.failures,
        # No hours at all means that none were logged.
        *((today.downtime_h, proposed.downtime_h) if today.downtime_h or proposed.downtime_h else (None, None)),
        today.work_h,
        proposed.work_h,
        todays_programme(project).explained_share,
        made.amount.in_hours,
    )
    return Result(
        method=tr("each task's long-run cost under the task model, over the lives and prices that the logbook allows"),
        summary={column.name: value for column, value in zip(SUMMARY, values, strict=True)},
        tables=[
            tables.line_table(project, made.lines),
            tables.trade_table(made),
            tables.part_table(parts),
            tables.question_table(made),
            tables.advice_table(project, made),
            tables.change_table(project, made),
        ],
        warnings=list(assumptions(project, made)),
        findings=[headline(project, made), *findings(project, made, parts)],
        detail=list(in_words(project, made, parts)),
    )


def _in_brief(result: Result) -> Result:
    return Result("", warnings=result.warnings, findings=[*result.findings, *result.detail])


def programme_analysis(proposer: Proposer) -> Analysis:
    return Analysis(
        "programme",
        "Programme audit",
        partial(_run, proposer),
        settings=SETTINGS,
        summary=SUMMARY,
        stores=(tables.ADVICE, tables.CHANGES),
        in_brief=_in_brief,
    )
