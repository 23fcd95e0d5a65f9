"""Each asset's prices and durations."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, fields

import numpy as np

from domain.core.estimates import Basis, Estimate, Origin
from domain.core.memo import remembered
from domain.core.project import Project
from domain.life.fitting.overhauls import fitted_repair_factors
from domain.life.log import read_log
from domain.life.prices.defaults import DEFAULTS, FAILURE_RATE, default_price
from domain.life.prices.logged import by_job, evidence, failure_cost, mean_of
from domain.plant.assets import ASSETS, Asset, asset_names
from domain.subject import Derived, Overlay
from domain.text.translation import Wording

_ROUTINE_EVERY_H = 4380  # twice a year
JOB_WORDS = {"inspect": "inspection", "repair": "repair", "replace": "replacement"}

_OF_TYPE = Wording("price_of_type", "{source} of type {asset_type}")
_OF_OTHERS = Wording("price_of_others", "{source} of other assets")
_FROM_PRICES = Wording("factor_from_prices", "1 − repair price / replacement price")


@dataclass(frozen=True)
class AssetPrices:
    """The estimates are named as the asset list's columns."""

    failure_cost: Estimate
    inspect_cost: Estimate
    repair_cost: Estimate
    replace_cost: Estimate
    downtime_cost_h: Estimate
    failure_h: Estimate
    inspect_h: Estimate
    repair_h: Estimate
    replace_h: Estimate
    repair_factor: Estimate
    lacks: str | None = None  # the one column whose value would make a guessed failure cost an estimate

    def __getitem__(self, name: str) -> Estimate:
        return getattr(self, name)

    def may_order(self, action: str) -> bool:
        """Whether a "repair" or "replace" can be weighed against failures without a guessed price on either side."""
        return not (self.failure_cost.is_guess or self[f"{action}_cost"].is_guess)


PRICE_NAMES = tuple(field.name for field in fields(AssetPrices) if field.name != "lacks")


@remembered
def _logged_jobs(project: Project) -> Mapping[tuple[str, str], list[float]]:
    """By asset and price. The failures are those of the life models, so that rate times price is the logged spend."""
    log, samples = read_log(project), dict[tuple[str, str], list[float]]()
    for asset, rows in log.rows_of.items():
        failures = log.failures(rows)
        found = {"failure_cost": failures.costs, "failure_h": failures.durations}
        for kind in ("inspect", "repair", "replace"):
            # The price of a job on a part says nothing about the price of renewing the machine.
            jobs = rows[(log.kinds[rows] == kind) & (log.whole_asset[rows] | (kind == "inspect"))]
            if len(jobs) and (kind != "inspect" or _is_routine(log.times[jobs], log.times[rows])):
                found[f"{kind}_cost"] = by_job(log.times[jobs], log.costs[jobs], np.add)
                found[f"{kind}_h"] = by_job(log.times[jobs], log.durations[jobs], np.maximum)
        samples |= {(asset, name): known for name, values in found.items() if (known := evidence(values))}
    return samples


def _is_routine(inspections: np.ndarray, all_rows: np.ndarray) -> bool:
    """The price of a rare, major inspection is not that of the plan's round in every period."""
    return bool(len(set(inspections.tolist())) * _ROUTINE_EVERY_H >= all_rows[-1] - all_rows[0])


def _mean(values: list[float], name: str) -> Estimate | None:
    return mean_of(values, name.split("_")[0])


def _borrowed(project: Project, types: Mapping[str | None, str | None]) -> dict[tuple[str | None, str], Estimate]:
    """By type and price; under None, from the whole plant."""
    pools: dict[tuple[str | None, str], list[float]] = defaultdict(list)
    for (asset, name), values in _logged_jobs(project).items():
        if name not in ("repair_cost", "replace_cost"):
            for group in {None, types.get(asset)}:
                pools[group, name] += values
    found = {}
    for (group, name), values in pools.items():
        if mean := _mean(values, name):
            why = (_OF_TYPE if group else _OF_OTHERS)(source=mean.origin.why, asset_type=group)
            found[group, name] = Estimate(mean.value, Origin(Basis.ESTIMATED if group else Basis.ASSUMED, why))
    return found


@remembered
def asset_prices(project: Project) -> Mapping[str, AssetPrices]:
    """For every asset, in the order of `asset_names`. A cell that cannot be read counts as empty here."""
    table, own = project[ASSETS], _logged_jobs(project)
    types = dict(zip(table[Asset.asset], table[Asset.asset_type], strict=True))
    entered, borrowed = {name: table[name] for name in PRICE_NAMES}, _borrowed(project, types)
    defaults = {name: default_price(project, name) for name in DEFAULTS}
    default_rate, fitted = project.setting_or_default(FAILURE_RATE), fitted_repair_factors(project)

    def known(asset: str, row: int | None, name: str) -> Estimate | None:
        if row is not None and entered[name][row] is not None:
            return Estimate(entered[name][row])
        if (asset, name) in own:
            return _mean(own[asset, name], name)
        return borrowed.get((types.get(asset), name)) or borrowed.get((None, name))

    def prices(asset: str) -> AssetPrices:
        row = table.find(asset)
        found = {name: known(asset, row, name) or defaults[name] for name in DEFAULTS}
        if found["repair_factor"].is_guess and asset in fitted:
            found["repair_factor"] = fitted[asset]
        repair, replacement = found["repair_cost"], found["replace_cost"]
        if found["repair_factor"].is_guess and not (repair.is_guess or replacement.is_guess) and replacement.value > 0:
            factor = max(0.0, 1 - repair.value / replacement.value)
            found["repair_factor"] = Estimate(factor, Origin(Basis.ESTIMATED, _FROM_PRICES()))
        invoice = known(asset, row, "failure_cost")
        cost, lacks = failure_cost(invoice, found["failure_h"], found["downtime_cost_h"], default_rate)
        return AssetPrices(cost, **found, lacks=lacks)

    return {asset: prices(asset) for asset in asset_names(project)}


def _price_columns(project: Project) -> list[Derived]:
    prices = asset_prices(project)
    rows = [prices.get(asset or "") for asset in project[ASSETS][Asset.asset]]
    return [
        Derived(
            ASSETS.column(name),
            [row[name].value if row else None for row in rows],
            [row[name].origin if row else None for row in rows],
        )
        for name in PRICE_NAMES
    ]


PRICE_OVERLAY = Overlay(ASSETS, _price_columns)
