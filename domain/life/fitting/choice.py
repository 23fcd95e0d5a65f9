"""From histories to the law to plan with: entered values win, few failures are pooled, and noise is not wear-out."""

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

from algorithms.life.fitting import fit_pools, fit_scale
from algorithms.life.misfit import rise_has_ended, strays_from_power_law
from algorithms.life.wear import discoveries
from algorithms.life.weibull import Weibull
from domain.core.estimates import Basis
from domain.core.project import Project
from domain.core.settings import HOURS_IN
from domain.core.values import format_number
from domain.life.fitting.history import History
from domain.life.settings import CONFIDENCE, FIXED_SHAPE, NOISE_IS_CONSTANT, POOL_BELOW, UNKNOWN_MTBF
from domain.text.translation import Finding, Wording

LEAST_FAILURES = 5  # under this, large-sample bounds on a shape are too narrow to trust
_STEEPEST_TREND = 5.0  # with no known age or renewal to bear it out; carried forward, more would swamp any plan
_NO_FAILURE_YET = 0.5  # Jeffreys's estimate of the failures to expect where none was seen

POOLED_BY_TYPE = Wording(
    "pooled_by_type", "With few failures of its own, it shares a shape with the others of its type."
)()
POOLED_UNTYPED = Wording(
    "pooled_untyped",
    "With few failures of its own, it shares a shape with the others that have few and no type."
    " Enter “Type” to say which assets are alike.",
)()
UNPROVEN = Wording(
    "unproven", "The failures do not prove that age matters, so it is planned with a constant failure rate."
)()
TOO_FEW = Wording(
    "too_few", "There are too few failures to tell whether age matters, so it is planned with a constant failure rate."
)()
NO_SHAPE = Wording(
    "no_shape",
    "No Weibull shape fits its failures, as happens when all came at about one age, so it is planned with a constant"
    " failure rate. Enter a shape if you know it.",
)()
BURST = Wording(
    "burst",
    "Its failures crowd into the end of the log, which is more like a burst of trouble or a late arrival than wear,"
    " so it is planned with a constant failure rate. Look into it, and enter “In service since”.",
)()
PAST_RISE = Wording(
    "past_rise",
    "Its failures rose and then fell back, which is not wear, so it is planned with a constant failure rate.",
)()
NO_FAILURES = Wording(
    "no_failures", "It has no failure on record, so half a failure is assumed over the time that it was watched."
)()
LIKE_OTHERS = Wording("like_others", "It has no history, so it is assumed to fail like the others of its type.")()
SCALE_ALONE = Wording("scale_alone", "Its scale is entered without a shape, so a constant failure rate is assumed.")()
_NO_TIME = Wording(
    "no_time",
    "It has no time on record, so one failure in {hours} h is assumed."
    " Import its history, or enter its Weibull shape and scale.",
)


@dataclass(frozen=True, eq=False)
class Candidate:
    history: History
    family: Hashable | None = None  # those that may share a shape; None to stand alone
    alike: Finding | None = None  # the assumption to state on sharing, where the family is known to be alike
    shape: float | None = None  # as entered
    scale: float | None = None


@dataclass(frozen=True)
class Choice:
    law: Weibull  # to plan with
    basis: Basis
    fit: Weibull | None = None  # what the data say, proven or not
    pooled_with: int = 0  # how many others share the fitted shape
    assumptions: tuple[Finding, ...] = ()


@dataclass(frozen=True)
class _Fit:
    law: Weibull | None
    failures: int  # behind its shape
    pooled_with: int = 0
    by_chance: bool = False  # among so many assets, one would show as much wear


def choose_laws(project: Project, candidates: Sequence[Candidate]) -> list[Choice]:
    fits = _allowing_for_chance(_fit(candidates, project.setting(POOL_BELOW)), project.setting(CONFIDENCE))
    chosen = [_choose(project, candidate, fit) for candidate, fit in zip(candidates, fits, strict=True)]
    alike = defaultdict(list)
    for candidate, choice in zip(candidates, chosen, strict=True):
        if candidate.alike and choice:
            alike[candidate.family].append(choice.law)
    return [
        choice or _without_data(project, candidate, alike[candidate.family])
        for candidate, choice in zip(candidates, chosen, strict=True)
    ]


def _fit(candidates: Sequence[Candidate], pool_below: int) -> list[_Fit]:
    stretches = [candidate.history.stretches for candidate in candidates]
    few = [each.failures < pool_below for each in stretches]
    families = defaultdict(list)
    for index, candidate in enumerate(candidates):
        # Among assets not known to be alike, one with a long history must not lend its shape to the rest.
        if candidate.family is not None and (candidate.alike or (few[index] and stretches[index].failures)):
            families[candidate.family].append(index)
    pools = [members for members in families.values() if len(members) > 1 and any(few[i] for i in members)]
    laws = fit_pools([[each] for each in stretches] + [[stretches[i] for i in members] for members in pools])

    fits = [_Fit(law, each.timed.failures) for (law,), each in zip(laws, stretches, strict=False)]
    for members, pooled in zip(pools, laws[len(stretches) :], strict=True):
        shared = next((law for law in pooled if law), None)
        sharing = sum(law is not None for law in pooled)
        failures = sum(stretches[i].timed.failures for i in members)
        for index, law in zip(members, pooled, strict=True):
            if shared and few[index] and sharing > (law is not None):
                own = law or fit_scale(stretches[index], shared.shape, stretches[index].failures or _NO_FAILURE_YET)
                fits[index] = _Fit(own and replace(own, shape_sd=shared.shape_sd), failures, sharing - bool(law))
    return fits


def _allowing_for_chance(fits: Sequence[_Fit], confidence: float) -> list[_Fit]:
    """The false discovery rate over all shapes. One that is shared is one test."""
    laws = [fit.law for fit in fits if fit.law and fit.failures >= LEAST_FAILURES]
    scores = {law.shape: math.log(law.shape) * law.shape / law.shape_sd for law in laws}
    claims = discoveries([math.erfc(score / math.sqrt(2)) / 2 for score in scores.values()], 1 - confidence)
    chance = {shape for shape, claimed in zip(scores, claims, strict=True) if shape > 1 and not claimed}
    return [replace(fit, by_chance=True) if fit.law and fit.law.shape in chance else fit for fit in fits]


def _choose(project: Project, candidate: Candidate, fit: _Fit) -> Choice | None:
    """None where there is nothing to go on."""
    stretches, shape = candidate.history.stretches, candidate.shape or project.setting(FIXED_SHAPE)
    if candidate.scale:
        said: tuple[Finding, ...] = () if shape else (SCALE_ALONE,)
        return Choice(Weibull(shape or 1.0, candidate.scale), Basis.ENTERED, fit.law, fit.pooled_with, said)
    failures = stretches.failures or _NO_FAILURE_YET
    basis, said = (Basis.FITTED, ()) if stretches.failures else (Basis.ASSUMED, (NO_FAILURES,))
    if shape:
        # Only a constant rate can explain a failure at age 0, so the scale is the one that a free fit would give.
        law = fit_scale(stretches, shape, failures if shape == 1 else stretches.timed.failures or failures)
        return Choice(law, basis, law, 0, said) if law else None
    if fit.pooled_with:
        said += (candidate.alike or POOLED_UNTYPED,)
    doubt = _doubt(project, fit, candidate.history)
    if fit.law and not doubt:
        return Choice(fit.law, basis, fit.law, fit.pooled_with, said)
    constant = fit_scale(stretches, 1.0, failures)
    if doubt and stretches.failures:
        said += (doubt,)
    return Choice(constant, basis, fit.law, fit.pooled_with, said) if constant else None


def _doubt(project: Project, fit: _Fit, history: History) -> Finding | None:
    """Why the fitted shape is not to be planned with, if it is not."""
    if fit.law is None:
        return NO_SHAPE if fit.failures > 1 else TOO_FEW
    if not project.setting(NOISE_IS_CONSTANT):
        return None
    if fit.failures < LEAST_FAILURES:
        return TOO_FEW
    low, high = fit.law.shape_bounds(project.setting(CONFIDENCE))
    if low <= 1 <= high or fit.by_chance:
        return UNPROVEN
    if not history.is_trend_only:
        return None
    if _is_burst(fit.law.shape, history):
        return BURST
    is_own = len(history.units) == 1 and not fit.pooled_with
    return PAST_RISE if is_own and fit.law.shape > 1 and rise_has_ended(history.stretches, fit.law.shape) else None


def _is_burst(shape: float, history: History) -> bool:
    """Too steep to be wear, or steep enough to double the rate in a year while the failures do not follow it."""
    if shape > _STEEPEST_TREND:
        return True
    watched = history.stretches.exposure
    doubles = watched > 0 and (shape - 1) * math.log1p(HOURS_IN["years"] / watched) > math.log(2)
    return doubles and len(history.units) == 1 and strays_from_power_law(history.stretches)


def _without_data(project: Project, candidate: Candidate, alike: Sequence[Weibull]) -> Choice:
    shape = candidate.shape or project.setting(FIXED_SHAPE)
    if alike:
        typical = sorted(alike, key=lambda law: law.mean)[len(alike) // 2]
        shape, mean, said = shape or typical.shape, typical.mean, LIKE_OTHERS
    else:
        shape, mean = shape or 1.0, project.setting(UNKNOWN_MTBF)
        said = _NO_TIME(hours=format_number(mean))
    scale = mean / Weibull(shape, 1.0).mean
    return Choice(Weibull(shape, scale, evidence=1.0, pivot=scale), Basis.ASSUMED, assumptions=(said,))
