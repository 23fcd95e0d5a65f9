"""The analysis `compliance`: what was done on time, what is overdue, and what is waiting."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from algorithms.progress import Progress
from domain.core.analysis import Analysis, Result
from domain.core.columns import Column, Kind, Setting
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.settings import Formats
from domain.core.values import format_percent
from domain.forecast.record import month_start
from domain.life.log import read_log
from domain.month.due.backlog import Waiting, backlog_of
from domain.month.due.duties import Duties, Duty, duties_of, kept_share
from domain.month.due.tables import BACKLOG, COMPLIANCE, LATE, ON_TIME, OPEN_ORDERS, OVERDUE, Compliance
from domain.month.reach import AS_OF, DAY, known_until
from domain.text.translation import tr, trn
from domain.text.wording import name_some

LOOK_BACK = Setting(
    "look_back", "Months to look back", Kind.INTEGER, minimum=1, maximum=600, scope="compliance", default=12
)
SUMMARY = (
    Column("statutory_overdue", "Statutory jobs overdue", Kind.INTEGER),
    Column("overdue", "Jobs overdue", Kind.INTEGER),
    Column("compliance", "PM compliance", Kind.NUMBER, percent=True, decimals=0),
    Column("on_time", "Done on time", Kind.INTEGER),
    Column("late", "Done late", Kind.INTEGER),
    Column("open_orders", "Open orders", Kind.INTEGER),
    Column("backlog_weeks", "Backlog", Kind.NUMBER, "weeks", decimals=1),
    Column("as_of", "As of", Kind.DATE),
)
_ORDER = {OVERDUE: 0, LATE: 1, ON_TIME: 2}


@dataclass(frozen=True)
class Standing:
    """A result's detail."""

    duties: Sequence[Duty]  # for each row of the table `compliance`
    waiting: Waiting


def worst_first(duties: Iterable[Duty]) -> list[Duty]:
    """Overdue jobs, then the rest, with the statutory ones first in each."""

    def rank(duty: Duty) -> tuple[bool, bool, int, int]:
        day = duty.due.toordinal()
        return duty.state != OVERDUE, not duty.statutory, _ORDER[duty.state], -day if duty.done else day

    return sorted(duties, key=rank)


def compliance_row(duty: Duty, as_of: date) -> Compliance:
    return Compliance(
        state=duty.state,
        statutory=duty.statutory,
        asset=duty.asset,
        text=duty.text,
        due=duty.due,
        done=duty.done,
        days_late=None if duty.state == ON_TIME else ((duty.done or as_of) - duty.due).days,
        skipped=len(duty.skipped) or None,
        trade=duty.trade,
        task=duty.task_id,
    )


def statutory_alarm(duties: Iterable[Duty], formats: Formats) -> str | None:
    overdue = worst_first(duty for duty in duties if duty.statutory and duty.state == OVERDUE)
    jobs = [
        tr("{work} on {asset} (due {day})", work=duty.text, asset=duty.asset, day=formats.day(duty.due))
        if duty.asset
        else tr("{work} (due {day})", work=duty.text, day=formats.day(duty.due))
        for duty in overdue
    ]
    if not jobs:
        return None
    return trn(
        "{count:,} statutory job is overdue: {jobs}.",
        "{count:,} statutory jobs are overdue: {jobs}.",
        len(jobs),
        jobs=name_some(jobs, 3),
    )


def _run(project: Project, progress: Progress) -> Result:
    found = duties_of(project)
    as_of, formats = found.as_of, Formats.of(project)
    waiting = backlog_of(project, as_of)
    if not (found.duties or found.unjudged or waiting.orders or read_log(project).span):
        raise InputError(tr("There is nothing to check yet. Import a logbook or a PM list."))
    progress.check()
    first = month_start(as_of - DAY, 1 - project.setting(LOOK_BACK))
    shown = [duty for duty in found.duties if duty.state == OVERDUE or (duty.done and duty.due >= first)]
    lines = {duty.line for duty in shown}
    shown = worst_first([*shown, *(duty for duty in found.duties if duty.is_waiting and duty.line not in lines)])
    overdue, (kept, due) = [duty for duty in shown if duty.state == OVERDUE], kept_share(found.duties, first, date.max)
    values = (
        sum(duty.statutory for duty in overdue),
        len(overdue),
        kept / due if due else None,
        sum(duty.state == ON_TIME and duty.done is not None for duty in shown),
        sum(duty.state == LATE for duty in shown),
        len(waiting.orders),
        waiting.weeks,
        as_of,
    )
    findings = [statutory_alarm(shown, formats), _kept_words(found, kept, due, formats.day(first))]
    return Result(
        tr("Each job against its due date, within the task's tolerance; none for a statutory one"),
        dict(zip((column.name for column in SUMMARY), values, strict=True)),
        [
            COMPLIANCE.holding(compliance_row(duty, as_of) for duty in shown),
            waiting.by_trade,
            OPEN_ORDERS.holding(waiting.orders),
        ],
        [*unjudged_words(found), *backlog_assumptions(waiting)],
        [text for text in (*findings, backlog_words(waiting)) if text],
        Standing(shown, waiting),
    )


def _kept_words(found: Duties, kept: int, due: int, first: str) -> str:
    if due:
        return tr(
            "Of the {due:,} preventive jobs due since {first}, {share} were done on time.",
            due=due,
            first=first,
            share=format_percent(kept / due, 2),
        )
    if found.duties or found.unjudged:
        return tr("No preventive job has fallen due since {first}.", first=first)
    return tr("The logbook shows no preventive job at a steady interval. Import your PM list, or make a plan.")


def backlog_words(waiting: Waiting) -> str | None:
    if not waiting.orders:
        return None
    values = {"hours": sum(order.hours or 0 for order in waiting.orders), "weeks": waiting.weeks}
    if waiting.weeks is None:
        return trn(
            "{count:,} open order holds {hours:,.0f} h of work. Enter the trades' weekly hours to see that in weeks.",
            "{count:,} open orders hold {hours:,.0f} h of work. Enter the trades' weekly hours to see that in weeks.",
            len(waiting.orders),
            **values,
        )
    return trn(
        "{count:,} open order holds {hours:,.0f} h, or {weeks:.1f} weeks of work.",
        "{count:,} open orders hold {hours:,.0f} h, or {weeks:.1f} weeks of work.",
        len(waiting.orders),
        **values,
    )


def unjudged_words(found: Duties) -> list[str]:
    said = []
    if names := [task.text for task in found.unjudged if task.statutory]:
        said.append(
            trn(
                "{count:,} statutory task has no known last job, so it may be overdue: {names}. Enter “Last done”.",
                "{count:,} statutory tasks have no known last job, so they may be overdue: {names}. Enter “Last done”.",
                len(names),
                names=name_some(list(dict.fromkeys(names)), 4),
            )
        )
    if count := sum(not task.statutory for task in found.unjudged):
        said.append(
            trn(
                "{count:,} task is not judged, as the logbook has no job of it.",
                "{count:,} tasks are not judged, as the logbook has no job of them.",
                count,
            )
        )
    return said


def backlog_assumptions(waiting: Waiting) -> list[str]:
    said = []
    if count := sum(bool(order.hours_assumed) for order in waiting.orders):
        said.append(
            trn(
                "{count:,} open order gives no hours, so those of a usual job are assumed.",
                "{count:,} open orders give no hours, so those of a usual job are assumed.",
                count,
            )
        )
    if waiting.estimated_trades:
        said.append(tr("Where a trade's weekly hours are not entered, those of the logbook's last year are used."))
    return said


def _today(project: Project) -> str:
    """With no logbook, what is overdue moves on with the calendar."""
    try:
        return "" if read_log(project).span else f" on {known_until(project)}"
    except InputError:
        return ""


COMPLIANCE_ANALYSIS = Analysis(
    "compliance",
    "Overdue jobs and backlog",
    _run,
    settings=(AS_OF, LOOK_BACK),
    summary=SUMMARY,
    stores=(COMPLIANCE, BACKLOG),
    stamp=_today,
)
