"""What the guided form shows of a failure mode: what the FMEA says of it, and the questions that bear on it."""

from algorithms.policy.decision import Policy
from domain.core.project import Project
from domain.fmea.worksheet import FMEA
from domain.policy.modes.decisions import Decision

_ALWAYS = frozenset(("hidden", "safety", "environment", "operational", "pf_interval_h", "wears_out"))
_STAKES = ("mtbf_h", "failure_cost")
_TASK = ("interval_h", "trade", "task")
_FOR_POLICY = {
    Policy.MONITOR: ("detection_probability", "check_cost", "check_h", "renewal_cost", *_TASK),
    Policy.RENEW: ("shape", "renewal_cost", "renewal_h", "renews_asset", *_TASK),
    Policy.FIND_FAILURE: ("demand_h", "check_cost", "check_h", "renewal_cost", *_TASK),
    Policy.REDESIGN: ("task",),
}
_CONTEXT = {"effect": "Effect", "cause": "Cause", "controls": "Done today", "action": "Recommended"}
_LONGEST_CONTEXT = 110


def questions_for(decision: Decision) -> set[str]:
    """The answers that can change this decision, its interval or its cost; and any that the user has given."""
    facts = decision.facts
    asked = {*_ALWAYS, *_STAKES, *decision.timing.needs, *_FOR_POLICY.get(decision.policy, ())}
    # A rival's costs decide whether it is feasible, or is pointed out as cheaper.
    if facts["pf_interval_h"]:
        asked |= {"detection_probability", "check_cost", "renewal_cost"}
    if facts["wears_out"]:
        asked |= {"shape", "renewal_cost"}
    if facts["hidden"]:
        asked.add("demand_h")
    return asked | {name for name, value in facts.values.items() if value is not None and name not in facts.notes}


def context(project: Project, mode_id: str) -> str:
    fmea, row = project[FMEA], project[FMEA].find(mode_id)
    if row is None:
        return ""
    texts = {label: " ".join((fmea[name][row] or "").split()) for name, label in _CONTEXT.items()}
    cut = {label: text[:_LONGEST_CONTEXT] + "…" * (len(text) > _LONGEST_CONTEXT) for label, text in texts.items()}
    return "\n".join(f"{label}: {text}" for label, text in cut.items() if text)
