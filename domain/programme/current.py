"""Today's programme, ready to plan: the listed tasks, joined with those that the logbook shows."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from algorithms.weekly.gap_costs import share_missed
from domain.core.memo import remembered
from domain.core.project import Project
from domain.plant.logbook import LOGBOOK, Event
from domain.programme.intervals import WEEK_H, YEAR_H
from domain.programme.model import Programme, Stakes, Task, copied
from domain.programme.tasks import TASKS
from domain.programme.today.idle import retired_assets
from domain.programme.today.joining import all_tasks
from domain.programme.today.logged import logged_work
from domain.programme.today.needless import governing_among, repeats_among

_ORDER = {"renew": 0, "check": 1, "test": 2}


@remembered
def todays_programme(project: Project) -> Programme:
    return programme_of(project, all_tasks(project))


@remembered
def governing_tasks(project: Project) -> Mapping[str, Task]:
    """By asset, the task whose fixed interval governs its renewal. The optimiser governs every other asset's."""
    return governing_among(all_tasks(project)) if len(project[TASKS]) else {}


def programme_of(project: Project, tasks: Sequence[Task]) -> Programme:
    return Programme(_with_stakes(plannable(project, tasks)), *_unexplained_work(project))


def plannable(project: Project, tasks: Sequence[Task]) -> list[Task]:
    """Without the tasks of retired assets, those with no date, and the renewals that a whole asset's renewal covers."""
    retired, governing = retired_assets(project), governing_among(tasks)
    repeats = repeats_among((task for task in tasks if task.asset in governing), governing)
    return [
        task
        for task in tasks
        if task.asset not in retired
        and (task.interval_h or task.max_interval_h or task.can_be_judged)
        and not (task.id in repeats and repeats[task.id].governs_renewal)
    ]


def _with_stakes(tasks: Sequence[Task]) -> tuple[Task, ...]:
    """Where several tasks guard one part, one of them carries its failures, so that the plan counts them once."""
    slots = defaultdict(list)
    for task in tasks:
        if task.can_be_judged:
            slots[task.slot].append(task)
    stakes = {}
    for guards in slots.values():
        first, *others = sorted(guards, key=lambda task: (_ORDER[task.kind], task.interval_h or math.inf))
        stakes[first.id] = _stakes(first, [other for other in others if other.interval_h])
        # A task with no agreed interval has nothing else to be timed by.
        stakes.update({other.id: _stakes(other, ()) for other in others if not other.interval_h})
    return tuple(copied(task, stakes=stakes[task.id]) if task.id in stakes else task for task in tasks)


def _stakes(task: Task, others: Iterable[Task]) -> Stakes | None:
    if (guarded := task.guarded) is None or guarded.law is None or guarded.is_patched:
        return None
    missed = math.prod(
        float(share_missed(other.interval_h or 0, other.guarded.pf_interval_h or 0, other.guarded.detection.value))
        for other in others
        if other.kind == "check" and other.guarded
    )
    return Stakes(
        scale_h=guarded.law.scale if task.kind == "renew" else guarded.law.mean,
        failure_cost=missed * guarded.failure_cost.value + (1 - missed) * guarded.renewal_cost.value,
        shape=guarded.law.shape if task.kind == "renew" else 1.0,
        renewal_cost=guarded.renewal_cost.value if task.kind == "check" else 0.0,
        pf_interval_h=guarded.pf_interval_h or 0.0,
        detection_probability=guarded.detection.value,
        demand_h=guarded.demand_h or 0.0,
        failure_h=missed * guarded.failure_h.value + (1 - missed) * guarded.renewal_h.value,
        renewal_h=guarded.renewal_h.value,
        positions=guarded.positions,
    )


@remembered
def _unexplained_work(project: Project) -> tuple[Mapping[str | None, float], float | None]:
    """Of the logbook's last year: the weekly hours of preventive work that is no task's, and the share that is."""
    work, log = logged_work(project), project[LOGBOOK]
    rows = [row for jobs in work.jobs.values() for own in jobs.values() for row in own]
    recent = [row for row in rows if work.times[row] > work.end - YEAR_H]
    if not recent:
        return {}, None
    explained = {row for task in all_tasks(project) for row in task.log_rows}
    weeks = min(YEAR_H, max(4 * WEEK_H, work.end - work.start)) / WEEK_H
    trades, labour, durations = log[Event.trade], log[Event.labour_h], log[Event.duration_h]
    hours: dict[str | None, float] = defaultdict(float)
    for row in recent:
        if row not in explained and (spent := labour[row] or durations[row]):
            hours[trades[row]] += spent / weeks
    return dict(hours), sum(row in explained for row in recent) / len(recent)
