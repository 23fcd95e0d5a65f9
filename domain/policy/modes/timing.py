"""The task that carries out a policy: its interval, and its cost beside run to failure, as the audit reckons them."""

import math
from dataclasses import dataclass, field

from algorithms.life.weibull import Weibull
from algorithms.policy import task_intervals as formulas
from algorithms.policy.decision import Policy
from domain.core.estimates import Estimate
from domain.core.project import Project
from domain.core.rows import Cell
from domain.core.values import format_percent
from domain.policy.modes.answers import ACCEPTED_MISS, SAFE_SHARE, UNAVAILABILITY
from domain.policy.modes.facts import Facts
from domain.programme.advice.choosing import cheapest_interval
from domain.programme.advice.outcome import NEVER, Case
from domain.programme.answers import KIND_OF_POLICY, Answer
from domain.programme.intervals import USUAL_INTERVALS, YEAR_H, span_words
from domain.programme.model import Guarded, Task
from domain.programme.today.resolving import in_a_sentence
from domain.text.translation import phrase, tr

_WORDING = {
    Policy.MONITOR: phrase("Check for early signs of: {mode}"),
    Policy.RENEW: phrase("Restore or replace, to forestall: {mode}"),
    Policy.FIND_FAILURE: phrase("Test for the hidden failure: {mode}"),
    Policy.REDESIGN: phrase("Redesign to remove: {mode}"),
}
_WORDING_WITH_PART = {
    Policy.MONITOR: phrase("Check the {part} for early signs of: {mode}"),
    Policy.RENEW: phrase("Replace or overhaul the {part} ({mode})"),
    Policy.FIND_FAILURE: phrase("Test the {part} for the hidden failure: {mode}"),
}
_COST_INPUTS: dict[Policy, tuple[Cell, ...]] = {
    Policy.MONITOR: (Answer.mtbf_h, Answer.failure_cost, Answer.check_cost, Answer.renewal_cost, Answer.pf_interval_h),
    Policy.RENEW: (Answer.shape, Answer.mtbf_h, Answer.failure_cost, Answer.renewal_cost),
    Policy.FIND_FAILURE: (Answer.mtbf_h, Answer.check_cost),
}
_WITHIN_A_DAY = (1.0, 2.0, 4.0, 8.0, 12.0)


@dataclass
class Timing:
    calculated_h: float | None = None
    interval_h: float | None = None
    steps: list[str] = field(default_factory=list)  # how the interval came about
    cautions: list[str] = field(default_factory=list)
    needs: list[Cell] = field(default_factory=list)  # the answers without which there is no interval


def task_wording(policy: Policy, facts: Facts) -> str | None:
    if policy not in _WORDING:
        return tr("Repair when it fails") if policy is Policy.RUN_TO_FAILURE else None
    if facts.known.task:
        return facts.known.task
    mode = facts.subject.removeprefix(f"{facts.item}, ")
    if facts.item and mode != facts.subject and policy in _WORDING_WITH_PART and not facts.known.renews_asset:
        return tr(_WORDING_WITH_PART[policy], part=in_a_sentence(facts.item), mode=mode)
    return tr(_WORDING[policy], mode=facts.subject)


def case_of(policy: Policy, facts: Facts) -> Case | None:
    """None while an input of its cost is missing."""
    known = facts.known
    if policy not in _COST_INPUTS or any(known.get(column) is None for column in _COST_INPUTS[policy]):
        return None
    is_test = policy is Policy.FIND_FAILURE
    guarded = Guarded(
        key=facts.id,
        law=facts.life or Weibull(1.0, known.mtbf_h or 1.0),
        shape_is_known=True,
        failure_cost=Estimate(0.0 if is_test and not known.demand_h else known.failure_cost or 0.0),
        failure_h=Estimate(0.0),
        renewal_cost=Estimate(known.renewal_cost or 0.0),
        renewal_h=Estimate(0.0),
        pf_interval_h=known.pf_interval_h,
        detection=Estimate(known.detection_probability or 1.0),
        demand_h=known.demand_h if known.hidden or is_test else None,
    )
    price = known.renewal_cost if policy is Policy.RENEW else known.check_cost
    kind = KIND_OF_POLICY[policy]
    return Case(Task(id=facts.id, asset=facts.asset, text="", kind=kind, price=price or 0.0, guarded=guarded))


def yearly_cost(policy: Policy, facts: Facts, interval_h: float | None) -> float | None:
    """Of the task and of the failures that remain; None while an input is missing."""
    if policy is Policy.RUN_TO_FAILURE:
        known = facts.known
        wait = known.demand_h if known.hidden else 0.0  # a hidden failure costs nothing until the item is needed
        if known.failure_cost is None or known.mtbf_h is None or wait is None:
            return None
        return YEAR_H * known.failure_cost / (known.mtbf_h + wait)
    case = case_of(policy, facts) if interval_h else None
    return float(case.costs((interval_h,)).mean()) if case and interval_h else None


def cheapest_renewal(facts: Facts) -> float | None:
    """Infinite for never; None while an input is missing."""
    case = case_of(Policy.RENEW, facts) if facts.known.renewal_cost else None
    return cheapest_interval(case, (NEVER, *_WITHIN_A_DAY, *USUAL_INTERVALS)) if case else None


def proposed_timing(project: Project, policy: Policy, facts: Facts) -> Timing:
    """Before any interval that the user has assigned."""
    by_policy = {Policy.MONITOR: _monitoring, Policy.RENEW: _renewal, Policy.FIND_FAILURE: _failure_finding}
    return by_policy[policy](project, facts) if policy in by_policy else Timing()


def time_task(project: Project, policy: Policy, facts: Facts) -> Timing:
    timing = proposed_timing(project, policy, facts)
    if policy in KIND_OF_POLICY and (assigned := facts.known.interval_h):
        timing.interval_h, timing.needs = assigned, []
        timing.steps.append(tr("Assigned by you: {span}.", span=span_words(assigned)))
    elif timing.interval_h:
        timing.steps.append(tr("Assigned: {span}.", span=span_words(timing.interval_h)))
    return timing


def _at_most(hours: float, facts: Facts, step: str, caution: str) -> Timing:
    """For an interval that may be shortened to a round one, but not stretched."""
    rounded = formulas.calendar_neighbours(hours)[0]
    timing = Timing(hours, rounded, [step])
    if (facts.known.interval_h or rounded) > hours * (1 + 1e-9):
        timing.cautions.append(tr(caution, span=span_words(hours)))
    return timing


def _monitoring(project: Project, facts: Facts) -> Timing:
    if (warning := facts.known.pf_interval_h) is None:
        return Timing(needs=[Answer.pf_interval_h])
    miss, detection = project.setting(ACCEPTED_MISS), facts.known.detection_probability or 1.0
    checks = formulas.checks_in_warning(miss, detection)
    step = tr(
        "A check finds the sign {detection} of the time. To miss at most {miss}, {checks} must fall in the warning "
        "time of {warning}, so the interval is {span}.",
        detection=format_percent(detection),
        miss=format_percent(miss),
        checks=checks,
        warning=span_words(warning),
        span=span_words(warning / checks),
    )
    caution = phrase("The assigned interval is longer than {span}, so more faults will be missed than you accept.")
    return _at_most(warning / checks, facts, step, caution)


def _failure_finding(project: Project, facts: Facts) -> Timing:
    if (mean := facts.known.mtbf_h) is None:
        return Timing(needs=[Answer.mtbf_h])
    accepted = project.setting(UNAVAILABILITY)
    hours = formulas.failure_finding_interval(accepted, mean)
    step = tr(
        "To be failed unnoticed {share} of the time, with a mean life of {mean}, the interval is {span}.",
        share=format_percent(accepted),
        mean=span_words(mean),
        span=span_words(hours),
    )
    caution = phrase(
        "The assigned interval is longer than {span}, so it will be failed unnoticed longer than you accept."
    )
    return _at_most(hours, facts, step, caution)


def _renewal(project: Project, facts: Facts) -> Timing:
    life, known, cheapest = facts.life, facts.known, cheapest_renewal(facts)
    if life is None:
        return Timing(needs=[column for column in (Answer.shape, Answer.mtbf_h) if known.get(column) is None])
    if life.shape <= 1:
        return Timing(
            steps=[tr("Its shape is not above 1, so the cheapest renewal age is never.")], needs=[Answer.shape]
        )
    timing = Timing()
    if cheapest and math.isfinite(cheapest):
        age = formulas.best_replacement_age(life, known.renewal_cost or 0.0, known.failure_cost or 0.0)
        timing = Timing(
            age or cheapest, cheapest, [tr("Renewing it every {span} costs least.", span=span_words(cheapest))]
        )
    share = project.setting(SAFE_SHARE)
    if facts.consequence.harmful and (safe := life.life(share)) < max(
        timing.interval_h or NEVER, known.interval_h or 0
    ):
        step = tr(
            "It could do harm, and {share} have failed by {span}: the safe life.",
            share=format_percent(share),
            span=span_words(safe),
        )
        caution = phrase("The assigned interval is longer than {span}, so more will fail in service than you accept.")
        limited = _at_most(safe, facts, step, caution)
        return Timing(timing.calculated_h or safe, limited.interval_h, timing.steps + limited.steps, limited.cautions)
    if cheapest is None:
        timing.needs = [Answer.failure_cost] if known.failure_cost is None else []
        timing.needs += [] if known.renewal_cost else [Answer.renewal_cost]
    elif timing.interval_h is None:
        return Timing(steps=[tr("At these costs the cheapest renewal age is never.")], needs=[Answer.interval_h])
    return timing
