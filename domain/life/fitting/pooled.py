"""From pooled records to laws. Wear is claimed only as far as the false discovery rate over all of them allows."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property

import numpy as np

from algorithms.life.fitting import fit_weibull
from algorithms.life.repairs import AgeLeft, Repaired, fit_age_left
from algorithms.life.wear import WearTest, discoveries
from algorithms.life.weibull import Weibull
from domain.core.estimates import Basis, Origin
from domain.core.project import Project
from domain.life.fitting.history import watches
from domain.life.fitting.records import Failure, Record
from domain.life.settings import CONFIDENCE, FIXED_SHAPE, NOISE_IS_CONSTANT, UNKNOWN_MTBF
from domain.text.translation import Wording

LEAST_LIVES = 4  # that ended in failure, for a test of wear
_ENOUGH_TO_CALL_RANDOM = 10
_A_WHOLE_PLANT = 20
_NO_FAILURE_YET = 0.5

_FITTED = Wording("fitted_pooled", "to its one logged failure", "to its {count:,} logged failures")
_NO_FAILURE = Wording("half_a_failure", "none is logged, so half a failure over the time watched")
_NO_TIME = Wording("no_time_watched", "no running time is on record, so the default MTBF")


class Pattern(StrEnum):
    WEARS = "wears out"
    RANDOM = "random"
    EARLY = "early failures"
    UNCLEAR = "not clear"
    MANY_POSITIONS = "many positions"
    NO_FAILURES = "no failures"


@dataclass(frozen=True, eq=False)
class Evidence:
    """What a record says of age."""

    record: Record
    test: WearTest
    swaps_only: bool = False  # it is the failures that need a swap that come with age, and not the repairs between
    tries: int = 1

    @classmethod
    def of(cls, record: Record, drift: float) -> "Evidence":
        spans = record.spans
        whole, swaps = WearTest(spans, drift), spans.failed & ~spans.repaired
        if swaps.sum() < LEAST_LIVES or swaps.sum() == spans.failed.sum():
            return cls(record, whole)
        swapped = WearTest(replace(spans, failed=swaps), drift)
        swaps_only = swapped.p_value < min(whole.p_value, 0.5)
        return cls(record, swapped if swaps_only else whole, swaps_only, tries=2)

    @cached_property
    def p_value(self) -> float | None:
        if self.test.failures < LEAST_LIVES or self.test.fit is None:
            return None
        return min(1.0, self.tries * self.test.p_value)

    def for_all_failures(self, law: Weibull | None) -> Weibull | None:
        """Failures with no position are in no life, and happened all the same."""
        held = [failure.in_a_life for failure in self.record.failures if failure.swapped or not self.swaps_only]
        if law is None or all(held) or not any(held):
            return law
        factor = (sum(held) / len(held)) ** (1 / law.shape)
        return replace(law, scale=law.scale * factor, pivot=law.pivot * factor)


@dataclass(frozen=True, eq=False)
class PooledLife:
    evidence: Evidence
    law: Weibull  # to plan with: of one position on an asset in typical use
    origin: Origin
    fit: Weibull | None  # what the lives say, proven or not
    pattern: Pattern
    age_left: AgeLeft | None = None  # by a repair that swaps nothing, where the log shows it

    @property
    def record(self) -> Record:
        return self.evidence.record

    @property
    def repair_factor(self) -> float:
        return self.age_left.factor if self.age_left and self.age_left.high < 1 else 1.0

    @cached_property
    def explained(self) -> Sequence[Failure]:
        """The failures that the law describes. Any others are repairs that come at a constant rate."""
        only_swaps = self.evidence.swaps_only and self.law.shape != 1
        return [failure for failure in self.record.failures if failure.swapped or not only_swaps]

    def with_shape(self, shape: float) -> Weibull:
        """Where no life of known age has ended, the mean life is kept."""
        test = self.evidence.test
        law = self.evidence.for_all_failures(test.with_shape(shape)) if test.failures and shape != 1 else None
        if law is None:
            scale = self.law.mean / Weibull(shape, 1.0).mean
            return Weibull(shape, scale, evidence=self.law.evidence, pivot=scale)
        return law


def fit_records(project: Project, records: Sequence[Record]) -> list[PooledLife]:
    drift = _plants_drift(project, records)
    found = [Evidence.of(record, drift) for record in records]
    tested = {each: each.p_value for each in found if each.p_value is not None}
    claims = discoveries(list(tested.values()), 1 - project.setting(CONFIDENCE))
    proven = {each for each, claimed in zip(tested, claims, strict=True) if claimed}
    return [_choose(project, each, each in proven) for each in found]


def _plants_drift(project: Project, records: Sequence[Record]) -> float:
    """How fast failures grow more frequent over all the records, from how late in their watches they come."""
    watched, lateness, variance = watches(project), 0.0, 0.0
    for record in records:
        for failure in record.failures:
            watch = watched[failure.asset]
            lateness += failure.time - (watch.start + watch.end) / 2
            variance += (watch.end - watch.start) ** 2 / 12
    # Among a few records, a rise may just as well be their own wear.
    return max(0.0, lateness / variance) if variance and len(records) >= _A_WHOLE_PLANT else 0.0


def _choose(project: Project, evidence: Evidence, wears: bool) -> PooledLife:
    record, confidence = evidence.record, project.setting(CONFIDENCE)
    fit, age_left = evidence.test.fit, None
    if wears and not evidence.swaps_only and record.spans.repaired.any():
        fit, age_left = _with_repairs(evidence, confidence)
    fit = evidence.for_all_failures(fit)
    law, origin = _constant_rate(record, project.setting(UNKNOWN_MTBF))
    life = PooledLife(evidence, law, origin, fit, _pattern(evidence, wears, confidence), age_left)
    if shape := project.setting(FIXED_SHAPE):
        return replace(life, law=life.with_shape(shape))
    return replace(life, law=fit) if fit and (wears or not project.setting(NOISE_IS_CONSTANT)) else life


def _with_repairs(evidence: Evidence, confidence: float) -> tuple[Weibull | None, AgeLeft | None]:
    spans = evidence.record.spans
    item = Repaired(spans.whole, spans.repaired, spans.watched_from - spans.entry)
    age_left = fit_age_left([item], confidence)
    if age_left is None or age_left.high == 1:
        return evidence.test.fit, age_left
    return fit_weibull(item.less(item.age_removed(np.array([age_left.factor]))[0])), age_left


def _constant_rate(record: Record, unknown_mtbf: float) -> tuple[Weibull, Origin]:
    """Over all the time watched: with no memory, an unknown age does not matter."""
    failures, exposure = len(record.failures), record.exposure * record.per_asset
    if not 0 < exposure < math.inf:
        return Weibull(1.0, unknown_mtbf, evidence=1.0), Origin(Basis.ASSUMED, _NO_TIME())
    law = Weibull(1.0, exposure / (failures or _NO_FAILURE_YET), evidence=failures or _NO_FAILURE_YET)
    return law, Origin(Basis.FITTED, _FITTED(count=failures)) if failures else Origin(Basis.ASSUMED, _NO_FAILURE())


def _pattern(evidence: Evidence, wears: bool, confidence: float) -> Pattern:
    fit = evidence.test.fit
    if wears:
        return Pattern.WEARS
    if not evidence.record.failures:
        return Pattern.NO_FAILURES
    if not evidence.record.has_lives:
        return Pattern.MANY_POSITIONS
    if fit is None or evidence.test.failures < _ENOUGH_TO_CALL_RANDOM:
        return Pattern.UNCLEAR
    if not evidence.swaps_only and _minor_repairs_dominate(evidence.record):
        return Pattern.UNCLEAR
    low, high = fit.shape_bounds(confidence)
    if high < 1:
        return Pattern.EARLY
    return Pattern.UNCLEAR if high > 2 or low > 1 else Pattern.RANDOM


def _minor_repairs_dominate(record: Record) -> bool:
    """An engine's many small faults come at random, and say nothing against its few dear change-outs."""
    swaps = [failure for failure in record.failures if failure.swapped]
    spent, on_swaps = (np.nansum([failure.cost for failure in some]) for some in (record.failures, swaps))
    return 2 * len(swaps) < len(record.failures) and bool(3 * on_swaps > spent or any(record.renewals.values()))
