"""The proposals of other analyses and of the FMEA, credited as the audit's own are."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from domain.core.project import Project
from domain.fmea.actions import recurring_actions
from domain.programme.advice.draft import Draft
from domain.programme.advice.lines import Advice, Line, plausible_savings
from domain.programme.advice.outcome import NEVER
from domain.programme.intervals import every_words
from domain.programme.model import Source, Task
from domain.programme.review.proposals import Proposal, revised, verdict_of
from domain.programme.tasks import TASKS, TaskRow
from domain.programme.today.found import stable_id
from domain.text.folding import phrase_of
from domain.text.translation import tr


def action_proposals(project: Project) -> list[Proposal]:
    """The FMEA's recurring actions that are not tasks yet."""
    tasks, proposals = project[TASKS], []
    actions = recurring_actions(project)
    listed = set(zip(tasks[TaskRow.mode_id], tasks[TaskRow.text], strict=True)) if actions else ()
    for action in actions:
        key = stable_id(action.cause.id, phrase_of(action.text))
        if tasks.find(key) is None and (action.cause.id, action.text) not in listed:
            every = every_words(action.interval_h)
            basis = tr("An action of the FMEA that is to be repeated {every}.", every=every)
            row = TaskRow(id=key, mode_id=action.cause.id, text=action.text, interval_h=action.interval_h, basis=basis)
            proposals.append(Proposal(key, "fmea", row, basis))
    return proposals


def enter_proposals(project: Project, draft: Draft, proposals: Iterable[Proposal], today: Mapping[str, Task]) -> None:
    groups: dict[tuple[str, str, bool, object], list[tuple[Advice, np.ndarray | None]]] = defaultdict(list)
    for proposal in proposals:
        old, new = today.get(proposal.id), None
        if proposal.task:
            row = (
                revised(project[TASKS].record(old.row), proposal.task) if old and old.row is not None else proposal.task
            )
            new = draft.resolver.task(row.but(id=proposal.id), old.source if old else Source.PROPOSED)
            if old:
                new = replace(new, row=old.row, log_rows=old.log_rows, last_done=old.last_done, since_h=old.since_h)
        if task := new or old:
            verdict = verdict_of(old and old.interval_h, new and new.interval_h, bool(old), bool(new))  # type: ignore[arg-type]
            like = (draft.resolver.types.get(task.asset or ""), task.text, old and old.interval_h, task.interval_h)
            credit = _credited(draft, proposal, old, new)
            if old or not _only_loses(credit[0]):
                groups[proposal.proposer, verdict, task.can_be_judged, like].append(credit)
    for (proposer, verdict, is_judged, _), credited in groups.items():
        advice = [each for each, _ in credited]
        savings = sum((draws for _, draws in credited if draws is not None), np.zeros(1)) if is_judged else None
        case = draft.case(advice[0].task) if is_judged else None
        evidence = advice[0].proposal.evidence if advice[0].proposal else ""
        draft.enter(Line(verdict, advice, evidence, is_judged, case, savings, proposer))


def _only_loses(advice: Advice) -> bool:
    """A policy's new task that costs more than it prevents, guards against no harm, and that nobody asked for."""
    task, proposal = advice.task, advice.proposal
    return bool(proposal and proposal.must_pay and task.can_be_judged and not task.is_protected and advice.saving < 0)


def _credited(draft: Draft, proposal: Proposal, old: Task | None, new: Task | None) -> tuple[Advice, np.ndarray | None]:
    """The old task is taken out, and the new one put in, since they may be of different kinds."""
    before, after = (draft.case(task) for task in (old or new, new or old) if task)
    intervals: Sequence[float] = [(task.interval_h or NEVER) if task else NEVER for task in (old, new)]
    advice = Advice(old, new, before.yearly((intervals[0],))[0], after.yearly((intervals[1],))[0], proposal)
    if not (before.task.can_be_judged and after.task.can_be_judged):
        return advice, np.array([advice.saving])
    return advice, plausible_savings([before], intervals[0], NEVER) + plausible_savings([after], NEVER, intervals[1])
