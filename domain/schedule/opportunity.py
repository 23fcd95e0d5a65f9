"""The analysis `opportunity`: a line is down now, so which jobs are worth pulling forward?"""

import datetime
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from difflib import get_close_matches

import numpy as np

from algorithms.progress import Progress
from algorithms.weekly.opportunity import pulling_forward
from domain.core.analysis import Analysis, Result
from domain.core.columns import MONEY, Column, Kind, Setting
from domain.core.errors import InputError
from domain.core.project import Project, setting_place
from domain.core.rows import Cell, Row, cell, like
from domain.core.table import TableSpec
from domain.core.values import format_number
from domain.plant.assets import ASSETS, Asset, asset_names
from domain.schedule.analysis import find_plan
from domain.schedule.model.crew import assets_in
from domain.schedule.model.planning import Planning
from domain.schedule.plan.edits import with_job_moved
from domain.schedule.plan.jobs import Job, dated_jobs
from domain.schedule.plan.schedule import Schedule
from domain.schedule.plan.stored import stored_schedule
from domain.schedule.results.rounding import expected_amount
from domain.schedule.tables import JobRow, money
from domain.text.folding import fold
from domain.text.translation import tr, trn

STOPPED = Setting("asset", "Asset or area", scope="opportunity", required=True, help="What is standing still.")
HOURS = Setting("hours", "Down for", Kind.NUMBER, "h", above=0, maximum=10_000, scope="opportunity", required=True)
TEAMS = Setting("teams", "Jobs at a time", Kind.INTEGER, minimum=1, maximum=1000, scope="opportunity", default=1)
DAY = Setting(
    "day", "On", Kind.DATE, scope="opportunity", help="If empty, today, or the plan's start if today is outside it."
)


class Chance(Row):
    number: Cell[int] = like(JobRow.number)
    task: Cell[str] = like(JobRow.task)
    asset: Cell[str] = like(JobRow.asset)
    component: Cell[str] = like(JobRow.component)
    text: Cell[str] = like(JobRow.text, width=30)
    kind: Cell[str] = like(JobRow.kind)
    trade: Cell[str] = like(JobRow.trade)
    period: Cell[int] = like(JobRow.period, help="")
    date: Cell[datetime.date] = cell("Planned for", help="Empty where it falls after the plan.")
    hours: Cell[float] = cell("Duration", "h")
    gain: Cell[float] = cell("Gain", MONEY, help="The stop that is saved, less the life that is given up.")


CHANCES = TableSpec.of(Chance, "jobs", "Worth pulling forward")


@dataclass(frozen=True, eq=False)
class _Candidate:
    line: int
    job: Job | None  # None where it falls after the plan
    hours: float
    gain: float  # without the shared stop
    stop: tuple[str | None, int] | None = None  # the planned stop that it shares: the asset and the period
    stop_share: float = 0.0  # of that stop's cost
    sharing: int = 1  # how many jobs that stop has


def run_opportunity(project: Project, progress: Progress) -> Result:
    for setting in (STOPPED, HOURS):
        if project.setting(setting) is None:
            raise InputError(tr("enter what is standing still, and for how many hours"), setting_place(setting))
    stored = stored_schedule(project)
    schedule = stored or find_plan(project, "exact", None, progress).schedule
    day, stopped = _day(project, schedule), _stopped_assets(project, schedule.planning)
    now = schedule.calendar.period_of(day) or 0
    upcoming = (job for job in reversed(dated_jobs(project, schedule)) if job.period >= now and job.asset in stopped)
    next_of = {job.line: job for job in upcoming if job.needs_stop and not (job.done or job.is_round)}
    candidates = [*_task_jobs(schedule, stopped, now, next_of), *_asset_jobs(schedule, now, next_of)]
    gains = _best_fitting(candidates, project.setting(HOURS), project.setting(TEAMS))
    rows = [_row(schedule.planning, each, gain) for each, gain in sorted(gains.items(), key=lambda pair: -pair[1])]
    hours, gain = float(sum(each.hours for each in gains)), float(sum(gains.values()))
    warnings = [] if stored else [tr("No plan is stored in the project, so one was optimised for this answer.")]
    assets = [asset for asset in schedule.planning.assets if asset.name in stopped]
    if not any(asset.listed.stop_cost or asset.prices.downtime_cost_h.value for asset in assets):
        warnings.append(
            tr("A planned stop costs nothing here, so little is gained. Enter “Planned stop cost” or “Cost of a stop”.")
        )
    return Result(
        tr("Each job's saved stop and failures, less the life that is given up at its long-run cost"),
        {"jobs": len(rows), "hours": hours, "gain": gain, "day": day},
        [CHANCES.holding(rows)],
        warnings,
        [_finding(schedule, len(rows), hours, gain, bool(candidates))],
        detail={each.job.number: each.job for each in gains if each.job},
    )


def _finding(schedule: Schedule, count: int, hours: float, gain: float, had_candidates: bool) -> str:
    if not count and had_candidates:
        return tr("No job that fits in these hours is worth pulling forward: each would give up more than it saves.")
    if not count:
        return tr("No task here needs a stop, so there is nothing to pull forward.")
    return trn(
        "One job of {hours} h is worth pulling forward, and gains {gain}.",
        "{count:,} jobs are worth pulling forward. They take {hours} h, and gain {gain}.",
        count,
        hours=format_number(hours, 3),
        gain=schedule.money(gain),
    )


def _day(project: Project, schedule: Schedule) -> date:
    day, calendar = project.setting(DAY), schedule.calendar
    period = calendar.period_of(day or date.today())
    if day and period is None:
        first, last = map(schedule.formats.day, (calendar.start, calendar.last_days[-1]))
        raise InputError(tr("the plan runs from {first} to {last}", first=first, last=last), setting_place(DAY))
    return calendar.start if period is None else day or date.today()


def stoppable(project: Project) -> list[str]:
    """The areas, then the assets."""
    return list(dict.fromkeys([*sorted(filter(None, project[ASSETS][Asset.area])), *asset_names(project)]))


def _stopped_assets(project: Project, planning: Planning) -> frozenset[str]:
    name: str = project.setting(STOPPED)
    asset = (
        name if name in planning.position else next((own for own in planning.names if fold(own) == fold(name)), None)
    )
    if found := assets_in(project, None if asset else name, asset):
        return found
    message = tr("there is no asset or area “{name}” in the plan", name=name)
    if near := get_close_matches(name, stoppable(project), n=1):
        message = tr("there is no asset or area “{name}” in the plan. Did you mean {near}?", name=name, near=near[0])
    raise InputError(message, setting_place(STOPPED))


def _task_jobs(schedule: Schedule, stopped: Collection[str], now: int, next_of: dict[int, Job]) -> Iterator[_Candidate]:
    planning, first = schedule.planning, len(schedule.planning.assets)
    model, problem = planning.model, schedule.tasks.problem
    tasks = [
        at
        for at, task in enumerate(model.tasks[: model.placed])
        if task.asset in stopped and task.needs_stop and not task.shutdown_only
    ]
    planned = np.array([next_of[first + at].period if first + at in next_of else problem.periods for at in tasks], int)
    gains = pulling_forward(schedule.tasks, np.array(tasks, int), now, planned)
    for at, gain in zip(tasks, gains.tolist(), strict=True):
        job, asset = next_of.get(first + at), int(model.asset[at])
        stop_cost = float(schedule.tasks.stop_cost[asset, job.period]) if job else 0.0
        sharing = (
            int((schedule.tasks.jobs[:, job.period] & problem.tasks.needs_stop & (problem.tasks.asset == asset)).sum())
            if job
            else 1
        )
        if not any((first + at, period) in planning.done_cells for period in range(now, problem.periods)):
            yield _Candidate(
                first + at,
                job,
                model.tasks[at].duration_h,
                gain,
                (job.asset, job.period) if job else None,
                stop_cost / sharing,
                sharing,
            )


def _asset_jobs(schedule: Schedule, now: int, next_of: dict[int, Job]) -> Iterator[_Candidate]:
    for line, job in next_of.items():
        if job.action is not None:
            moved = schedule if job.period == now else with_job_moved(schedule, (line, job.period), now)
            yield _Candidate(
                line,
                job,
                job.hours,
                float(schedule.figures.downtime_cost[line, job.period]) - (moved.total - schedule.total),
            )


def _best_fitting(candidates: Sequence[_Candidate], hours: float, teams: int) -> dict[_Candidate, float]:
    """The most gain for each hour first. A planned stop is saved only if all its jobs are pulled forward."""
    saved = {each.stop for each in candidates}
    while True:
        gains = {each: each.gain + (each.stop_share if each.stop in saved else 0.0) for each in candidates}
        worthy = [each for each, gain in gains.items() if expected_amount(gain) > 0]
        left, chosen = [hours] * min(teams, len(worthy)), {}
        for each in sorted(worthy, key=lambda each: -gains[each] / max(each.hours, 0.01)):
            if fitting := [team for team, room in enumerate(left) if room >= each.hours]:
                left[min(fitting, key=left.__getitem__)] -= each.hours
                chosen[each] = gains[each]
        pulled = Counter(each.stop for each in chosen)
        kept = {each.stop for each in chosen if each.stop in saved and pulled[each.stop] < each.sharing}
        if not kept:
            return chosen
        saved -= kept


def _row(planning: Planning, candidate: _Candidate, gain: float) -> Chance:
    job, task = candidate.job, planning.task_at(candidate.line)
    row = Chance(asset=planning.asset_at(candidate.line), hours=candidate.hours, gain=expected_amount(gain))
    if task:
        row = row.but(task=task.id, component=task.component, text=task.text, kind=task.kind, trade=task.trade)
    if job:
        row = row.but(
            number=job.number, text=job.text, kind=job.kind, trade=job.trade, period=job.period + 1, date=job.due
        )
    return row


OPPORTUNITY = Analysis(
    "opportunity",
    "The line is down now",
    run_opportunity,
    settings=(STOPPED, HOURS, TEAMS, DAY),
    summary=(
        Column("jobs", "Jobs", Kind.INTEGER),
        Column("hours", "Work", Kind.NUMBER, "h"),
        money("gain", "Gain"),
        Column("day", "On", Kind.DATE),
    ),
)
