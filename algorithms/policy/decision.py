"""The decision tree of reliability-centred maintenance, on the logic of SAE JA1011."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum


class Policy(StrEnum):
    MONITOR = "CBM"
    RENEW = "PSM"
    RUN_TO_FAILURE = "CM"
    FIND_FAILURE = "failure finding"
    REDESIGN = "redesign"
    OPEN = "open"


SCORED = (Policy.MONITOR, Policy.RENEW, Policy.RUN_TO_FAILURE)
_FAVOURED_AT_RISK = {Policy.MONITOR: 1.0, Policy.RENEW: 0.5, Policy.RUN_TO_FAILURE: 0.0}


@dataclass(frozen=True)
class Consequence:
    """None is a question that has not been answered."""

    hidden: bool | None = None
    safety: bool | None = None
    environment: bool | None = None
    operational: bool | None = None

    @property
    def harmful(self) -> bool:
        return bool(self.safety or self.environment)

    @property
    def may_harm(self) -> bool:
        return self.safety is not False or self.environment is not False

    @property
    def may_run_to_failure(self) -> bool:
        return not self.may_harm and self.hidden is False

    @property
    def unanswered(self) -> tuple[str, ...]:
        """The open questions that could change the policy."""
        asked = ("hidden",) if self.harmful else ("hidden", "safety", "environment")
        return tuple(name for name in asked if getattr(self, name) is None)

    @property
    def category(self) -> str:
        for name in ("safety", "environment"):
            if getattr(self, name):
                return name
        if self.may_harm:
            return "open"
        return "other" if self.operational is False else "operational"


@dataclass(frozen=True)
class Choice:
    policy: Policy
    scores: Mapping[Policy, float]  # of the policies that were weighed; empty if no task is feasible


def risk_lean(policy: Policy, risk: float) -> float:
    """How well a policy suits a risk between 0 (the mildest mode) and 1 (the worst). The three add up to 1."""
    return max(0.0, 1 - 2 * abs(risk - _FAVOURED_AT_RISK[policy]))


def choose(
    consequence: Consequence,
    can_monitor: bool,
    can_renew: bool,
    priorities: Mapping[Policy, float],
    risk: float | None,
    risk_weight: float,
) -> Choice:
    if not (can_monitor or can_renew):
        return Choice(default_action(consequence), {})
    feasible = zip(SCORED, (can_monitor, can_renew, consequence.may_run_to_failure), strict=True)
    scores = {
        policy: priorities[policy]
        if risk is None
        else (1 - risk_weight) * priorities[policy] + risk_weight * risk_lean(policy, risk)
        for policy, allowed in feasible
        if allowed
    }
    return Choice(max(scores, key=scores.__getitem__), scores)


def default_action(consequence: Consequence) -> Policy:
    """Where no task forestalls the failure."""
    if consequence.hidden:
        return Policy.FIND_FAILURE
    if consequence.harmful:
        return Policy.REDESIGN
    return Policy.RUN_TO_FAILURE if consequence.may_run_to_failure else Policy.OPEN
