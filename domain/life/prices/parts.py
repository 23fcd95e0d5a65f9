"""What a part's failure and its planned renewal cost, in money and in hours."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from statistics import median

import numpy as np

from domain.core.estimates import Basis, Estimate, Origin
from domain.core.memo import remembered
from domain.core.project import Project
from domain.fmea.observed import logged_modes
from domain.fmea.worksheet import FMEA, Cause
from domain.life.fitting.visits import RowsByAsset
from domain.life.log import Log, read_log
from domain.life.modes import mode_models
from domain.life.parts import PartLife, part_lives
from domain.life.prices.assets import AssetPrices, asset_prices
from domain.life.prices.defaults import FAILURE_RATE, default_price
from domain.life.prices.logged import by_job, evidence, failure_cost, mean_of, with_lost_production
from domain.plant.parts import Part
from domain.plant.register import PartKey, entered_part, part_of
from domain.text.translation import Wording

_PLANNED_SHARE = 0.5  # of a failure's downtime, where the log has no planned renewal to go by
_ENOUGH_PARTS = 2

_OF_ASSET = Wording("price_of_asset", "that of any failure of its asset")
_AS_AFTER_FAILURE = Wording("renewal_as_failure", "the same parts and labour as after a failure: {source}")
_NO_SWAP_PRICED = Wording("renewal_unpriced", "no swap of it is logged with a price, so the price of a failure")
_LIKE_OTHER_PARTS = Wording(
    "renewal_time_of_others", "{share:.0%} of a failure's downtime, as for the {count:,} parts with planned renewals"
)
_HALF_A_FAILURE = Wording("renewal_time_guessed", "half of a failure's downtime, since no planned renewal is timed")
_IN_HOURS = Wording("costs_in_hours", "the logbook has hours and no money, so costs are hours of stop")


@dataclass(frozen=True)
class PartPrices:
    """For one position."""

    failure_cost: Estimate  # lost production included
    failure_h: Estimate
    renewal_cost: Estimate  # parts and labour
    renewal_h: Estimate
    stop_cost_h: Estimate
    in_hours: bool = False  # nothing is priced, so an hour of stop costs 1

    @property
    def planned_cost(self) -> Estimate:
        """A planned renewal with its stop."""
        if self.in_hours:
            return self.renewal_h
        return with_lost_production(self.renewal_cost, self.renewal_h, self.stop_cost_h)


@dataclass(frozen=True)
class _Logged:
    """The means of one part's or one mode's logged jobs."""

    failure_cost: Estimate | None = None
    failure_h: Estimate | None = None
    swap_cost: Estimate | None = None  # of the failures at which it was swapped
    renewal_cost: Estimate | None = None
    renewal_h: Estimate | None = None


def _mean(values: Iterable[float], job: str) -> Estimate | None:
    return mean_of(evidence(np.fromiter(values, float)), job)


def _planned(log: Log, rows: RowsByAsset, positions: int = 1) -> tuple[Estimate | None, Estimate | None]:
    """The price and time of a renewal. Where there are several positions, each row is one."""
    costs, hours = list[float](), list[float]()
    for some in map(list, filter(None, rows.values())):
        times = log.times[some] if positions == 1 else np.arange(len(some), dtype=float)
        costs += by_job(times, log.costs[some], np.add).tolist()
        hours += by_job(times, log.durations[some], np.maximum).tolist()
    # An order that was closed with no cost or time on it says nothing of the job.
    return _mean((cost for cost in costs if cost > 0), "renewal"), _mean((h for h in hours if h > 0), "renewal")


def _logged(log: Log, life: PartLife) -> _Logged:
    """The failures are those that its law describes, so that rate times price is their logged spend."""
    failures = life.pooled.explained
    return _Logged(
        _mean((failure.cost for failure in failures), "failure"),
        _mean((failure.duration_h for failure in failures), "failure"),
        _mean((failure.cost for failure in failures if failure.swapped and failure.cost > 0), "failure"),
        *_planned(log, life.record.renewals, life.per_asset),
    )


@remembered
def _logged_by_part(project: Project) -> Mapping[PartKey, _Logged]:
    log = read_log(project)
    return {key: _logged(log, life) for key, life in part_lives(project).items()}


@remembered
def _logged_by_mode(project: Project) -> Mapping[str, _Logged]:
    log, modes, models = read_log(project), logged_modes(project), mode_models(project)
    planned: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for asset, rows in log.rows_of.items():
        for row in rows[np.isin(log.kinds[rows], ("repair", "replace"))].tolist():
            if mode := modes[row]:
                planned[mode][asset].append(row)
    found = {}
    for mode in {*models, *planned}:
        failures = [unit.failures for unit in models[mode].history.units] if mode in models else []
        cost = _mean((cost for each in failures for cost in each.costs), "failure")
        hours = _mean((hours for each in failures for hours in each.durations), "failure")
        swap_cost = cost if mode in models and models[mode].history.renews else None
        found[mode] = _Logged(cost, hours, swap_cost, *_planned(log, planned[mode]))
    return found


@remembered
def _planned_share(project: Project) -> Estimate:
    """How long a planned renewal takes, against a failure of the same part."""
    known = _logged_by_part(project).values()
    shares = [each.renewal_h.value / each.failure_h.value for each in known if each.renewal_h and each.failure_h]
    if len(shares) < _ENOUGH_PARTS:
        return Estimate(_PLANNED_SHARE, Origin(Basis.ASSUMED, _HALF_A_FAILURE()))
    share = min(1.0, median(shares))
    return Estimate(share, Origin(Basis.ESTIMATED, _LIKE_OTHER_PARTS(share=share, count=len(shares))))


@remembered
def _has_hours_alone(project: Project) -> bool:
    log = read_log(project)
    return bool(np.nansum(log.durations) > 0 and not np.nansum(log.costs) > 0)


@dataclass(frozen=True)
class PriceList:
    project: Project

    def of(self, asset: str | None, component: str) -> PartPrices:
        return self._prices(asset, component, _Logged())

    def of_mode(self, mode_id: str) -> PartPrices:
        """From its own logged jobs, else as its part."""
        fmea = self.project[FMEA]
        row = fmea.find(mode_id)
        asset, item = (None, None) if row is None else (fmea[Cause.asset][row], fmea[Cause.item][row])
        return self._prices(asset, item, _logged_by_mode(self.project).get(mode_id, _Logged()))

    def _prices(self, asset: str | None, name: str | None, own: _Logged) -> PartPrices:
        project = self.project
        key = part_of(project, asset, name) if name else None
        part = (key and _logged_by_part(project).get(key)) or _Logged()
        entered = (key and entered_part(project, asset, key.component)) or Part()
        whole = asset_prices(project).get(asset or "")
        stop = whole.downtime_cost_h if whole else default_price(project, "downtime_cost_h")
        down = _first(entered.failure_h, own.failure_h, part.failure_h) or self._downtime_of(whole)
        renewal_h = _first(entered.renewal_h, own.renewal_h, part.renewal_h) or self._share_of(down)
        invoice = _first(entered.failure_cost, own.failure_cost, part.failure_cost)
        if whole and whole.failure_cost.origin.basis is Basis.ENTERED and entered.failure_cost is None:
            # That is the price of a usual failure, and a part whose repairs alone cost more is no cheaper for it.
            invoice = invoice if invoice and invoice.value > whole.failure_cost.value else whole.failure_cost
        price = _first(entered.renewal_cost, own.renewal_cost, part.renewal_cost)
        if price is None and (swap := own.swap_cost or part.swap_cost):
            price = Estimate(swap.value, Origin(Basis.ESTIMATED, _AS_AFTER_FAILURE(source=swap.origin.why)))
        if not (invoice or price or stop.value) and _has_hours_alone(project) and not project.is_set(FAILURE_RATE):
            origin = Origin(Basis.ESTIMATED, _IN_HOURS())
            return PartPrices(down, down, Estimate(0.0, origin), renewal_h, Estimate(1.0, origin), in_hours=True)
        cost, _ = failure_cost(invoice, down, stop, project.setting_or_default(FAILURE_RATE))
        if invoice is None and whole and not stop.value and not whole.failure_cost.is_guess:
            cost = Estimate(whole.failure_cost.value, Origin(Basis.ASSUMED, _OF_ASSET()))
        if price is None and invoice is None and stop.value and _has_hours_alone(project):
            price = Estimate(0.0, Origin(Basis.ESTIMATED, _IN_HOURS()))  # on neither side, so it cancels
        if price is None:
            logged = own.failure_cost or part.failure_cost
            value = logged.value if logged else max(0.0, cost.value - down.value * stop.value)
            price = Estimate(value, Origin(Basis.ASSUMED, _NO_SWAP_PRICED()))
        return PartPrices(cost, down, price, renewal_h, stop)

    def _downtime_of(self, whole: AssetPrices | None) -> Estimate:
        down = whole.failure_h if whole else default_price(self.project, "failure_h")
        if down.origin.basis is Basis.ESTIMATED:
            return Estimate(down.value, Origin(Basis.ASSUMED, _OF_ASSET()))
        return down

    def _share_of(self, down: Estimate) -> Estimate:
        share = _planned_share(self.project)
        return Estimate(
            share.value * down.value, Origin(Basis.ASSUMED, share.origin.why) if down.is_guess else share.origin
        )


def _first(entered: float | None, *logged: Estimate | None) -> Estimate | None:
    return next(filter(None, logged), None) if entered is None else Estimate(entered)


def part_prices(project: Project) -> PriceList:
    return PriceList(project)
