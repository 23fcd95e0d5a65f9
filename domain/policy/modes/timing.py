"""The task that carries out a policy: its interval, and its cost beside run to failure."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from algorithms.policy import task_intervals as formulas
from algorithms.policy.decision import Policy
from domain.core.project import Project
from domain.core.values import format_percent
from domain.policy.kinds import RECURRING, YEAR_H, interval_words
from domain.policy.modes.answers import ACCEPTED_MISS, SAFE_SHARE, UNAVAILABILITY
from domain.policy.modes.facts import Facts

_WORDING = {
    Policy.MONITOR: "Check for early signs of: {}",
    Policy.RENEW: "Restore or replace, to forestall: {}",
    Policy.FIND_FAILURE: "Test for the hidden failure: {}",
    Policy.REDESIGN: "Redesign to remove: {}",
    Policy.RUN_TO_FAILURE: "Repair when it fails",
}
_COST_INPUTS = {
    Policy.MONITOR: ("mtbf_h", "failure_cost", "check_cost", "renewal_cost"),
    Policy.RENEW: ("shape", "mtbf_h", "failure_cost", "renewal_cost"),
    Policy.FIND_FAILURE: ("mtbf_h", "check_cost"),
}


@dataclass
class Timing:
    calculated_h: float | None = None
    interval_h: float | None = None
    steps: list[str] = field(default_factory=list)  # how the interval came about
    cautions: list[str] = field(default_factory=list)
    needs: list[str] = field(default_factory=list)  # the answers without which there is no interval


def task_wording(policy: Policy, facts: Facts) -> str | None:
    if policy in (Policy.OPEN, Policy.RUN_TO_FAILURE):
        return _WORDING.get(policy)
    return facts["task"] or _WORDING[policy].format(facts.words.replace(": ", ", ", 1))


def cheapest_age(facts: Facts) -> float | None:
    """Infinite for never; None while an input is missing."""
    if facts.life is None or not facts["renewal_cost"] or facts["failure_cost"] is None:
        return None
    return formulas.best_replacement_age(facts.life, facts["renewal_cost"], facts["failure_cost"]) or math.inf


def proposed_timing(project: Project, policy: Policy, facts: Facts) -> Timing:
    """Before any interval that the user has assigned."""
    by_policy = {Policy.MONITOR: _monitoring, Policy.RENEW: _renewal, Policy.FIND_FAILURE: _failure_finding}
    return by_policy[policy](project, facts) if policy in by_policy else Timing()


def time_task(project: Project, policy: Policy, facts: Facts) -> Timing:
    timing = proposed_timing(project, policy, facts)
    if policy not in RECURRING:
        return timing
    if timing.interval_h and facts["interval_h"] is None:
        timing.steps.append(f"Assigned: {interval_words(timing.interval_h)}.")
    elif facts["interval_h"] is not None:
        timing.interval_h, timing.needs = facts["interval_h"], []
        timing.steps.append(f"Assigned by you: {interval_words(facts['interval_h'])}.")
    return timing


def _at_most(hours: float, facts: Facts, step: str, danger: str) -> Timing:
    """For an interval that may be shortened to a round one, but not stretched."""
    rounded = formulas.calendar_neighbours(hours)[0]
    timing = Timing(hours, rounded, [step])
    if (facts["interval_h"] or rounded) > hours * (1 + 1e-9):
        timing.cautions.append(f"The assigned interval is longer than {interval_words(hours)}, so {danger}.")
    return timing


def _monitoring(project: Project, facts: Facts) -> Timing:
    if (warning := facts["pf_interval_h"]) is None:
        return Timing(needs=["pf_interval_h"])
    miss, detection = project.setting(ACCEPTED_MISS), facts["detection_probability"]
    checks = formulas.checks_in_warning(miss, detection)
    step = (
        f"A check finds the sign {format_percent(detection)} of the time. To miss at most {format_percent(miss)}, "
        f"{checks} must fall in the warning time of {interval_words(warning)}, "
        f"so the interval is {interval_words(warning / checks)}."
    )
    return _at_most(warning / checks, facts, step, "more faults will be missed than you accept")


def _failure_finding(project: Project, facts: Facts) -> Timing:
    if facts["mtbf_h"] is None:
        return Timing(needs=["mtbf_h"])
    accepted = project.setting(UNAVAILABILITY)
    hours = formulas.failure_finding_interval(accepted, facts["mtbf_h"])
    step = (
        f"To be failed unnoticed {format_percent(accepted)} of the time, with a mean life of "
        f"{interval_words(facts['mtbf_h'])}, the interval is {interval_words(hours)}."
    )
    return _at_most(hours, facts, step, "it will be failed unnoticed for longer than you accept")


def _renewal(project: Project, facts: Facts) -> Timing:
    life, cheapest = facts.life, cheapest_age(facts)
    if life is None:
        return Timing(needs=[name for name in ("shape", "mtbf_h") if facts[name] is None])
    if life.shape <= 1:
        return Timing(steps=["Its shape is not above 1, so the cheapest renewal age is never."], needs=["shape"])
    found = cheapest if cheapest and math.isfinite(cheapest) else None
    steps = [f"Renewing at an age of {interval_words(found)} costs least."] if found else []
    if facts.consequence.harmful:
        share = project.setting(SAFE_SHARE)
        if (safe := life.life(share)) < (found or math.inf):
            step = (
                f"It could do harm, and {format_percent(share)} have failed by {interval_words(safe)}: the safe life."
            )
            timing = _at_most(safe, facts, step, "more will fail in service than you accept")
            return Timing(found or safe, timing.interval_h, steps + timing.steps, timing.cautions)
        return _at_most(found or safe, facts, " ".join(steps), "it costs more, and more will fail in service")
    if cheapest is None:
        needs = ["failure_cost"] * (facts["failure_cost"] is None) + ["renewal_cost"] * (not facts["renewal_cost"])
        return Timing(needs=needs)
    if found is None:
        return Timing(steps=["At these costs the cheapest renewal age is never."], needs=["interval_h"])
    either = formulas.calendar_neighbours(found)
    rates = formulas.age_replacement_rate(either, life, facts["renewal_cost"], facts["failure_cost"])
    return Timing(found, either[rates.argmin()], steps)


def yearly_cost(policy: Policy, facts: Facts, interval_h: ArrayLike) -> np.ndarray | None:
    """Of the task and of the failures that remain; None while an input is missing."""
    if policy not in _COST_INPUTS or any(facts[name] is None for name in _COST_INPUTS[policy]):
        return None
    interval, mtbf = np.asarray(interval_h, float), facts["mtbf_h"]
    failure, renewal = facts["failure_cost"], facts["renewal_cost"]
    if policy is Policy.RENEW and facts.life:
        return YEAR_H * formulas.age_replacement_rate(interval, facts.life, renewal, failure)
    rate = facts["check_cost"] / interval
    if policy is Policy.FIND_FAILURE:
        rate = rate + (renewal or 0) / mtbf
        if facts["demand_h"] and failure is not None:
            rate = rate + failure * formulas.hidden_unavailability(interval, mtbf) / facts["demand_h"]
        return YEAR_H * rate
    if facts["pf_interval_h"] is None:
        return None
    missed = formulas.miss_probability(interval, facts["pf_interval_h"], facts["detection_probability"])
    return YEAR_H * (rate + (missed * failure + (1 - missed) * renewal) / mtbf)


def run_to_failure_cost(facts: Facts) -> float | None:
    """A year. A hidden failure costs nothing until the item is needed."""
    wait = facts["demand_h"] if facts["hidden"] else 0
    if None in (facts["failure_cost"], facts["mtbf_h"], wait):
        return None
    return YEAR_H * facts["failure_cost"] / (facts["mtbf_h"] + wait)
