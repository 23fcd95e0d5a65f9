"""Overruling decisions, and proposing their tasks to the programme."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence

from algorithms.policy.decision import Policy
from domain.core.errors import InputError, Problem
from domain.core.estimates import Basis
from domain.core.project import Project
from domain.policy.modes.answers import METHOD, SCOPE, set_for_modes
from domain.policy.modes.decisions import Decision, decisions, overruling_fault
from domain.policy.modes.facts import Facts
from domain.policy.modes.path import policy_words
from domain.programme.answers import ANSWERS, KIND_OF_POLICY, Answer, mode_answers
from domain.programme.intervals import span_words
from domain.programme.review.decisions import latest_decisions
from domain.programme.review.proposals import Proposal, accept
from domain.programme.tasks import TASKS, TaskRow
from domain.programme.today.found import stable_id
from domain.text.translation import tr


def overrule(project: Project, modes: Sequence[Facts], policy: Policy | None, reason: str | None) -> Project:
    """None goes back to the proposed policy."""
    for facts in modes:
        if policy and (fault := overruling_fault(facts, policy, reason)):
            raise InputError(f"{facts.id}: {fault}.")
    cells = {Answer.overrule.name: policy and policy.value, Answer.reason.name: reason if policy else None}
    return set_for_modes(project, ANSWERS, [facts.id for facts in modes], cells)


def accepted_tasks(project: Project) -> Mapping[str, TaskRow]:
    """By mode, the task that was accepted from its decision."""
    return {task.mode_id: task for task in project[TASKS].records if task.mode_id and task.source}


def _task(decision: Decision) -> TaskRow:
    """Its asset follows the FMEA row, and a time that is only assumed stays empty."""
    facts, known, renews = decision.facts, decision.facts.known, decision.policy is Policy.RENEW
    hours = Answer.renewal_h if renews else Answer.check_h
    return TaskRow(
        mode_id=facts.id,
        text=decision.task,
        policy=decision.policy.value,
        kind=KIND_OF_POLICY[decision.policy],
        interval_h=decision.timing.interval_h,
        trade=known.trade,
        duration_h=None if facts.basis(hours) is Basis.ASSUMED else known.get(hours),
        cost=known.renewal_cost if renews else known.check_cost,
        renews_asset=bool(renews and known.renews_asset),
        source=SCOPE,
        basis=decision.basis,
    )


def _proposals(project: Project, chosen: Iterable[Decision]) -> Iterator[Proposal]:
    """Each decision's task, in place of its last. A decision to do no task takes the old one out."""
    accepted = accepted_tasks(project)
    for decision in chosen:
        old = accepted.get(decision.facts.id)
        key = old.id if old and old.id else stable_id(SCOPE, decision.facts.id)
        if decision.has_task:
            yield Proposal(key, SCOPE, _task(decision), decision.basis, must_pay=_is_economic(decision))
        elif old and decision.policy in (Policy.RUN_TO_FAILURE, Policy.REDESIGN):
            yield Proposal(key, SCOPE, None, decision.basis)


def _is_economic(decision: Decision) -> bool:
    """Else the user, the resilience strategy or the harm calls for the task, whatever it saves."""
    facts = decision.facts
    return bool(decision.scores) and not (facts.consequence.may_harm or facts.known.overrule or facts.known.interval_h)


def accept_decisions(project: Project, chosen: Sequence[Decision]) -> Project:
    """A decision takes an unreadable answer as not given, which is no ground for work in the plan."""
    answers, ids = project[ANSWERS], {decision.facts.id for decision in chosen}
    for column in ANSWERS.columns:
        cells = answers.cells(column)
        for row in cells.flagged_rows:
            if answers[Answer.id][row] in ids:
                raise InputError(cells[row].reason, answers.place(row, column))
    return accept(project, _proposals(project, chosen))


def mode_proposals(project: Project) -> list[Proposal]:
    """For the modes that the user has begun on, where the tasks do not follow the decision yet."""
    answers, accepted, by_resilience = mode_answers(project), accepted_tasks(project), project.setting(METHOD) != "rcm"
    if not (answers or accepted or by_resilience):
        return []
    project[ANSWERS].require_readable(ANSWERS.columns)
    own = {(task.mode_id, task.kind or KIND_OF_POLICY.get(task.policy)) for task in project[TASKS].records}

    def is_pending(decision: Decision) -> bool:
        mode_id = decision.facts.id
        if mode_id in accepted:
            return bool(drift(decision, accepted[mode_id]))
        return (by_resilience or mode_id in answers) and (mode_id, KIND_OF_POLICY.get(decision.policy)) not in own

    return list(_proposals(project, filter(is_pending, decisions(project).values())))


def drift(decision: Decision, task: TaskRow) -> str:
    """How the decision has moved since this task was accepted; empty if it has not."""
    hours = decision.timing.interval_h
    if task.policy != decision.policy:
        return tr("the policy is now: {policy}", policy=policy_words(decision.policy))
    if not hours:
        return ""
    if task.source != SCOPE:
        # The trade-off weighs money and downtime, and knows nothing of harm.
        if decision.facts.consequence.harmful and (task.interval_h or 0) > hours:
            return tr("it could do harm, and its policy's interval is {span}", span=span_words(hours))
        return ""
    if not math.isclose(task.interval_h or 0, hours):
        return tr("the policy's interval is now {span}", span=span_words(hours))
    return _changed_answer(task, decision)


def _changed_answer(task: TaskRow, decision: Decision) -> str:
    """Only entered answers count, since an estimate moves a little with every job that is logged."""
    facts = decision.facts
    pairs: dict = {Answer.trade: task.trade, Answer.task: task.text}
    if decision.policy is Policy.RENEW:
        pairs |= {
            Answer.renewal_cost: task.cost,
            Answer.renewal_h: task.duration_h,
            Answer.renews_asset: task.renews_asset,
        }
    else:
        pairs |= {Answer.check_cost: task.cost, Answer.check_h: task.duration_h}
    for answer, value in pairs.items():
        if facts.is_answered(answer) and facts.known.get(answer) != value:
            return tr("the task differs from the answer “{answer}”", answer=tr(answer.label))
    return ""


def decision_problems(project: Project) -> Iterator[Problem]:
    """Only for modes that the user has begun on, so that a new FMEA is not a list of problems."""
    accepted, answers, tasks = accepted_tasks(project), project[ANSWERS], project[TASKS]
    if not accepted and not len(answers):
        return
    settled = {key for key, was in latest_decisions(project).items() if was.decision != "accepted"}
    for mode_id, decision in decisions(project).items():
        if decision.refusal:
            yield Problem(
                tr("not applied: {why}", why=decision.refusal), decision.facts.place(project, Answer.overrule)
            )
        if answers.find(mode_id) is not None:
            yield from list(decision.missing(project))[:1]
        if (task := accepted.get(mode_id)) and task.id not in settled and (moved := drift(decision, task)):
            message = tr("{change}; accept {mode} again to follow it", change=moved, mode=mode_id)
            yield Problem(message, tasks.place(tasks.find(task.id) or 0, TaskRow.interval_h), is_error=False)
