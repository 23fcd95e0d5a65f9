"""What a task guards: the life of its part or failure mode, and what a failure and a planned renewal cost."""

import math
from dataclasses import replace
from zlib import crc32

import numpy as np

from algorithms.life.weibull import Weibull
from algorithms.programme.belief import Belief
from domain.core.estimates import Basis, Estimate, Origin
from domain.core.memo import remembered
from domain.core.project import Project
from domain.life.models import asset_models
from domain.life.parts import PartLife, part_lives
from domain.life.prices import PartPrices, asset_prices, part_prices
from domain.life.rates import mode_rates
from domain.plant.assets import asset_names
from domain.plant.parts import PART_LIST, Part
from domain.plant.register import PartKey, asset_types, entered_parts, part_of
from domain.programme.answers import ANSWERS, DETECTION, Answer, mode_answers
from domain.programme.model import Guarded, copied
from domain.programme.tasks import TASKS, TaskRow
from domain.text.translation import Wording

_THE_SETTING = Wording("detection_setting", "the project's setting")
_NO_PRICE = Wording("hours_unpriced", "its hours of stop have no price")
_A_BOUND = Wording(
    "failure_cost_bound", "it never failed, so a bound: twice its asset's usual failure, and at least {times} renewals"
)
DEAR_FAILURE = 10  # jobs' worth: what a failure might cost once its lost production is counted
_MANY_RENEWALS, _FAILURES_FOR_A_FIT = 20, 15
_JOB_SPREAD = 0.25  # of a planned renewal's price, where it is borrowed from failures
_LEAST_SPREAD = 0.4  # of one failure's cost about the mean


def _entered(value: float | None, otherwise: Estimate) -> Estimate:
    return otherwise if value is None else Estimate(value)


@remembered
def costs_in_hours(project: Project) -> bool:
    """Whether the logbook has hours and nothing has a price, so that hours are weighed against hours."""
    parts, tasks, answers = project[PART_LIST], project[TASKS], project[ANSWERS]
    entered = (
        *(parts[column] for column in (Part.failure_cost, Part.renewal_cost)),
        *(tasks[column] for column in (TaskRow.cost, TaskRow.failure_cost)),
        *(answers[column] for column in (Answer.failure_cost, Answer.renewal_cost, Answer.check_cost)),
    )
    prices, assets = part_prices(project), asset_names(project)
    return bool(assets) and not any(map(any, entered)) and all(prices.of(asset, "").in_hours for asset in assets)


class Guards:
    """Looks up what tasks guard in one snapshot."""

    def __init__(self, project: Project) -> None:
        self._project, self.prices = project, part_prices(project)
        self._lives, self.in_hours = part_lives(project), costs_in_hours(project)
        self.has_warning_times = any(project[PART_LIST][Part.pf_interval_h])
        self._types, self._entered, self._asset_prices = (
            asset_types(project),
            entered_parts(project),
            asset_prices(project),
        )
        self._keys: dict[tuple[str | None, str], PartKey] = {}
        self._shared_prices: dict[object, Guarded] = {}
        self._beliefs: dict[PartKey, Belief] = {}
        self._parts: dict[tuple[str | None, str], Guarded] = {}
        self._detection = Estimate(project.setting_or_default(DETECTION), Origin(Basis.ASSUMED, _THE_SETTING()))

    def _priced(self, key: object, prices: PartPrices) -> Guarded:
        lacking = prices.stop_cost_h.is_guess and prices.failure_cost.origin.basis is not Basis.ENTERED
        failure, planned = prices.failure_cost, prices.planned_cost
        if prices.in_hours and not self.in_hours:
            failure = planned = Estimate(0.0, Origin(Basis.ASSUMED, _NO_PRICE()))
        return Guarded(
            key=key,
            law=None,
            failure_cost=failure,
            failure_h=prices.failure_h,
            renewal_cost=planned,
            renewal_h=prices.renewal_h,
            lacks_lost_production=lacking and not prices.in_hours,
            detection=self._detection,
        )

    def part(self, asset: str | None, component: str) -> Guarded:
        if (asset, component) not in self._parts:
            named = (self._types.get(asset or ""), component)
            if named not in self._keys or named[0] is None:
                self._keys[named] = part_of(self._project, asset, component)
            self._parts[asset, component] = self._part(asset, self._keys[named])
        return self._parts[asset, component]

    def _part_prices(self, asset: str | None, key: PartKey) -> Guarded:
        """Like assets with one cost of a stop share the prices that their part's own jobs give."""
        whole = self._asset_prices.get(asset or "")
        is_plain = whole and whole.failure_cost.origin.basis is not Basis.ENTERED
        alike = (
            (key, whole.downtime_cost_h) if whole and is_plain and (asset, key.component) not in self._entered else None
        )
        if alike in self._shared_prices:
            return self._shared_prices[alike]
        guarded = self._priced(key, self.prices.of(asset, key.component))
        if alike and not (guarded.failure_cost.is_guess or guarded.failure_h.is_guess):
            self._shared_prices[alike] = guarded
        return guarded

    def _part(self, asset: str | None, key: PartKey) -> Guarded:
        guarded = self._part_prices(asset, key)
        if entered := self._entered.get((asset, key.component)):
            detection = _entered(entered.detection_probability, guarded.detection)
            guarded = replace(
                guarded, pf_interval_h=entered.pf_interval_h, detection=detection, demand_h=entered.demand_h
            )
        life = self._lives.get(key)
        if life is None or (here := life.on.get(asset or "")) is None:
            return guarded
        if guarded.failure_cost.is_guess and not life.failures and life.renewals >= _MANY_RENEWALS:
            guarded = self._at_its_dearest(asset, guarded)
        is_entered = here.origin.basis is Basis.ENTERED or asset in life.entered
        return copied(
            guarded,
            law=here.law,
            belief=None if is_entered else self._belief(life),
            pace=1.0 if is_entered else round(here.law.scale / life.law.scale, 2) or 0.01,
            wears=here.law.shape > 1,
            shape_is_known=is_entered or life.has_lives,
            age_h=here.age_h,
            positions=life.per_asset,
            life=life,
        )

    def _at_its_dearest(self, asset: str | None, guarded: Guarded) -> Guarded:
        """A part that never fails has no logged price. A stretch that pays even at this bound needs none."""
        whole = self._asset_prices.get(asset or "")
        if whole is None or whole.failure_cost.is_guess or guarded.renewal_cost.is_guess or self.in_hours:
            return guarded
        bound = max(2 * whole.failure_cost.value, DEAR_FAILURE * guarded.renewal_cost.value)
        return replace(guarded, failure_cost=Estimate(bound, Origin(Basis.ESTIMATED, _A_BOUND(times=DEAR_FAILURE))))

    def _belief(self, life: PartLife) -> Belief:
        if life.key not in self._beliefs:
            spreads, failures = [_LEAST_SPREAD], life.pooled.explained
            for values in ([each.cost for each in failures], [each.duration_h for each in failures]):
                if len(known := np.compress(np.greater(values, 0), values)) > 2:
                    spreads.append(float(known.std() / known.mean()))
            spread = min(1.0, max(spreads) / math.sqrt(max(1, len(failures))))
            job_spread = _JOB_SPREAD / math.sqrt(1 + life.renewals)
            lives, seed = life.lives, crc32(repr(tuple(life.key)).encode())
            is_thin = life.failures < _FAILURES_FOR_A_FIT and life.renewals >= life.failures and len(lives.exit) > 2
            few = lives if is_thin and life.record.placed == 1 and life.plausible.shape_sd else None
            self._beliefs[life.key] = Belief(life.plausible, seed, spread, job_spread, few)
        return self._beliefs[life.key]

    def mode(self, mode_id: str, asset: str | None) -> Guarded | None:
        if (rate := mode_rates(self._project).get(mode_id)) is None:
            return None
        answer = mode_answers(self._project).get(mode_id) or Answer()
        guarded = self._priced(mode_id, self.prices.of_mode(mode_id))
        if answer.renews_asset and asset:
            whole = self.asset(asset)
            guarded = replace(guarded, renewal_cost=whole.renewal_cost, renewal_h=whole.renewal_h)
        part = self.part(asset, rate.part.component) if rate.part else guarded
        law, basis = rate.law, rate.origin.basis
        if answer.mtbf_h and basis is not Basis.ENTERED:  # it was answered for a like asset
            shape = answer.shape or 1.0
            law, basis = Weibull(shape, answer.mtbf_h / Weibull(shape, 1.0).mean), Basis.ENTERED
        is_fitted = basis is Basis.FITTED
        return replace(
            guarded,
            law=None if basis is Basis.ASSUMED else law,
            belief=Belief(rate.law, crc32(mode_id.encode(errors="replace"))) if is_fitted else None,
            wears=law.shape > 1 or bool(answer.wears_out),
            shape_is_known=bool(answer.shape) or law.shape > 1,
            age_h=rate.age_h,
            life=part.life,
            failure_cost=_entered(answer.failure_cost, guarded.failure_cost),
            renewal_cost=_entered(answer.renewal_cost, guarded.renewal_cost),
            renewal_h=_entered(answer.renewal_h, guarded.renewal_h),
            lacks_lost_production=guarded.lacks_lost_production and answer.failure_cost is None,
            pf_interval_h=answer.pf_interval_h or part.pf_interval_h,
            detection=_entered(answer.detection_probability, part.detection),
            demand_h=answer.demand_h or part.demand_h,
        )

    def asset(self, asset: str) -> Guarded:
        prices, model = self._asset_prices.get(asset), asset_models(self._project).get(asset)
        if prices is None:
            return self._priced(asset, self.prices.of(asset, ""))
        stop = prices.downtime_cost_h.value * prices.replace_h.value
        return Guarded(
            key=asset,
            law=model.law if model and model.basis != "assumed" else None,
            wears=bool(model and model.wears_out),
            is_patched=True,
            shape_is_known=True,
            age_h=model.age_h if model else None,
            failure_cost=prices.failure_cost,
            failure_h=prices.failure_h,
            renewal_cost=Estimate(prices.replace_cost.value + stop, prices.replace_cost.origin),
            renewal_h=prices.replace_h,
            detection=self._detection,
        )

    def task(self, row: TaskRow, asset: str | None, component: str | None) -> Guarded | None:
        """The task's own figures win over its mode's, and those over its part's."""
        guarded = self.mode(row.mode_id, asset) if row.mode_id else None
        if row.renews_asset and asset and guarded is None:
            guarded = self.asset(asset)
        if guarded is None and component:
            guarded = self.part(asset, component)
        own = (row.scale_h, row.failure_cost, row.renewal_cost, row.pf_interval_h, row.detection_probability)
        if row.demand_h is None and own.count(None) == len(own):
            return guarded
        guarded = guarded or self._priced(row.id, self.prices.of(asset, ""))
        if row.scale_h:
            law = Weibull(row.shape or 1.0, row.scale_h)
            guarded = replace(guarded, law=law, belief=None, pace=1.0, wears=law.shape > 1, shape_is_known=True)
        return replace(
            guarded,
            failure_cost=_entered(row.failure_cost, guarded.failure_cost),
            renewal_cost=_entered(row.renewal_cost, guarded.renewal_cost),
            lacks_lost_production=guarded.lacks_lost_production and row.failure_cost is None,
            pf_interval_h=row.pf_interval_h or guarded.pf_interval_h,
            detection=_entered(row.detection_probability, guarded.detection),
            demand_h=row.demand_h or guarded.demand_h,
        )
