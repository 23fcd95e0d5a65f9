"""Each asset's prices and durations: as entered, else estimated from the logbook, else assumed."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, fields
from enum import Enum
from statistics import fmean

import numpy as np

from domain.core.columns import MONEY, Kind, Setting
from domain.core.estimates import origin_of_sentence
from domain.core.memo import remembered
from domain.core.project import Project, Source
from domain.core.values import format_money, format_number
from domain.life.log import LOG_SOURCES, read_log
from domain.plant.assets import ASSET_NAME_SOURCES, ASSETS, asset_names
from domain.subject import Derived, Overlay


class Basis(Enum):
    ENTERED = "entered"
    ESTIMATED = "estimated"  # from the logbook, or from other entered values
    ASSUMED = "assumed"  # a guess, which never orders work


@dataclass(frozen=True)
class Priced:
    value: float
    basis: Basis = Basis.ENTERED
    source: str = ""  # where it came from, unless it was entered
    lacks: str | None = None  # the one other column whose value would make this guess an estimate

    @property
    def is_guess(self) -> bool:
        return self.basis is Basis.ASSUMED

    @property
    def note(self) -> str | None:
        return f"{self.basis.value.capitalize()}: {self.source}" if self.source else None


@dataclass(frozen=True)
class AssetPrices:
    """The fields are named as the asset list's columns."""

    failure_cost: Priced
    inspect_cost: Priced
    repair_cost: Priced
    replace_cost: Priced
    downtime_cost_h: Priced
    failure_h: Priced
    inspect_h: Priced
    repair_h: Priced
    replace_h: Priced
    repair_factor: Priced

    def __getitem__(self, name: str) -> Priced:
        return getattr(self, name)

    def may_order(self, action: str) -> bool:
        """Whether a "repair" or "replace" can be weighed against failures without a guessed price on either side."""
        return not (self.failure_cost.is_guess or self[f"{action}_cost"].is_guess)


PRICE_NAMES = tuple(field.name for field in fields(AssetPrices))


def _default(name: str, label: str, unit: str, value: float, help: str = "", maximum: float | None = None) -> Setting:
    return Setting(
        f"default_{name}", label, Kind.NUMBER, unit, 0, maximum, help=help, scope="schedule", default=float(value)
    )


_PINS_ONLY = "It prices a job that you pin yourself. The optimiser never orders work at this price."
FAILURE_RATE = _default(
    "failure_cost_h", "Failure cost per hour down", f"{MONEY}/h", 250, "For assets whose failures have no known cost."
)
DEFAULTS = {
    "inspect_cost": _default("inspect_cost", "Inspection price", MONEY, 0),
    "repair_cost": _default("repair_cost", "Repair price", MONEY, 5_000, _PINS_ONLY),
    "replace_cost": _default("replace_cost", "Replacement price", MONEY, 20_000, _PINS_ONLY),
    "downtime_cost_h": _default("downtime_cost_h", "Planned stop cost", f"{MONEY}/h", 0),
    "failure_h": _default("failure_h", "Failure downtime", "h", 4),
    "inspect_h": _default("inspect_h", "Inspection time", "h", 0.5),
    "repair_h": _default("repair_h", "Repair time", "h", 8),
    "replace_h": _default("replace_h", "Replacement time", "h", 16),
    "repair_factor": _default("repair_factor", "Age left by a repair", "", 0.5, maximum=1),
}
PRICE_SETTINGS = (FAILURE_RATE, *DEFAULTS.values())

PRICE_SOURCES: tuple[Source, ...] = (
    *ASSET_NAME_SOURCES,
    (ASSETS, ("asset_type", *PRICE_NAMES)),
    *LOG_SOURCES,
    *PRICE_SETTINGS,
)
_ROUTINE_EVERY_H = 4380  # twice a year
_MOST_GUESSED_SHARE = 0.1  # of a value that still counts as an estimate
JOB_WORDS = {"inspect": "inspection", "repair": "repair", "replace": "replacement"}

Samples = Mapping[tuple[str, str], list[float]]  # by (asset, price name): one value for each logged job


@remembered(*LOG_SOURCES)
def _logged_jobs(project: Project) -> Samples:
    """The failures are those that the life models count, so that rate times price gives back the logged spend."""
    log, samples = read_log(project), {}
    for asset, rows in log.rows_of.items():
        failures = log.failures(rows)
        found = {"failure_cost": failures.costs, "failure_h": failures.durations}
        for kind in ("inspect", "repair", "replace"):
            # The price of a job on a part says nothing about the price of renewing the machine.
            jobs = rows[(log.kinds[rows] == kind) & (log.whole_asset[rows] | (kind == "inspect"))]
            if len(jobs) and (kind != "inspect" or _is_routine(log.times[jobs], log.times[rows])):
                found[f"{kind}_cost"] = _by_job(log.times[jobs], log.costs[jobs], np.add)
                found[f"{kind}_h"] = _by_job(log.times[jobs], log.durations[jobs], np.maximum)
        for name, values in found.items():
            # Exports write 0 for "not recorded", so nothing but zeros is no evidence.
            if np.nansum(values) > 0:
                samples[asset, name] = values[~np.isnan(values)].tolist()
    return samples


def _is_routine(inspections: np.ndarray, all_rows: np.ndarray) -> bool:
    """The price of a rare, major inspection is not that of the plan's round in every period."""
    return bool(len(set(inspections.tolist())) * _ROUTINE_EVERY_H >= all_rows[-1] - all_rows[0])


def _by_job(times: np.ndarray, values: np.ndarray, combine: np.ufunc) -> np.ndarray:
    """Rows at one time are one job."""
    known = ~np.isnan(values)
    return combine.reduceat(values[known], np.flatnonzero(np.diff(times[known], prepend=-np.inf)))


def _mean_of(values: list[float], name: str, whose: str = "", basis: Basis = Basis.ESTIMATED) -> Priced:
    job = JOB_WORDS.get(name.split("_")[0], "failure")
    source = f"the one logged {job}" if len(values) == 1 else f"the mean of {len(values):,} logged {job}s"
    return Priced(fmean(values), basis, source + whose)


class _Estimator:
    def __init__(self, project: Project) -> None:
        self._project = project
        table, names = project[ASSETS], ("asset", "asset_type", *PRICE_NAMES)
        rows = [dict(zip(names, row, strict=True)) for row in zip(*(table[name] for name in names), strict=True)]
        self._rows = {row["asset"]: row for row in reversed(rows)}
        self._own = _logged_jobs(project)
        pools: dict[tuple[str | None, str], list[float]] = defaultdict(list)
        for (asset, name), values in self._own.items():
            if name not in ("repair_cost", "replace_cost"):
                for group in {None, self._rows.get(asset, {}).get("asset_type")}:
                    pools[group, name] += values
        self._borrowed = {
            (group, name): _mean_of(values, name, f" of type {group}")
            if group
            else _mean_of(values, name, " of other assets", Basis.ASSUMED)
            for (group, name), values in pools.items()
        }
        self._defaults = {name: self._default(setting) for name, setting in DEFAULTS.items()}

    def _default(self, setting: Setting) -> Priced:
        value = self._project.setting_or_default(setting)
        unit = " h" if setting.unit == "h" else ""
        unused = "; no work is ordered at this price" if setting.help == _PINS_ONLY else ""
        return Priced(value, Basis.ASSUMED, f"the default of {format_number(value)}{unit}{unused}")

    def _known(self, asset: str, name: str) -> Priced | None:
        row = self._rows.get(asset, {})
        if row.get(name) is not None:
            return Priced(row[name])
        if (asset, name) in self._own:
            return _mean_of(self._own[asset, name], name)
        return self._borrowed.get((row.get("asset_type"), name)) or self._borrowed.get((None, name))

    def prices(self, asset: str) -> AssetPrices:
        found = {name: self._known(asset, name) or self._defaults[name] for name in DEFAULTS}
        repair, replacement = found["repair_cost"], found["replace_cost"]
        if found["repair_factor"].is_guess and not (repair.is_guess or replacement.is_guess) and replacement.value > 0:
            source = "1 − repair price / replacement price"
            found["repair_factor"] = Priced(max(0.0, 1 - repair.value / replacement.value), Basis.ESTIMATED, source)
        return AssetPrices(self._failure_cost(asset, found["failure_h"], found["downtime_cost_h"]), **found)

    def _failure_cost(self, asset: str, down: Priced, stop_cost: Priced) -> Priced:
        known = self._known(asset, "failure_cost")
        if known and (known.basis is Basis.ENTERED or not stop_cost.value):
            return known
        hours, lost = f"{format_number(down.value, 3)} h down", down.value * stop_cost.value
        if known:
            # A logbook holds invoices. Without the lost production, a failure would look cheaper than a planned stop.
            total, sources = known.value + lost, f"{known.source}, plus {hours} at the planned stop cost"
            if not known.is_guess and down.is_guess and lost > _MOST_GUESSED_SHARE * total:
                return Priced(total, Basis.ASSUMED, f"{sources}, where the hours are a guess", "failure_h")
            return Priced(total, known.basis, sources)
        if stop_cost.value and not stop_cost.is_guess:
            source = f"{hours} at the planned stop cost, without parts and labour"
            if down.is_guess:
                return Priced(lost, Basis.ASSUMED, source, "failure_h")
            return Priced(lost, Basis.ESTIMATED, source)
        rate = self._project.setting_or_default(FAILURE_RATE)
        source = f"{hours} at the default of {format_money(rate)} an hour"
        return Priced(down.value * rate, Basis.ASSUMED, source, None if down.is_guess else "downtime_cost_h")


@remembered(*PRICE_SOURCES)
def asset_prices(project: Project) -> Mapping[str, AssetPrices]:
    """For every asset, in the order of `asset_names`. A cell that cannot be read counts as empty here."""
    estimator = _Estimator(project)
    return {asset: estimator.prices(asset) for asset in asset_names(project)}


def _price_columns(project: Project) -> list[Derived]:
    prices = asset_prices(project)
    rows = [prices.get(asset) for asset in project[ASSETS]["asset"]]
    return [
        Derived(
            ASSETS.column(name),
            [row[name].value if row else None for row in rows],
            [origin_of_sentence(row[name].note) if row else None for row in rows],
        )
        for name in PRICE_NAMES
    ]


PRICE_OVERLAY = Overlay(ASSETS, PRICE_SOURCES, _price_columns)
