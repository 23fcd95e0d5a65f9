"""The tasks that do nothing: those of retired assets, and those that repeat another."""

import math
from collections.abc import Iterable, Iterator, Mapping

from domain.core.errors import Problem
from domain.core.memo import remembered
from domain.core.project import Project
from domain.programme.model import Task
from domain.programme.tasks import TASKS, TaskRow
from domain.programme.today.joining import all_tasks
from domain.text.folding import phrase_of
from domain.text.translation import tr


def governing_among(tasks: Iterable[Task]) -> dict[str, Task]:
    whole = [task for task in tasks if task.governs_renewal and task.interval_h]
    return {task.asset or "": task for task in sorted(whole, key=lambda task: task.interval_h or 0)[::-1]}


def repeats_among(tasks: Iterable[Task], governing: Mapping[str, Task]) -> dict[str, Task]:
    """By id, the other task that does the same work at least as often."""
    repeats, first = {}, dict[object, Task]()
    # Of two alike, the one that may not be dropped stays.
    for task in sorted(tasks, key=lambda task: (task.interval_h or math.inf, not task.is_protected)):
        if task.interval_h is None or task.asset is None:
            continue
        whole = governing.get(task.asset)
        if task.kind == "renew" and whole and whole is not task and (whole.interval_h or 0) <= task.interval_h:
            repeats[task.id] = whole
            continue
        # Two checks of one part may look for different things, and "filter" may name two filters.
        work = (task.asset, task.job, task.mode_id, phrase_of(task.text), task.trade)
        other = first.setdefault(work if task.kind == "renew" else (*work, task.interval_h), task)
        if other is not task and not task.is_protected:
            repeats[task.id] = other
    return repeats


@remembered
def repeated_tasks(project: Project) -> Mapping[str, Task]:
    tasks = all_tasks(project)
    return repeats_among(tasks, governing_among(tasks))


def task_problems(project: Project) -> Iterator[Problem]:
    table = project[TASKS]
    if not len(table):
        return
    repeated = repeated_tasks(project)
    for task in all_tasks(project):
        if task.row is None:
            continue
        if other := repeated.get(task.id):
            message = tr("{task} already does this at least as often", task=other.id)
            if other.governs_renewal:
                message = tr(
                    "{task} already renews {asset} at least as often, so the plan leaves this task out",
                    task=other.id,
                    asset=task.asset,
                )
            yield Problem(message, table.place(task.row, TaskRow.interval_h), is_error=False)
        elif task.interval_h is None and task.interval_usage:
            message = tr("{asset} has no meter readings or usage a day, so this has no date", asset=task.asset)
            yield Problem(message, table.place(task.row, TaskRow.interval_usage), is_error=False)
        elif not (task.interval_h or task.max_interval_h or task.can_be_judged):
            message = tr("empty, so the plan leaves this task out")
            yield Problem(message, table.place(task.row, TaskRow.interval_h), is_error=False)
