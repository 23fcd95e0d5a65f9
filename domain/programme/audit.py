"""The audit: a verdict for each task and each unguarded part, and what the changes are worth."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from domain.core.memo import remembered
from domain.core.project import Project
from domain.programme.advice.choosing import cheapest_interval
from domain.programme.advice.draft import Draft
from domain.programme.advice.lines import AUDIT, Line, band_of
from domain.programme.advice.outcome import NEVER, Yearly, failures_under, less, total
from domain.programme.advice.outside import action_proposals, enter_proposals
from domain.programme.advice.questions import Question, questions
from domain.programme.advice.reasons import Measure
from domain.programme.advice.unguarded import Exposed, add_paying_tasks, add_trial_checks, exposed_parts
from domain.programme.advice.verdicts import drop_needless, judge_tasks
from domain.programme.current import plannable, programme_of
from domain.programme.model import Programme, Task
from domain.programme.review.proposals import Proposal
from domain.programme.today.idle import idle_assets, retired_assets
from domain.programme.today.joining import all_tasks
from domain.programme.today.needless import repeated_tasks


@dataclass(frozen=True, eq=False)
class Audit:
    lines: Sequence[Line]  # the changes first, by their worth
    today: Yearly  # the tasks, and the failures of every part whose life is known
    hours_today: Mapping[str | None, float]  # a year's, by trade
    exposed: Sequence[Exposed]  # the parts that no task guards today, dearest first
    questions: Sequence[Question]
    amount: Measure

    @cached_property
    def changes(self) -> list[Line]:
        return [line for line in self.lines if line.is_change]

    @cached_property
    def gain(self) -> Yearly:
        return total(map(_claimed, self.changes))

    @property
    def proposed(self) -> Yearly:
        return less(self.today, self.gain)

    @cached_property
    def band(self) -> tuple[float, float]:
        return band_of(sum((line.savings for line in self.changes if line.savings is not None), np.zeros(1)))

    @cached_property
    def hours_proposed(self) -> Mapping[str | None, float]:
        return _hours_after(self.hours_today, self.changes)

    @property
    def proposed_tasks(self) -> list[Task]:
        return [each.proposed for line in self.lines for each in line.advice if each.proposed]

    def settled(self, lines: Sequence[Line], accepted: bool) -> "Audit":
        """Without these changes, to show at once while the audit is made again."""
        done = lines if accepted else ()
        return replace(
            self,
            lines=[line for line in self.lines if line not in lines],
            today=less(self.today, total(map(_claimed, done))),
            hours_today=_hours_after(self.hours_today, done),
        )


def _claimed(line: Line) -> Yearly:
    """A change with no price moves the hours of work, and claims nothing else."""
    return line.gain if line.is_priced else Yearly(work_h=line.gain.work_h)


def _hours_after(hours: Mapping[str | None, float], changes: Iterable[Line]) -> dict[str | None, float]:
    after = defaultdict(float, hours)
    for line in changes:
        for each in line.advice:
            after[(each.today or each.task).trade] -= each.before.work_h
            after[each.task.trade] += each.after.work_h
    return {trade: max(0.0, round(total, 9)) for trade, total in after.items()}


def audit_with(project: Project, proposals: Sequence[Proposal]) -> Audit:
    """The task that another analysis proposes for is judged by that alone, so each has one answer."""
    tasks, repeated, retired = all_tasks(project), repeated_tasks(project), retired_assets(project)
    idle = idle_assets(project)
    working = [task for task in tasks if task.asset not in retired and task.id not in repeated]
    draft = Draft(project, working)
    exposed = exposed_parts(project, draft, idle)
    today, hours = _todays_figures(draft, plannable(project, tasks), repeated, exposed)
    proposals = [*proposals, *action_proposals(project)]
    spoken_for = {proposal.id for proposal in proposals}
    drop_needless(
        draft,
        [task for task in tasks if task.asset in retired],
        [(task, repeated[task.id]) for task in tasks if task.id in repeated and task.asset not in retired],
    )
    working_ids = {task.id: task for task in working}
    idle_ids = {task.id for task in tasks} - working_ids.keys()
    enter_proposals(project, draft, (each for each in proposals if each.id not in idle_ids), working_ids)
    judge_tasks(draft, (task for task in working if task.id not in spoken_for))
    add_paying_tasks(project, draft, idle)
    add_trial_checks(project, draft, exposed, has_tasks=bool(working))
    today = total((today, *_newly_counted(draft.lines, working, exposed)))
    lines = sorted(draft.lines, key=_worth)
    return Audit(lines, today, hours, exposed, questions(draft, exposed), draft.amount)


def _newly_counted(lines: Iterable[Line], tasks: Iterable[Task], exposed: Iterable[Exposed]) -> Iterator[Yearly]:
    """Today's failures of the modes and whole assets that only a proposal brings into the audit."""
    counted, parts = {task.slot for task in tasks if task.has_effect}, {part.life for part in exposed}
    for line in lines:
        for each in line.advice if line.proposer != AUDIT else ():
            guarded = each.task.guarded
            if guarded and each.task.has_effect and each.task.slot not in counted:
                counted.add(each.task.slot)
                if not (guarded.belief and guarded.life in parts):
                    yield failures_under(guarded, ())


def _worth(line: Line) -> tuple[bool, bool, float]:
    if not line.is_change:
        return True, not line.is_priced, -line.before.cost
    return False, not line.is_priced, -(line.saving or 0.0)


def _todays_figures(
    draft: Draft, tasks: Sequence[Task], repeated: Mapping[str, Task], exposed: Sequence[Exposed]
) -> tuple[Yearly, dict[str | None, float]]:
    figures, hours, slots = [part.yearly for part in exposed], defaultdict[str | None, float](float), defaultdict(list)
    for task in tasks:
        case = draft.case(task)
        if task.interval_h is None:
            interval = cheapest_interval(case) if task.can_be_judged else task.max_interval_h
            task = replace(task, interval_h=interval)
        figures.append(case.jobs(task.interval_h or NEVER))
        hours[task.trade] += figures[-1].work_h
        if task.has_effect and task.id not in repeated:
            slots[task.slot].append(task)
    figures += (failures_under(guards[0].guarded, guards) for guards in slots.values())
    return total(figures), dict(hours)


@remembered
def own_audit(project: Project) -> Audit:
    """From the logbook, the task list and the FMEA's actions alone."""
    return audit_with(project, ())


def audit(project: Project, proposals: Sequence[Proposal] = ()) -> Audit:
    return audit_with(project, proposals) if proposals else own_audit(project)


@remembered
def proposed_programme(project: Project) -> Programme:
    """Today's with the audit's changes made."""
    order = {task.id: at for at, task in enumerate(all_tasks(project))}
    return programme_of(project, sorted(own_audit(project).proposed_tasks, key=lambda t: order.get(t.id, len(order))))
