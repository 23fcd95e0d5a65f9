"""How the task list and the logbook agree."""

from collections.abc import Mapping, Sequence

from domain.core.columns import Column
from domain.core.estimates import Basis, Origin
from domain.core.memo import remembered
from domain.core.project import Project
from domain.programme.model import Source, Task
from domain.programme.review.decisions import latest_decisions
from domain.programme.tasks import TASKS, TaskRow
from domain.programme.today.guarded import costs_in_hours
from domain.programme.today.joining import all_tasks
from domain.programme.today.logged import logged_work
from domain.programme.views.words import how_often
from domain.subject import Derived, Overlay
from domain.text.translation import Wording

_STANDINGS = {
    "done": "Listed and done",
    "never done": "Listed, never done",
    "unlisted": "Done, not listed",
    "found": "Found in the logbook",
    "listed": "Listed",
}
STANDING = Column(
    "standing", "In the logbook", choices=tuple(_STANDINGS), choice_labels=tuple(_STANDINGS.values()), width=17
)
EVERY = Column("every", "How often", width=14)
_FROM_TEXT = Origin(Basis.ESTIMATED, Wording("from_task_text", "from the task's text, policy or failure mode")())
_FROM_LOG = Origin(Basis.ESTIMATED, Wording("from_task_jobs", "from its jobs in the logbook, or its part's")())
_USUAL = Origin(Basis.ASSUMED, Wording("usual_for_task", "none is entered or logged")())


@remembered
def standings(project: Project) -> Mapping[str, str]:
    """By task id. Only a logbook that holds preventive jobs, for longer than the interval, shows a task undone."""
    work, tasks, decided = logged_work(project), all_tasks(project), latest_decisions(project)
    has_list = any(task.source is Source.LISTED and task.id not in decided for task in tasks)

    def standing(task: Task) -> str:
        if task.source is Source.FOUND:
            return "unlisted" if has_list else "found"
        if task.log_rows:
            return "done"
        is_new = task.id in decided or task.set_by or task.basis
        was_due = task.interval_h and work.end - work.start > 1.2 * task.interval_h
        return "never done" if work.jobs and was_due and not is_new else "listed"

    return {task.id: standing(task) for task in tasks}


def _filled_in(project: Project) -> Sequence[Derived]:
    by_row = {task.row: task for task in all_tasks(project)} if len(project[TASKS]) else {}
    tasks = [by_row.get(row) for row in range(len(project[TASKS]))]
    standing, has_prices = standings(project) if tasks else {}, tasks and not costs_in_hours(project)

    def origins(name: str) -> list[Origin]:
        return [_USUAL if task and name in task.guessed else _FROM_LOG for task in tasks]

    prices = [task.price if task and has_prices and "price" not in task.guessed else None for task in tasks]
    return [
        Derived(EVERY, [task and how_often(task) for task in tasks], after=TaskRow.text.name),
        Derived(STANDING, [task and standing[task.id] for task in tasks], after=TaskRow.interval_h.name),
        Derived(TaskRow.kind, [task and task.kind for task in tasks], [_FROM_TEXT] * len(tasks)),
        Derived(TaskRow.component, [task and task.component for task in tasks], [_FROM_TEXT] * len(tasks)),
        Derived(TaskRow.duration_h, [task and task.duration_h for task in tasks], origins("duration_h")),
        Derived(TaskRow.cost, prices, origins("price")),
    ]


TASK_OVERLAY = Overlay(TASKS, _filled_in)
