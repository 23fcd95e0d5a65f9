"""Whole assets as the paper's problem: inspect, repair or replace each one in each period."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import median

from algorithms.life.weibull import Weibull
from algorithms.schedule.problem import REPLACE, Assets, Outsourcing, Problem
from domain.core.errors import InputError
from domain.core.estimates import Basis
from domain.core.project import Project
from domain.fmea.worksheet import FMEA, Cause
from domain.life.models import LifeModel, asset_models, require_running
from domain.life.prices import DEFAULTS, PRICE_NAMES, PRICE_SETTINGS, AssetPrices, asset_prices
from domain.plant.assets import ASSETS, Asset
from domain.programme.model import Task
from domain.schedule.model.failures import background_laws
from domain.schedule.model.limits import read_limits
from domain.schedule.model.periods import Calendar
from domain.schedule.settings import CARRY_OVER, INSPECT_EVERY, OUTSOURCING_SETTINGS, PERIOD_HOURS
from domain.schedule.tables import ACTIONS
from domain.system.structure import asset_structure
from domain.text.translation import phrase, tr

_USUAL_INSPECTION_WEEKS = 4
_GUESSES = {  # by action: of its price, and of its hours
    "inspect": (phrase("inspection price"), phrase("inspection time")),
    "repair": (phrase("repair price"), phrase("repair time")),
    "replace": (phrase("replacement price"), phrase("replacement time")),
}
_READ = (Asset.shape, Asset.scale_h, Asset.age_h, Asset.retired, Asset.inspect_every, Asset.crew_size, Asset.stop_cost)


@dataclass(frozen=True, eq=False)
class PlannedAsset:
    name: str
    listed: Asset  # its row of the asset list; blank if it has none
    life: LifeModel
    law: Weibull  # of the failures that no task guards against
    prices: AssetPrices
    renewal: Task | None  # the task whose fixed interval governs its renewal
    risk_weight: float | None  # None where neither the asset list nor the FMEA gives one

    @property
    def fails(self) -> bool:
        return self.law.scale < float("inf")

    @property
    def rate_is_guess(self) -> bool:
        return self.fails and self.life.basis == "assumed"

    @property
    def cost_is_guess(self) -> bool:
        return self.fails and self.prices.failure_cost.is_guess

    @cached_property
    def choices(self) -> tuple[str, ...]:
        """Which of "repair" and "replace" the optimiser may order: none on a guessed price or a guessed life."""
        if self.renewal or self.rate_is_guess or not self.fails:
            return ()
        # Without wear-out a job can only pay by standing in for an inspection, so that price must be known too.
        if not self.life.wears_out and self.prices.inspect_cost.is_guess:
            return ()
        return tuple(filter(self.prices.may_order, ("repair", "replace")))

    def job_is_guessed(self, action: str, what: str = "cost") -> bool:
        """Whether a job's "cost", or its hours "h", rest on a default."""
        if self.renewal and action == "replace" and _own_value(self.renewal, what) is not None:
            return False
        return self.prices[f"{action}_{what}"].is_guess

    def uses(self, price: str, actions: Collection[int]) -> bool:
        """Whether this price bears on the figures of a plan with these actions, or on the choice of them."""
        word, _, what = price.partition("_")
        if word not in ACTIONS:
            return self.fails
        planned = ACTIONS.index(word) in actions
        if self.renewal and word == "replace":
            return planned and self.job_is_guessed(word, what)
        return planned or (word != "inspect" and self.life.wears_out and word in self.choices)

    def cost_guesses(self, actions: Collection[int]) -> list[str]:
        """In words, the guesses that its cost rests on in a plan with these actions."""
        prices, words = self.prices, []
        if self.rate_is_guess:
            words.append(tr("failure rate"))
        if self.cost_is_guess:
            words.append(tr("failure cost"))
        for action, (price, time) in _GUESSES.items():
            if ACTIONS.index(action) in actions:
                if self.job_is_guessed(action) and prices[f"{action}_cost"].value:
                    words.append(tr(price))
                if self.job_is_guessed(action, "h") and prices[f"{action}_h"].value and prices.downtime_cost_h.value:
                    words.append(tr(time))
        return words


def _own_value(task: Task, what: str) -> float | None:
    name, value = ("price", task.cost) if what == "cost" else ("duration_h", task.duration_h)
    return None if name in task.guessed or not value else value


def planned_assets(project: Project, tasks: Sequence[Task], calendar: Calendar) -> list[PlannedAsset]:
    table = project[ASSETS]
    table.require_readable((*PRICE_NAMES, *_READ, Asset.risk_weight))
    for setting in PRICE_SETTINGS:
        project.setting(setting)  # stops at one that cannot be read
    require_running(project)
    prices, laws, weights = asset_prices(project), background_laws(project, tasks, calendar), _risk_weights(project)
    listed = {row.asset: row for row in reversed(table.records)}
    renewals = {task.asset: task for task in tasks if task.governs_renewal}
    assets = [
        PlannedAsset(
            name, listed.get(name) or Asset(), life, laws[name], prices[name], renewals.get(name), weights.get(name)
        )
        for name, life in asset_models(project).items()
        if not life.retired
    ]
    if not assets:
        raise InputError(tr("Every asset is retired before the plan starts."), table.place(0, Asset.retired))
    return assets


def _risk_weights(project: Project) -> Mapping[str | None, float]:
    weights: dict[str | None, float] = {}
    fmea, listed = project[FMEA], project[ASSETS]
    for name, severity, detection in zip(fmea[Cause.asset], fmea[Cause.severity], fmea[Cause.detection], strict=True):
        if severity and detection:
            weights[name] = max(weights.get(name, 0), severity * detection)
    entered = zip(listed[Asset.asset], listed[Asset.risk_weight], strict=True)
    return weights | {name: weight for name, weight in entered if weight is not None}


def usual_risk_weight(assets: Sequence[PlannedAsset]) -> float:
    """What stands in for an asset that has none."""
    return median([asset.risk_weight for asset in assets if asset.risk_weight is not None] or [1.0])


def asset_problem(
    project: Project, assets: Sequence[PlannedAsset], calendar: Calendar, closed: frozenset[int]
) -> Problem:
    whole = asset_structure(project, calendar.period_hours)
    problem = Problem(
        _solver_assets(project, assets),
        calendar.periods,
        calendar.period_hours,
        read_limits(project, calendar),
        Outsourcing(*(project.setting(setting) for setting in OUTSOURCING_SETTINGS)),
        closed=closed,
        structure=whole and whole.for_assets(tuple(asset.name for asset in assets)),
        carry_over=project.setting(CARRY_OVER),
    )
    return replace(problem, pins=_first_renewals(problem, assets, calendar))


def _inspect_every(project: Project, asset: PlannedAsset) -> int:
    """No inspection is invented: it takes an entered interval, or an entered price."""
    for every in (asset.listed.inspect_every, project.setting(INSPECT_EVERY)):
        if every is not None:
            return int(every)
    if asset.prices.inspect_cost.origin.basis is Basis.ENTERED or project.is_set(DEFAULTS["inspect_cost"]):
        return 1 if project.is_set(PERIOD_HOURS) else _USUAL_INSPECTION_WEEKS
    return 0


def _solver_assets(project: Project, assets: Sequence[PlannedAsset]) -> Assets:
    values = {name: [asset.prices[name].value for asset in assets] for name in PRICE_NAMES}
    for position, asset in enumerate(assets):
        if asset.renewal and (hours := _own_value(asset.renewal, "h")) is not None:
            values["replace_h"][position] = hours
        if asset.renewal and (cost := _own_value(asset.renewal, "cost")) is not None:
            # The task's cost holds its planned stop, which the plan adds by itself.
            stop = values["downtime_cost_h"][position] * values["replace_h"][position]
            values["replace_cost"][position] = max(0.0, cost - stop)
    usual = usual_risk_weight(assets)
    return Assets(
        shape=[asset.law.shape for asset in assets],
        scale_h=[asset.law.scale for asset in assets],
        age_h=[asset.life.age_h for asset in assets],
        crew_size=[1.0 if asset.listed.crew_size is None else asset.listed.crew_size for asset in assets],
        risk_weight=[usual if asset.risk_weight is None else asset.risk_weight for asset in assets],
        may_repair=["repair" in asset.choices for asset in assets],
        may_replace=["replace" in asset.choices for asset in assets],
        inspect_every=[_inspect_every(project, asset) for asset in assets],
        renew_every_h=[(asset.renewal and asset.renewal.interval_h) or 0.0 for asset in assets],
        **values,
    )


def _first_renewals(problem: Problem, assets: Sequence[PlannedAsset], calendar: Calendar) -> dict[tuple[int, int], int]:
    """A governing task's first due date fixes its asset's row up to the first open period from that day on."""
    cells = {}
    for position, asset in enumerate(assets):
        first_due = asset.renewal and asset.renewal.first_due
        if not first_due or first_due < calendar.start:
            continue
        for period in range(calendar.periods):
            due = calendar.last_days[period] >= first_due and period not in problem.closed
            cells[position, period] = REPLACE if due else int(problem.routine[position, period])
            if due:
                break
    return cells
