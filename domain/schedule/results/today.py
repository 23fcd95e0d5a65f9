"""What the plant would do without this plan: today's tasks when they are due, and overhauls as logged."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from algorithms.schedule.problem import FREE, Plan
from domain.core.project import Project
from domain.life.log import hours_of, read_log
from domain.programme.audit import own_audit
from domain.programme.current import todays_programme
from domain.programme.intervals import YEAR_H
from domain.programme.model import Task
from domain.schedule.model.failures import part_key
from domain.schedule.model.planning import Planning, planning_for
from domain.schedule.plan.schedule import RENEWALS, Schedule
from domain.schedule.plan.stored import on_due_dates
from domain.schedule.results.totals import Totals


def as_today(project: Project, schedule: Schedule) -> tuple[Schedule, Totals] | None:
    """With its totals for the failures of the same parts as the plan counts. None where there is nothing to compare."""
    planning = schedule.planning
    if planning.programme_name == "none" or not planning.model.tasks:
        return None
    overhauls = _logged_overhauls(project, planning)
    agreed = planning.task_problem.tasks.interval_h > 0
    jobs = np.where(agreed[:, None], on_due_dates(planning.task_problem), schedule.tasks.jobs)
    on_dates = Schedule.of(planning.without_pins(), overhauls, jobs)
    if planning.programme_name == "today":
        return (on_dates, Totals.of(on_dates)) if agreed.any() or planning.model.rounds else None
    today, totals = _todays_tasks(project, schedule, overhauls)
    # What the changes to the programme are worth is the audit's to say. The plan adds only what its dates save.
    audited = own_audit(project).gain.cost * (planning.hour_price or 1.0) * planning.calendar.hours / YEAR_H
    return today, replace(totals, cost=on_dates.cost + audited, carry_over=on_dates.carry_over)


def _todays_tasks(project: Project, schedule: Schedule, overhauls: Plan) -> tuple[Schedule, Totals]:
    planning = schedule.planning
    programme, planned = todays_programme(project), planning.programme.tasks
    added, dropped = _untended(planned, programme.tasks), _untended(programme.tasks, planned)
    current = planning_for(project, replace(programme, tasks=(*programme.tasks, *added)), "today")
    free = {task.id for task in programme.tasks if not task.interval_h}
    today = Schedule.of(current, overhauls, _with_jobs_of(schedule, current, free))
    if not dropped:
        return today, Totals.of(today)
    wider = planning_for(project, replace(planning.programme, tasks=(*planned, *dropped)), "proposed")
    same_footing = Schedule.of(wider, schedule.plan, _with_jobs_of(schedule, wider, {task.id for task in planned}))
    return today, Totals.of(schedule).changed_as(Totals.of(same_footing), Totals.of(today))


def _logged_overhauls(project: Project, planning: Planning) -> Plan:
    """Each asset is repaired and replaced as a whole as often as its logbook shows, where the price is known."""
    log, calendar, problem = read_log(project), planning.calendar, planning.unpinned
    plan, start = problem.default_plan.copy(), hours_of(calendar.start)
    for at, asset in enumerate(planning.assets):
        rows = log.rows_of.get(asset.name, np.empty(0, int))
        rows = rows[log.whole_asset[rows] & (log.times[rows] < start) & np.isin(log.kinds[rows], list(RENEWALS))]
        if not len(rows) or not asset.life.watched_h:
            continue
        word = max(RENEWALS, key=log.kinds[rows].tolist().count)
        if not asset.job_is_guessed(word):
            gap = max(asset.life.watched_h / len(set(log.times[rows].tolist())), calendar.period_hours)
            hours = np.arange(max(0.0, log.times[rows[-1]] + gap - start), calendar.hours, gap)
            periods = (hours // calendar.period_hours).astype(int)
            open_periods = np.flatnonzero(problem.forced[at] == FREE)
            later = np.searchsorted(open_periods, periods)
            plan[at, open_periods[later[later < len(open_periods)]]] = RENEWALS[word]
    return plan


def _untended(tasks: Sequence[Task], others: Sequence[Task]) -> list[Task]:
    """Those that have no counterpart among the others, as tasks that are never due."""
    covered, ids = set(map(part_key, others)), {task.id for task in others}
    alone = {part_key(task): task for task in tasks if task.stakes and not task.governs_renewal}
    return [
        replace(task, interval_h=None, max_interval_h=None, first_due=None, includes=None)
        for key, task in alone.items()
        if key not in covered and task.id not in ids
    ]


def _with_jobs_of(schedule: Schedule, planning: Planning, ids: Collection[str]) -> np.ndarray:
    """The plan's own jobs for these tasks, and the due dates for the rest."""
    jobs = on_due_dates(planning.task_problem)
    for at, task in enumerate(planning.model.tasks[: planning.model.placed]):
        line = schedule.planning.line_of(None, task.id)
        if task.id in ids and line is not None:
            jobs[at] = schedule.task_counts[line - len(schedule.planning.assets)] > 0
    return jobs


def uncredited_tasks(schedule: Schedule, today: Schedule) -> list[Task]:
    """The plan's new tasks whose benefit is not known, so that against today they only cost."""
    known = {task.id for task in today.planning.model.tasks if task.interval_h or task.max_interval_h}
    return [
        task for task in schedule.planning.model.tasks if not task.stakes and task.interval_h and task.id not in known
    ]
