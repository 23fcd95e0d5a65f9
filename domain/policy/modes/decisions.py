"""Each failure mode's policy, with the path that led to it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from algorithms.policy.decision import Policy, choose, default_action
from domain.core.errors import Problem
from domain.core.memo import remembered
from domain.core.project import Project, Source
from domain.core.values import format_percent
from domain.policy.criteria import policy_priorities
from domain.policy.kinds import POLICY_WORDS, RECURRING, interval_words
from domain.policy.modes.answers import ANSWERS, METHOD, QUESTIONS, RISK_WEIGHT, TREE_SETTINGS
from domain.policy.modes.facts import FACT_SOURCES, Facts, mode_facts
from domain.policy.modes.timing import (
    Timing,
    cheapest_age,
    proposed_timing,
    run_to_failure_cost,
    task_wording,
    time_task,
    yearly_cost,
)
from domain.policy.resilience.assessment import RESILIENCE_SOURCES, Assessment, assessments
from domain.policy.risk import RISK_SOURCES, mode_ranks

DECISION_SOURCES: tuple[Source, ...] = (METHOD, *TREE_SETTINGS, *FACT_SOURCES, *RISK_SOURCES, *RESILIENCE_SOURCES)
_MUCH_CHEAPER = 0.8
_LOW_RISK, _HIGH_RISK = 1 / 3, 2 / 3
_CONSEQUENCES = {
    "safety": "it could hurt someone",
    "environment": "it could harm the environment",
    "operational": "it costs output but does no harm",
    "other": "it costs only its repair",
    "open": "whether it could do harm is open",
}
_WITHOUT_A_TASK = {
    Policy.FIND_FAILURE: "No task can forestall it and it is hidden, so it must be tested for.",
    Policy.REDESIGN: "No task can forestall it and it could do harm, so it must be designed out.",
    Policy.RUN_TO_FAILURE: "No task can forestall it and it is evident and harmless, so it may run to failure.",
    Policy.OPEN: "No task can forestall it, and the rest depends on the open questions.",
}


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
        return self.policy in RECURRING and self.timing.interval_h is not None

    @property
    def basis(self) -> str:
        return " ".join([*self.path, *self.timing.steps])

    @property
    def warnings(self) -> list[str]:
        facts, said = self.facts, list(self.timing.cautions)
        if facts.consequence.unanswered:
            said.append("The hidden, safety or environment question is open, so it is not taken as harmless.")
        if facts.is_grave and not facts.consequence.may_harm:
            said.append("Answered as harmless, though the severity is at the top of the scale.")
        if self.by_default and self.policy is Policy.RUN_TO_FAILURE and not facts["overrule"]:
            said.append("It ranks high, and runs to failure only because no warning time or wear-out is entered.")
        if self.refusal:
            said.append(f"The overruling is not applied: {self.refusal}.")
        said += [f"The task has no interval without “{ANSWERS.column(name).label}”." for name in self.timing.needs]
        if facts.notes.get("mtbf_h", "").startswith("Assumed"):
            said.append("Its life is assumed: an even share of its asset's failures.")
        elif facts.notes.get("shape", "").startswith("Assumed"):
            said.append("Its Weibull shape is assumed, from its asset or from too few failures to be sure.")
        if self.policy is Policy.MONITOR and "detection_probability" in facts.notes:
            said.append(
                f"A check is assumed to find the sign {format_percent(facts['detection_probability'])} of the time."
            )
        return said

    def missing(self, project: Project) -> Iterator[Problem]:
        for name in self.facts.consequence.unanswered:
            yield Problem(f"open: {QUESTIONS[name]}", self.facts.place(project, name), is_error=False)
        for name in self.timing.needs:
            message = "enter it, or assign an interval" if name != "interval_h" else "enter it"
            yield Problem(f"{message}: the task has no interval yet", self.facts.place(project, name), is_error=False)


# By mode: the last decision and all that it came from, so that one answer does not decide a large FMEA again.
_earlier: Mapping[str, tuple[object, Decision]] = {}


@remembered(*DECISION_SOURCES)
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
        decision = Decision(facts, rank, path=[_consequence_step(facts)])
        if assessment:
            _follow_strategy(decision, assessment)
        else:
            _follow_tree(decision, priorities, risk, project.setting(RISK_WEIGHT))
        _apply_overruling(decision)
        _cost_task(project, decision)
        made[mode_id] = (inputs, decision)
    _earlier = made
    return {mode_id: decision for mode_id, (_, decision) in made.items()}


def _consequence_step(facts: Facts) -> str:
    if facts["hidden"] is None and facts.consequence.category == "open":
        return "Whether the failure shows, and whether it could do harm, are still open."
    seen = {True: "The failure is hidden", False: "The failure is evident", None: "Whether the failure shows is open"}
    effect = _CONSEQUENCES[facts.consequence.category]
    if facts.consequence.category == "operational" and facts["operational"] is None:
        effect = "it is assumed to cost output but does no harm"
    return f"{seen[facts['hidden']]}, and {effect}."


def _feasibility(facts: Facts) -> tuple[bool, bool, list[str]]:
    """Whether it can be monitored, whether it can be renewed on a schedule, and why."""
    warning, can_renew = facts["pf_interval_h"], bool(facts["wears_out"])
    steps = [
        f"It gives {interval_words(warning)} of warning, so it can be monitored."
        if warning
        else "No warning time is entered, so it cannot be monitored."
    ]
    if not can_renew:
        known = "Nothing shows that it wears out" if "wears_out" in facts.notes else "It does not wear out"
        reason = "It is not known to wear out" if facts["wears_out"] is None else known
        steps.append(f"{reason}, so renewing it on a schedule gains nothing.")
    elif not facts.consequence.harmful and facts["shape"] != 1 and cheapest_age(facts) == math.inf:
        can_renew = False
        steps.append("It wears out, but at its costs no renewal age beats letting it fail.")
    else:
        steps.append("It wears out, so it can be renewed on a schedule.")
    return bool(warning), can_renew, steps


def _follow_tree(decision: Decision, priorities: Mapping[Policy, float], risk: float | None, weight: float) -> None:
    can_monitor, can_renew, steps = _feasibility(decision.facts)
    choice = choose(decision.facts.consequence, can_monitor, can_renew, priorities, risk, weight)
    words = POLICY_WORDS[choice.policy].lower()
    if len(choice.scores) > 1:
        level = (
            "no" if risk is None else "a high" if risk > _HIGH_RISK else "a low" if risk < _LOW_RISK else "a middling"
        )
        scores = ", ".join(f"{POLICY_WORDS[policy].lower()} {score:.2f}" for policy, score in choice.scores.items())
        steps.append(f"With {level} risk rank, the scores are: {scores}. So: {words}.")
    else:
        steps.append(f"That leaves one policy: {words}." if choice.scores else _WITHOUT_A_TASK[choice.policy])
    unasked = decision.facts["pf_interval_h"] is None and decision.facts["wears_out"] is None
    decision.by_default = unasked and choice.policy is Policy.RUN_TO_FAILURE and (risk or 0) > _HIGH_RISK
    decision.proposed, decision.strategy, decision.scores = choice.policy, choice.policy.value, choice.scores
    decision.path += steps


def _follow_strategy(decision: Decision, assessed: Assessment) -> None:
    facts = decision.facts
    decision.strategy = assessed.strategy
    decision.path.append(assessed.explanation)
    if assessed.index is None or assessed.rpn is None:
        return
    can_monitor, can_renew, _ = _feasibility(facts)
    if assessed.level == "corrective":
        decision.proposed = default_action(facts.consequence)
    elif assessed.level == "predictive" or (can_monitor and not can_renew):
        decision.proposed = Policy.MONITOR
    else:
        decision.proposed = Policy.RENEW


def overruling_fault(facts: Facts, policy: Policy, reason: str | None) -> str:
    """Why this overruling cannot stand; empty if it can."""
    if policy is Policy.RUN_TO_FAILURE and facts.consequence.harmful:
        return "a failure that could harm people or the environment is never left to run to failure"
    if policy is Policy.RUN_TO_FAILURE and facts.consequence.may_harm:
        return "answer the safety and environment questions before letting it run to failure"
    return "" if reason and reason.strip() else "an overruling needs a reason"


def _apply_overruling(decision: Decision) -> None:
    facts, decision.policy = decision.facts, decision.proposed
    if facts["overrule"] is None:
        return
    wanted = Policy(facts["overrule"])
    decision.refusal = overruling_fault(facts, wanted, facts["reason"])
    if decision.refusal:
        decision.path.append(f"Your choice, {POLICY_WORDS[wanted].lower()}, is not applied: {decision.refusal}.")
    else:
        decision.policy, decision.strategy = wanted, wanted.value
        decision.path.append(f"Overruled with {POLICY_WORDS[wanted].lower()}: {facts['reason'].rstrip('.')}.")


def _cost_of(policy: Policy, facts: Facts, timing: Timing) -> float | None:
    if policy is Policy.RUN_TO_FAILURE:
        return run_to_failure_cost(facts)
    cost = yearly_cost(policy, facts, timing.interval_h) if timing.interval_h else None
    return None if cost is None else float(cost)


def _cost_task(project: Project, decision: Decision) -> None:
    facts, policy = decision.facts, decision.policy
    decision.timing = timing = time_task(project, policy, facts)
    decision.failure_cost = alone = run_to_failure_cost(facts)
    decision.yearly_cost = _cost_of(policy, facts, timing)
    # The scores know nothing of this mode's own costs, so a much cheaper feasible policy is pointed out.
    rivals = {
        other: _cost_of(other, facts, proposed_timing(project, other, facts))
        for other in decision.scores
        if other is not policy
    }
    if facts.consequence.may_run_to_failure:
        rivals[Policy.RUN_TO_FAILURE] = alone
    for other, rate in rivals.items():
        if rate is not None and rate < _MUCH_CHEAPER * (decision.yearly_cost or 0):
            timing.cautions.append(
                f"“{POLICY_WORDS[other]}” is feasible too, and would cost less. Consider overruling."
            )
