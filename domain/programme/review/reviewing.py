"""The audit's lines as proposals, for accepting, altering or declining."""

from collections.abc import Iterable, Iterator

from domain.core.errors import InputError
from domain.core.project import Project
from domain.programme.advice.lines import AUDIT, Advice, Line
from domain.programme.model import Task
from domain.programme.review.decisions import Decided
from domain.programme.review.proposals import Proposal, at_interval
from domain.programme.tasks import TASKS, TaskRow
from domain.programme.today.joining import all_tasks
from domain.text.translation import tr


def proposals_of(project: Project, lines: Iterable[Line]) -> Iterator[Proposal]:
    """For a line that keeps a found task, the proposal is to put it on the list."""
    for line in lines:
        evidence = str(line.reason)
        for advice in line.advice:
            task, record = advice.task, _record(line, advice, evidence)
            if advice.proposal:
                row = advice.proposal.task
            elif (proposed := advice.proposed) is None:
                row = None
            elif line.is_change and proposed.interval_h:
                at = project[TASKS].find(task.id)
                old = TaskRow() if at is None else project[TASKS].record(at)
                row = at_interval(_as_row(task).but(basis=evidence), old, line.today_h, proposed.interval_h)
            else:
                row = _as_row(task)
            proposer = advice.proposal.proposer if advice.proposal else AUDIT
            yield Proposal(task.id, proposer, row, evidence, record, _as_row(task), task.is_protected)


def with_found_tasks_listed(project: Project) -> Project:
    """The tasks that only recur in the logbook go on the list as they are, where they can be edited."""
    found = [_as_row(task) for task in all_tasks(project) if task.row is None]
    if not found:
        raise InputError(tr("No job recurs in the logbook that is not on the list already."))
    return project.with_tables(project[TASKS].appended(TASKS.holding(found)))


def _as_row(task: Task) -> TaskRow:
    """Its price and hours stay empty, so that they go on following the logbook."""
    if task.row is not None:
        return TaskRow()
    return TaskRow(
        id=task.id,
        asset=task.asset,
        component=task.component,
        position=task.position,
        kind=task.kind,
        text=task.text,
        trade=task.trade,
        interval_h=task.interval_h,
        basis=str(task.basis) or None,
    )


def _record(line: Line, advice: Advice, evidence: str) -> Decided:
    task = advice.task
    return Decided(
        task=task.id,
        asset=task.asset,
        component=task.component,
        position=task.position,
        kind=task.kind,
        text=task.text,
        verdict=line.verdict,
        interval_h=advice.today.interval_h if advice.today else None,
        proposed_interval_h=advice.proposed.interval_h if advice.proposed else None,
        saving_per_year=advice.saving if line.is_priced else None,
        failures_before=advice.before.failures if task.has_effect else None,
        failures_after=advice.after.failures if task.has_effect else None,
        trade=task.trade,
        duration_h=task.duration_h,
        evidence=evidence,
    )
