"""Each failure mode's policy, with the path that led to it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from algorithms.policy.decision import Policy, choose, default_action
from domain.core.errors import Problem
from domain.core.estimates import Basis
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.values import format_percent
from domain.policy.criteria import policy_priorities
from domain.policy.modes import path
from domain.policy.modes.answers import METHOD, RISK_WEIGHT, TREE_SETTINGS
from domain.policy.modes.facts import Facts, mode_facts
from domain.policy.modes.timing import Timing, proposed_timing, task_wording, time_task, yearly_cost
from domain.policy.resilience.assessment import Assessment, assessments
from domain.policy.risk import mode_ranks
from domain.programme.answers import ANSWERS, KIND_OF_POLICY, POLICY_WORDS, Answer
from domain.text.translation import tr

_MUCH_CHEAPER = 0.8


@dataclass
class Decision:
    facts: Facts
    rank: int | None
    proposed: Policy = Policy.OPEN
    policy: Policy = Policy.OPEN  # after any overruling
    strategy: str = Policy.OPEN.value  # the policy's code, or a resilience strategy
    scores: Mapping[Policy, float] = field(default_factory=dict)
    path: list[str] = field(default_factory=list)
    by_default: bool = False  # a high risk that runs to failure only because nothing is said of what could forestall it
    refusal: str = ""  # why an overruling does not stand
    timing: Timing = field(default_factory=Timing)
    yearly_cost: float | None = None
    failure_cost: float | None = None  # a year, if it ran to failure

    @property
    def task(self) -> str | None:
        return task_wording(self.policy, self.facts)

    @property
    def status(self) -> str:
        if self.facts.consequence.unanswered or self.policy is Policy.OPEN:
            return "open"
        return "needs input" if self.timing.needs else "decided"

    @property
    def has_task(self) -> bool:
        return self.policy in KIND_OF_POLICY and self.timing.interval_h is not None

    @property
    def basis(self) -> str:
        return " ".join([*self.path, *self.timing.steps])

    @property
    def warnings(self) -> list[str]:
        facts, said = self.facts, list(self.timing.cautions)
        if facts.consequence.unanswered:
            said.append(tr("The hidden, safety or environment question is open, so it is not taken as harmless."))
        if facts.is_grave and not facts.consequence.may_harm:
            said.append(tr("Answered as harmless, though the severity is at the top of the scale."))
        if self.by_default and self.policy is Policy.RUN_TO_FAILURE and not facts.known.overrule:
            said.append(tr("It ranks high, and runs to failure only because no warning time or wear-out is entered."))
        if self.refusal:
            said.append(tr("The overruling is not applied: {why}.", why=self.refusal))
        said += [
            tr("The task has no interval without “{answer}”.", answer=tr(each.label)) for each in self.timing.needs
        ]
        if facts.basis(Answer.mtbf_h) is Basis.ASSUMED:
            said.append(tr("Its life is assumed: an even share of its asset's failures."))
        elif facts.basis(Answer.mtbf_h) is Basis.RATED and self.has_task:
            said.append(tr("Its life rests on its O rating alone."))
        if self.policy is Policy.MONITOR and facts.basis(Answer.detection_probability) is Basis.ASSUMED:
            share = format_percent(facts.known.detection_probability or 0)
            said.append(tr("A check is assumed to find the sign {share} of the time.", share=share))
        return said

    def missing(self, project: Project) -> Iterator[Problem]:
        for column in map(ANSWERS.column, self.facts.consequence.unanswered):
            yield Problem(tr("open: {question}", question=tr(column.help)), self.facts.place(project, column), False)
        for column in self.timing.needs:
            message = tr("enter it, or assign an interval: the task has no interval yet")
            if column is Answer.interval_h:
                message = tr("enter it: the task has no interval yet")
            yield Problem(message, self.facts.place(project, column), is_error=False)


# By mode: the last decision and all that it came from, so that one answer does not decide a large FMEA again.
_earlier: Mapping[str, tuple[object, Decision]] = {}


@remembered
def decisions(project: Project) -> Mapping[str, Decision]:
    """By FMEA id, by the project's method."""
    global _earlier
    ranks, priorities = mode_ranks(project), policy_priorities(project).overall
    assessed = assessments(project) if project.setting(METHOD) == "resilience" else {}
    settings, earlier, made = [project.setting(setting) for setting in TREE_SETTINGS], _earlier, {}
    for mode_id, facts in mode_facts(project).items():
        rank, risk, assessment = ranks.rank.get(mode_id), ranks.risk.get(mode_id), assessed.get(mode_id)
        inputs = (facts, rank, risk, assessment, priorities, settings)
        if mode_id in earlier and earlier[mode_id][0] == inputs:
            made[mode_id] = earlier[mode_id]
            continue
        decision = Decision(facts, rank, path=path.consequence_steps(facts))
        if assessment:
            _follow_strategy(decision, assessment)
        else:
            _follow_tree(decision, priorities, risk, project.setting(RISK_WEIGHT))
        _apply_overruling(decision)
        _cost_task(project, decision)
        made[mode_id] = (inputs, decision)
    _earlier = made
    return {mode_id: decision for mode_id, (_, decision) in made.items()}


def _follow_tree(decision: Decision, priorities: Mapping[Policy, float], risk: float | None, weight: float) -> None:
    facts = decision.facts
    can_monitor, can_renew, steps = path.feasibility(facts)
    choice = choose(facts.consequence, can_monitor, can_renew, priorities, risk, weight)
    unasked = facts.known.pf_interval_h is None and facts.known.wears_out is None
    decision.by_default = unasked and choice.policy is Policy.RUN_TO_FAILURE and (risk or 0) > path.HIGH_RISK
    decision.proposed, decision.strategy, decision.scores = choice.policy, choice.policy.value, choice.scores
    decision.path += [*steps, path.choice_step(choice, risk)]


def _follow_strategy(decision: Decision, assessed: Assessment) -> None:
    facts = decision.facts
    decision.strategy = assessed.strategy
    decision.path.append(assessed.explanation)
    if assessed.index is None or assessed.rpn is None:
        return
    can_monitor, can_renew, _ = path.feasibility(facts)
    if assessed.level == "corrective":
        decision.proposed = default_action(facts.consequence)
    elif assessed.level == "predictive" or (can_monitor and not can_renew):
        decision.proposed = Policy.MONITOR
    else:
        decision.proposed = Policy.RENEW


def overruling_fault(facts: Facts, policy: Policy, reason: str | None) -> str:
    """Why this overruling cannot stand; empty if it can."""
    if policy is Policy.RUN_TO_FAILURE and facts.consequence.harmful:
        return tr("a failure that could harm people or the environment is never left to run to failure")
    if policy is Policy.RUN_TO_FAILURE and facts.consequence.may_harm:
        return tr("answer the safety and environment questions before letting it run to failure")
    return "" if reason and reason.strip() else tr("an overruling needs a reason")


def _apply_overruling(decision: Decision) -> None:
    known, decision.policy = decision.facts.known, decision.proposed
    if known.overrule is None:
        return
    wanted = Policy(known.overrule)
    words, decision.refusal = path.policy_words(wanted), overruling_fault(decision.facts, wanted, known.reason)
    if decision.refusal:
        decision.path.append(tr("Your choice, {policy}, is not applied: {why}.", policy=words, why=decision.refusal))
    else:
        decision.policy, decision.strategy = wanted, wanted.value
        decision.path.append(tr("Overruled with {policy}: {why}.", policy=words, why=(known.reason or "").rstrip(".")))


def _cost_task(project: Project, decision: Decision) -> None:
    facts, policy = decision.facts, decision.policy
    decision.timing = timing = time_task(project, policy, facts)
    decision.failure_cost = yearly_cost(Policy.RUN_TO_FAILURE, facts, None)
    decision.yearly_cost = yearly_cost(policy, facts, timing.interval_h)
    # The scores know nothing of this mode's own costs, so a much cheaper feasible policy is pointed out.
    rivals = dict.fromkeys(other for other in decision.scores if other is not policy)
    if facts.consequence.may_run_to_failure:
        rivals[Policy.RUN_TO_FAILURE] = None
    for other in rivals:
        cost = yearly_cost(other, facts, proposed_timing(project, other, facts).interval_h)
        if cost is not None and cost < _MUCH_CHEAPER * (decision.yearly_cost or 0):
            words = tr(POLICY_WORDS[other])
            timing.cautions.append(
                tr("“{policy}” is feasible too, and would cost less. Consider overruling.", policy=words)
            )
