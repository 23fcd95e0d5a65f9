"""The life of each part, pooled over the assets of its type, and its age on each of them."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

from algorithms.life.stretches import Stretches
from algorithms.life.weibull import Weibull
from domain.core.estimates import Basis, Origin
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.settings import HOURS_IN
from domain.life.fitting.pooled import Pattern, PooledLife, fit_records
from domain.life.fitting.records import Record, Recorder, known_sum
from domain.life.fitting.visits import Clock, clocks, rows_by_part
from domain.life.log import moment_of
from domain.plant.parts import Part
from domain.plant.register import PartKey, asset_types, entered_parts, part_of
from domain.text.translation import Wording

_UNKNOWN_SHAPE = (1.5, 0.9)  # what is usual for parts, and its standard deviation
_ENTERED_SHAPE = Wording("entered_shape", "{why}, with the entered shape")


@dataclass(frozen=True)
class PartOnAsset:
    """In calendar hours, at the asset's recent rate of use."""

    law: Weibull
    origin: Origin
    age_h: float  # at the start of the plan; of several positions, the oldest
    age_is_known: bool  # else it is at least that old
    last_renewal: datetime | None
    failures: int


@dataclass(frozen=True, eq=False)
class PartLife:
    key: PartKey
    law: Weibull  # to plan with: of one position, on an asset in typical use
    origin: Origin
    pooled: PooledLife
    clocks: Mapping[str, Clock]  # of every asset of the type
    entered: Mapping[str, Part]  # for single assets

    @property
    def record(self) -> Record:
        return self.pooled.record

    @property
    def wears(self) -> bool:
        return self.law.shape > 1

    @property
    def is_tested(self) -> bool:
        """Whether it has failed often enough at a known age to test for wear."""
        return self.pooled.evidence.p_value is not None

    @property
    def pattern(self) -> Pattern:
        if self.wears:
            return Pattern.WEARS
        return Pattern.RANDOM if self.pooled.pattern is Pattern.WEARS else self.pooled.pattern

    @property
    def fit(self) -> Weibull | None:
        return self.pooled.fit

    @cached_property
    def plausible(self) -> Weibull:
        """To draw from: unlike the fit, it exists and has a sane spread with few failures or none."""
        if self.origin.basis is Basis.ENTERED or self.wears:
            return self.law
        evidence, (shape, sd) = self.pooled.evidence, _UNKNOWN_SHAPE
        law = None if evidence.swaps_only else evidence.for_all_failures(evidence.test.plausible)
        if law and (evidence.test.failures or not self.failures):
            return law
        return self.law if evidence.swaps_only else replace(self.pooled.with_shape(shape), shape_sd=sd)

    @property
    def lives(self) -> Stretches:
        """Those of known age, which the fit rests on."""
        return self.pooled.evidence.test.spans.whole

    @property
    def has_lives(self) -> bool:
        return self.record.has_lives

    @property
    def positions(self) -> Sequence[str]:
        return self.record.positions

    @property
    def per_asset(self) -> int:
        """How many positions the law holds for, each by itself."""
        return self.record.per_asset

    @property
    def failures(self) -> int:
        return len(self.record.failures)

    @property
    def rework(self) -> int:
        return sum(failure.visits - 1 for failure in self.record.failures)

    @property
    def renewals(self) -> int:
        """The planned ones."""
        return sum(map(len, self.record.renewals.values()))

    @cached_property
    def downtime_h(self) -> float | None:
        return total([failure.duration_h for failure in self.record.failures])

    @cached_property
    def cost(self) -> float | None:
        """Of its failures, as logged."""
        return total([failure.cost for failure in self.record.failures])

    @property
    def rows(self) -> list[int]:
        return sorted(row for rows in self.record.rows.values() for row in rows)

    @property
    def failures_per_year(self) -> float:
        """As logged, on one asset in typical use."""
        return self.failures * HOURS_IN["years"] / self.record.exposure if self.record.exposure else 0.0

    @cached_property
    def on(self) -> Mapping[str, PartOnAsset]:
        """For every asset of the type."""
        failures = Counter(failure.asset for failure in self.record.failures)
        return {asset: self._on(asset, failures[asset]) for asset in self.clocks}

    def _on(self, asset: str, failures: int) -> PartOnAsset:
        pace, law, origin = self.clocks[asset].pace, self.law, self.origin
        if asset in self.entered:
            law, origin = _law_with(self.entered[asset], self.pooled)
        if pace != 1 and origin.basis is not Basis.ENTERED:
            law = replace(law, scale=law.scale / pace, pivot=law.pivot / pace)
        ages = {
            track: track.age_at_plan_start(self.pooled.repair_factor) for track in self.record.tracks.get(asset, ())
        }
        if not ages:
            return PartOnAsset(law, origin, 0.0, False, None, failures)
        oldest = max(ages, key=ages.__getitem__)
        renewed = oldest.last_renewal
        is_known = self.has_lives and (renewed is not None or oldest.age is not None)
        last = None if renewed is None else moment_of(renewed)
        return PartOnAsset(law, origin, ages[oldest] / pace, is_known, last, failures)


def total(values: Sequence[float]) -> float | None:
    return None if math.isnan(amount := known_sum(values)) else amount


def _law_with(entered: Part | None, pooled: PooledLife) -> tuple[Weibull, Origin]:
    if entered and entered.scale_h:
        return Weibull(entered.shape or 1.0, entered.scale_h), Origin()
    if entered and entered.shape:
        return pooled.with_shape(entered.shape), Origin(pooled.origin.basis, _ENTERED_SHAPE(why=pooled.origin.why))
    return pooled.law, pooled.origin


def _entered_lives(project: Project) -> dict[PartKey, dict[str | None, Part]]:
    """By part and asset; under None, what holds for the whole type. A row with no type holds where the part is seen."""
    types, logged = asset_types(project), rows_by_part(project)
    found: dict[PartKey, dict[str | None, Part]] = defaultdict(dict)
    for (asset, component), entered in entered_parts(project).items():
        if asset and asset in types and (entered.shape or entered.scale_h):
            key = PartKey(types[asset], component)
            if entered.asset or entered.asset_type or key in logged or not logged:
                found[key][entered.asset] = entered
    return found


@remembered
def part_lives(project: Project) -> Mapping[PartKey, PartLife]:
    """Each part that the logbook names, or whose life is entered; the dearest first."""
    rows, entered = rows_by_part(project), _entered_lives(project)
    if not (keys := list(dict.fromkeys((*rows, *entered)))):
        return {}
    fellows, all_clocks = defaultdict[str, list[str]](list), clocks(project)
    for asset, asset_type in asset_types(project).items():
        fellows[asset_type].append(asset)
    clocks_of = {name: {asset: all_clocks[asset] for asset in assets} for name, assets in fellows.items()}
    recorder = Recorder(project)
    records = [recorder.record(fellows[key.asset_type], rows.get(key, {})) for key in keys]
    lives = []
    for key, pooled in zip(keys, fit_records(project, records), strict=True):
        known = entered.get(key, {})
        singly = {asset: row for asset, row in known.items() if asset}
        lives.append(PartLife(key, *_law_with(known.get(None), pooled), pooled, clocks_of[key.asset_type], singly))
    lives.sort(key=lambda life: (-(life.cost or 0), -(life.downtime_h or 0), -life.failures, life.key))
    return {life.key: life for life in lives}


def part_life(project: Project, asset: str, name: str) -> PartLife | None:
    """By any spelling."""
    return part_lives(project).get(part_of(project, asset, name))
