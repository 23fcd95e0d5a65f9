"""What the guided form shows of a failure mode: what the FMEA says of it, and the questions that bear on it."""

from textwrap import shorten

from algorithms.policy.decision import Policy
from domain.core.columns import Column
from domain.core.project import Project
from domain.fmea.worksheet import FMEA, Cause
from domain.policy.modes.decisions import Decision
from domain.programme.answers import Answer
from domain.text.translation import phrase, tr

_ALWAYS = (Answer.hidden, Answer.safety, Answer.environment, Answer.operational, Answer.pf_interval_h, Answer.wears_out)
_STAKES = (Answer.mtbf_h, Answer.failure_cost)
_TASK = (Answer.interval_h, Answer.trade, Answer.task)
_CHECK = (Answer.check_cost, Answer.check_h, Answer.renewal_cost)
_FOR_POLICY: dict[Policy, tuple[Column, ...]] = {
    Policy.MONITOR: (Answer.detection_probability, *_CHECK, *_TASK),
    Policy.RENEW: (Answer.shape, Answer.renewal_cost, Answer.renewal_h, Answer.renews_asset, *_TASK),
    Policy.FIND_FAILURE: (Answer.demand_h, *_CHECK, *_TASK),
    Policy.REDESIGN: (Answer.task,),
}
_CONTEXT = {
    Cause.effect: phrase("Effect: {text}"),
    Cause.cause: phrase("Cause: {text}"),
    Cause.controls: phrase("Done today: {text}"),
    Cause.action: phrase("Recommended: {text}"),
}
_LONGEST_CONTEXT = 110


def questions_for(decision: Decision) -> set[str]:
    """The names of the answers that can change this decision, its interval or its cost; and of any that are given."""
    facts, known = decision.facts, decision.facts.known
    asked: list[Column] = [*_ALWAYS, *_STAKES, *decision.timing.needs, *_FOR_POLICY.get(decision.policy, ())]
    # A rival's costs decide whether it is feasible, or is pointed out as cheaper.
    if known.pf_interval_h:
        asked += (Answer.detection_probability, Answer.check_cost, Answer.renewal_cost)
    if known.wears_out:
        asked += (Answer.shape, Answer.renewal_cost)
    if known.hidden:
        asked.append(Answer.demand_h)
    given = {name for name, value in vars(known).items() if value is not None}
    return {column.name for column in asked} | (given - facts.origins.keys())


def context(project: Project, mode_id: str) -> str:
    if (row := project[FMEA].find(mode_id)) is None:
        return ""
    texts = {template: project[FMEA][column][row] for column, template in _CONTEXT.items()}
    return "\n".join(tr(t, text=shorten(text, _LONGEST_CONTEXT, placeholder="…")) for t, text in texts.items() if text)
