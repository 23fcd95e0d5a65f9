"""The steps of the decision tree, in words."""

import math

from algorithms.policy.decision import Choice, Policy
from domain.policy.modes.facts import Facts
from domain.policy.modes.timing import cheapest_renewal
from domain.programme.answers import POLICY_WORDS, Answer
from domain.programme.intervals import span_words
from domain.text.translation import phrase, tr

LOW_RISK, HIGH_RISK = 1 / 3, 2 / 3
_SEEN = {
    True: phrase("The failure is hidden."),
    False: phrase("The failure is evident."),
    None: phrase("Whether the failure shows is open."),
}
_CONSEQUENCES = {
    "safety": phrase("It could hurt someone."),
    "environment": phrase("It could harm the environment."),
    "operational": phrase("It costs output but does no harm."),
    "other": phrase("It costs only its repair."),
    "open": phrase("Whether it could do harm is open."),
}
_WITHOUT_A_TASK = {
    Policy.FIND_FAILURE: phrase("No task can forestall it and it is hidden, so it must be tested for."),
    Policy.REDESIGN: phrase("No task can forestall it and it could do harm, so it must be designed out."),
    Policy.RUN_TO_FAILURE: phrase("No task can forestall it and it is evident and harmless, so it may run to failure."),
    Policy.OPEN: phrase("No task can forestall it, and the rest depends on the open questions."),
}


def policy_words(policy: Policy) -> str:
    return tr(POLICY_WORDS[policy]).lower()


def consequence_steps(facts: Facts) -> list[str]:
    effect = tr(_CONSEQUENCES[facts.consequence.category])
    if facts.consequence.category == "operational" and facts.known.operational is None:
        effect = tr("It does no harm, and is assumed to cost output.")
    return [f"{tr(_SEEN[facts.known.hidden])} {effect}"]


def feasibility(facts: Facts) -> tuple[bool, bool, list[str]]:
    """Whether it can be monitored, whether it can be renewed on a schedule, and why."""
    warning, wears = facts.known.pf_interval_h, facts.known.wears_out
    monitoring = tr("No warning time is entered, so it cannot be monitored.")
    if warning:
        monitoring = tr("It gives {span} of warning, so it can be monitored.", span=span_words(warning))
    can_renew = False
    if wears is None:
        renewing = tr("It is not known to wear out, so renewing it on a schedule gains nothing.")
    elif not wears and facts.is_answered(Answer.wears_out):
        renewing = tr("It does not wear out, so renewing it on a schedule gains nothing.")
    elif not wears:
        renewing = tr("Nothing shows that it wears out, so renewing it on a schedule gains nothing.")
    elif not facts.consequence.harmful and facts.known.shape != 1 and cheapest_renewal(facts) == math.inf:
        renewing = tr("It wears out, but at its costs no renewal age beats letting it fail.")
    else:
        can_renew, renewing = True, tr("It wears out, so it can be renewed on a schedule.")
    return bool(warning), can_renew, [monitoring, renewing]


def choice_step(choice: Choice, risk: float | None) -> str:
    if not choice.scores:
        return tr(_WITHOUT_A_TASK[choice.policy])
    if len(choice.scores) == 1:
        return tr("That leaves one policy: {policy}.", policy=policy_words(choice.policy))
    if risk is None:
        template = phrase("With no risk rank, the scores are: {scores}. So: {policy}.")
    elif risk > HIGH_RISK:
        template = phrase("With a high risk rank, the scores are: {scores}. So: {policy}.")
    elif risk < LOW_RISK:
        template = phrase("With a low risk rank, the scores are: {scores}. So: {policy}.")
    else:
        template = phrase("With a middling risk rank, the scores are: {scores}. So: {policy}.")
    scores = ", ".join(f"{policy_words(policy)} {score:.2f}" for policy, score in choice.scores.items())
    return tr(template, scores=scores, policy=policy_words(choice.policy))
