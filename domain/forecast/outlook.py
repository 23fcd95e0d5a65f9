"""The one forecast of failures, for `run forecast`, the plan, the budget and the spares."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

import numpy as np

from algorithms.forecast.back_test import BackTest, Spread, Trial
from algorithms.forecast.blend import Forecaster, Prediction
from algorithms.life.weibull import Weibull
from algorithms.weekly.gap_costs import Failures, Kind
from domain.core.estimates import Basis
from domain.core.memo import remembered
from domain.core.project import Project
from domain.forecast.record import MonthlyFailures, month_start, monthly_failures, months_between
from domain.forecast.shares import part_shares
from domain.life.log import hours_of, plan_start
from domain.life.model import LifeModel
from domain.life.models import asset_models, require_running
from domain.life.parts import part_lives
from domain.plant.assets import ASSETS, Asset, asset_names

_UNTESTED_DRIFT = 0.25  # of the plant's rate, where there is no logbook to test on


@dataclass(frozen=True, eq=False)
class Forecast:
    """With today's programme going on. Arrays have a column for each month from the plan's start."""

    assets: Sequence[str]
    edges: Sequence[date]  # of the months
    failures: np.ndarray  # [asset, month]
    unlisted: np.ndarray  # of assets that neither the logbook nor the asset list names yet
    bases: Sequence[Basis]  # ESTIMATED where the logbook's rate is used, else that of the life model
    shares: Mapping[str, Mapping[str | None, float]]  # of each asset's failures, by part; None is the remainder
    past: MonthlyFailures | None = None
    prediction: Prediction | None = None
    back_test: BackTest | None = field(default=None, repr=False)

    @property
    def months(self) -> int:
        return len(self.edges) - 1

    @property
    def by_month(self) -> np.ndarray:
        return self.failures.sum(axis=0) + self.unlisted

    @property
    def silent(self) -> list[str]:
        """The assets that are forecast to fail at under a tenth of the rate that they once had."""
        if self.past is None or self.prediction is None:
            return []
        usual = self.past.record.counts.sum(axis=1) / self.past.record.watched.sum()
        rates = zip(self.assets, self.prediction.rates, usual, self.bases, strict=True)
        return [name for name, now, once, basis in rates if now < once / 10 and basis is Basis.ESTIMATED]

    def between(self, hours: np.ndarray) -> np.ndarray:
        """[asset, period]: the failures between these hours from the plan's start, which the months must cover."""
        edges = np.array([hours_of(day) - hours_of(self.edges[0]) for day in self.edges])
        overlap = np.diff(np.clip(np.asarray(hours)[None, :], edges[:-1, None], edges[1:, None]), axis=1)
        return self.failures @ (overlap / np.diff(edges)[:, None])

    def spread(self, months: int, expected: float) -> Spread:
        """Of the plant's failures over the first so many months."""
        if self.past is None or self.back_test is None:
            return Spread(float(np.sqrt(_UNTESTED_DRIFT**2 + 1 / (expected + 1))), 8)
        return self.back_test.spread(self.past.record.months, months, expected)

    @cached_property
    def band(self) -> tuple[float, float]:
        total = float(self.by_month.sum())
        return self.spread(self.months, total).band(total)

    @cached_property
    def monthly_bands(self) -> list[tuple[float, float]]:
        return [self.spread(1, expected).band(expected) for expected in self.by_month.tolist()]

    @cached_property
    def trials(self) -> Sequence[Trial]:
        return self.back_test.trials(self.months) if self.back_test else ()


class _PartLaw(NamedTuple):
    asset: str
    component: str
    law: Weibull
    age_h: float
    entered_positions: int | None  # None where the law is fitted


@dataclass(frozen=True, eq=False)
class _Inputs:
    start: date
    assets: Sequence[str]
    past: MonthlyFailures | None
    models: Mapping[str, LifeModel]
    retired: Mapping[str, date]
    shares: Mapping[str, Mapping[str | None, float]]
    parts: Sequence[_PartLaw]
    made: dict[int, Forecast] = field(default_factory=dict)


def forecast_of(project: Project, months: int) -> Forecast:
    inputs = _inputs(project)
    if months not in inputs.made:
        inputs.made[months] = _forecast(inputs, months)
    return inputs.made[months]


@remembered
def _inputs(project: Project) -> _Inputs:
    parts = []
    for life in part_lives(project).values():
        # The law alone would forecast a plant that had given up the planned renewals.
        if life.renewals or not (life.wears or life.entered or life.origin.basis is Basis.ENTERED):
            continue
        for asset, on in life.on.items():
            if on.origin.basis is Basis.ENTERED:
                parts.append(_PartLaw(asset, life.key.component, on.law, on.age_h, life.per_asset))
            elif life.wears and on.age_is_known and life.per_asset == 1:
                parts.append(_PartLaw(asset, life.key.component, on.law, on.age_h, None))
    require_running(project)
    listed = zip(project[ASSETS][Asset.asset], project[ASSETS][Asset.retired], strict=True)
    retired = {name: day for name, day in listed if name and day}
    return _Inputs(
        plan_start(project),
        asset_names(project),
        monthly_failures(project),
        asset_models(project),
        retired,
        part_shares(project),
        parts,
    )


def _forecast(inputs: _Inputs, months: int) -> Forecast:
    start, past = inputs.start, inputs.past
    edges = [month_start(start, later) + timedelta(start.day - 1) for later in range(months + 1)]
    hours = np.array([hours_of(day) - hours_of(start) for day in edges])
    failures, unlisted = np.zeros((len(inputs.assets), months)), np.zeros(months)
    prediction = back_test = None
    if past:
        # The plan may start long after the log ends, or within its last month: the season goes by the calendar.
        skipped = (months_between(past.first_month, start + timedelta(days=15)) - past.record.months) % 12
        forecaster = Forecaster(past.record, months)
        prediction, back_test = forecaster.predict(past.record.months), BackTest(forecaster)
        season = forecaster.season(past.record.months, skipped + months)[skipped:]
        quiet = ~past.record.counts.any(axis=1)
        # As in its life model, an asset that never failed is good for half a failure in the time watched.
        each = min(prediction.newcomers / max(1, quiet.sum()), 0.5 / past.record.watched.sum())
        failures = np.outer(prediction.rates + quiet * each, season)
        unlisted = max(0.0, round(prediction.newcomers - each * quiet.sum(), 12)) * season
    bases = [Basis.ESTIMATED] * len(inputs.assets)
    for row, name in enumerate(inputs.assets):
        model = inputs.models[name]
        if past is None or _keeps_its_place(model):
            failures[row], bases[row] = _by_law(model, hours), Basis(model.basis)
    shares = _with_part_lives(inputs, failures, bases, hours)
    for row, name in enumerate(inputs.assets):
        if name in inputs.retired:
            failures[row] *= np.diff(np.minimum(hours, hours_of(inputs.retired[name]) - hours_of(start))) / np.diff(
                hours
            )
    return Forecast(inputs.assets, edges, failures, unlisted, bases, shares, past, prediction, back_test)


def _keeps_its_place(model: LifeModel) -> bool:
    """A mere trend in an asset's failures is no life model: the back-test follows drift better."""
    history = model.history
    return (
        model.basis == "entered"
        or history.from_life_data
        or (model.wears_out and bool(history.renews or history.renewed))
    )


def _by_law(model: LifeModel, hours: np.ndarray) -> np.ndarray:
    if model.history.renews:
        return _swapped([model.law], [model.age_h], hours)[0]
    return np.diff(model.law.cumulative_hazard(model.age_h + hours))


def _swapped(laws: Sequence[Weibull], ages: Sequence[float], hours: np.ndarray) -> np.ndarray:
    """[item, month]: the failures of items that are swapped when they fail."""
    items = Failures([Kind.RENEW] * len(laws), [law.shape for law in laws], [law.scale for law in laws])
    return np.diff(items.expected(hours[None, :], np.array(ages)), axis=1)


def _with_part_lives(
    inputs: _Inputs, failures: np.ndarray, bases: list[Basis], hours: np.ndarray
) -> Mapping[str, Mapping[str | None, float]]:
    """An entered life takes the place of its part's share, and a proven one moves that share by the part's age."""
    row_of = {name: row for row, name in enumerate(inputs.assets)}
    parts = [part for part in inputs.parts if bases[row_of[part.asset]] in (Basis.ESTIMATED, Basis.ASSUMED)]
    if not parts:
        return inputs.shares
    by_part: dict[str, dict[str | None, np.ndarray]] = {}
    by_law = _swapped([part.law for part in parts], [part.age_h for part in parts], hours)
    for (asset, component, law, _, positions), expected in zip(parts, by_law, strict=True):
        row = row_of[asset]
        if asset not in by_part:
            by_part[asset] = {part: failures[row] * share for part, share in inputs.shares[asset].items()}
        if positions and bases[row] is Basis.ASSUMED:
            by_part[asset], bases[row] = {}, Basis.ESTIMATED if inputs.past else Basis.ENTERED
        usual = by_part[asset].get(component, np.zeros(len(expected)))
        by_part[asset][component] = expected * positions if positions else usual * expected * law.mean / np.diff(hours)
    shares = dict(inputs.shares)
    for asset, found in by_part.items():
        failures[row_of[asset]] = sum(found.values())
        if total := float(failures[row_of[asset]].sum()):
            shares[asset] = {part: float(monthly.sum()) / total for part, monthly in found.items()}
    return shares
