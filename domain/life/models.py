"""The life model of every asset, and of every component and failure mode that the logbook names."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from algorithms.life.stretches import Stretches
from domain.core.columns import Setting
from domain.core.estimates import Estimate
from domain.core.memo import remembered
from domain.core.project import Project
from domain.fmea.worksheet import FMEA, Cause
from domain.life.fitting.choice import POOLED_BY_TYPE, Candidate, Choice, choose_laws
from domain.life.fitting.history import LIFE_COLUMNS, History, Unit, follow, listed_assets, watches
from domain.life.fitting.life_data import life_histories
from domain.life.log import Log, hours_of, plan_start, read_log
from domain.life.model import LifeModel, grouped_assumptions
from domain.life.prices import asset_prices
from domain.life.settings import PARTS_ON_FAILURE
from domain.plant.assets import ASSETS, Asset
from domain.plant.naming.rules import assignments
from domain.text.translation import Finding, Wording

__all__ = [
    "LIFE_COLUMNS",
    "LIFE_SOURCES",
    "PART_SOURCES",
    "LifeModel",
    "asset_models",
    "component_models",
    "grouped_assumptions",
    "mode_models",
    "plan_start",
]

LIFE_SOURCES: tuple[Setting, ...] = ()
PART_SOURCES = LIFE_SOURCES

NEW_AT_PLAN_START = Wording(
    "new_at_plan_start", "Its age is unknown, so it is taken as new when the plan starts. Enter “Age at plan start”."
)()
LIFE_DATA_WINS = Wording(
    "life_data_wins", "It is fitted to its life data, which hold more failures than its logbook rows."
)()
LOGBOOK_WINS = Wording(
    "logbook_wins", "It is fitted to its logbook rows, which hold more failures than its life data."
)()
UNREADABLE = Wording(
    "unreadable", "A cell of its life model in the asset list cannot be read, and is taken as empty."
)()
POOLED_PART = Wording(
    "pooled_part", "With few failures of its own, it shares a shape with the same component on like assets."
)()
SWAPPED_PART = Wording("swapped_part", "It is taken to be swapped for a new one at each failure.")()


def _age_left(project: Project, asset: str) -> Estimate | None:
    """The plan's own factor, so that a planned repair, once logged as done, leaves the age that was planned."""
    return asset_prices(project)[asset].repair_factor if read_log(project).has_overhauls else None


@remembered
def asset_models(project: Project) -> Mapping[str, LifeModel]:
    """Every asset has one, in the order of `asset_names`."""
    return _models(project, read_log(project))


def _models(project: Project, log: Log) -> dict[str, LifeModel]:
    assets, tested, start = listed_assets(project), life_histories(project), plan_start(project)
    table, watched = project[ASSETS], watches(project)
    unreadable = {table[Asset.asset][row] for column in LIFE_COLUMNS for row in table.cells(column).flagged_rows}
    types = dict(zip(table[Asset.asset], table[Asset.asset_type], strict=True))
    factors = (
        {name: prices.repair_factor for name, prices in asset_prices(project).items()} if log.has_overhauls else {}
    )
    candidates = []
    for name, asset in assets.items():
        swapped = asset.on_failure == "swapped"
        history = History(Stretches.of([]), swapped)
        if name in watched and (name in log.rows_of or name not in tested):
            unit, said = follow(log, asset, watched[name], hours_of(start), factors.get(name), swapped)
            history = History(unit.stretches, swapped, [unit], assumptions=said)
        candidates.append(_candidate(asset, types.get(name), _fuller(history, tested.get(name))))
    models = {}
    for (name, asset), candidate, choice in zip(
        assets.items(), candidates, choose_laws(project, candidates), strict=True
    ):
        history, said = candidate.history, [UNREADABLE] if name in unreadable else []
        age_h = _age(asset, history, hours_of(start))
        if age_h is None and choice.law.shape != 1:
            said.append(NEW_AT_PLAN_START)
        if choice.basis == "entered" and asset.age_h is not None:
            history = replace(history, assumptions=())  # the plan rests on none of them
        retired = bool(asset.retired and asset.retired <= start)
        models[name] = replace(_model(name, history, choice, age_h or 0.0, said), retired=retired)
    return models


def _age(asset: Asset, history: History, plan_start_h: float) -> float | None:
    if asset.age_h is not None:
        return asset.age_h
    if history.units:
        return history.units[0].age_h
    if asset.in_service:
        return max(0.0, plan_start_h - hours_of(asset.in_service))
    return float(history.stretches.exit.max()) if history.from_life_data and not history.renews else None


def _fuller(logged: History, tested: History | None) -> History:
    if tested is None:
        return logged
    if logged.stretches.failures > tested.stretches.failures:
        return replace(logged, assumptions=(*logged.assumptions, LOGBOOK_WINS))
    said = (*tested.assumptions, LIFE_DATA_WINS) if logged.stretches.failures else tested.assumptions
    return replace(tested, units=logged.units, assumptions=said)


def _candidate(asset: Asset, asset_type: str | None, history: History) -> Candidate:
    kind = " ".join((asset_type or "").casefold().split())
    # Sets of life data are separate tests unless the user gives them one type.
    family = None if history.from_life_data and not kind else kind
    return Candidate(history, family, POOLED_BY_TYPE if kind else None, asset.shape, asset.scale_h)


def _model(name: str, history: History, choice: Choice, age_h: float, said: Sequence[Finding] = ()) -> LifeModel:
    assumptions = tuple(dict.fromkeys((*history.assumptions, *choice.assumptions, *said)))
    return LifeModel(
        name, choice.law, choice.basis, age_h, history, choice.fit, choice.pooled_with, assumptions=assumptions
    )


def _rows_by_part(project: Project, labels: Sequence[str | None]) -> dict[str, dict[str, np.ndarray]]:
    """The logbook rows of each label, by asset."""
    found: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    if any(labels):
        for asset, rows in read_log(project).rows_of.items():
            for row in rows.tolist():
                if label := labels[row]:
                    found[label][asset].append(row)
    return {label: {asset: np.array(rows) for asset, rows in by_asset.items()} for label, by_asset in found.items()}


def _part_history(project: Project, rows_by_asset: Mapping[str, np.ndarray]) -> History:
    log, assets, start_h = read_log(project), listed_assets(project), hours_of(plan_start(project))
    swapped = project.setting(PARTS_ON_FAILURE) == "swapped"
    units: list[Unit] = []
    said = [SWAPPED_PART] if swapped else []
    for asset, rows in rows_by_asset.items():
        if watch := watches(project).get(asset):
            unit, sentences = follow(log, assets[asset], watch, start_h, _age_left(project, asset), swapped, rows)
            units.append(unit)
            said += [sentence for sentence in sentences if sentence not in watch.assumptions]
    return History(Stretches.joined([unit.stretches for unit in units]), swapped, units, assumptions=said)


@remembered
def component_models(project: Project) -> Mapping[tuple[str, str], LifeModel]:
    """By (asset, component). One component shares a shape over the assets of a type."""
    types, keys, candidates = (
        dict(zip(project[ASSETS][Asset.asset], project[ASSETS][Asset.asset_type], strict=True)),
        [],
        [],
    )
    for component, by_asset in _rows_by_part(project, assignments(project).components).items():
        for asset, rows in by_asset.items():
            keys.append((asset, component))
            family = (component, types.get(asset))
            candidates.append(Candidate(_part_history(project, {asset: rows}), family, POOLED_PART))
    return {
        key: replace(_model(key[1], candidate.history, choice, candidate.history.units[0].age_h), asset=key[0])
        for key, candidate, choice in zip(keys, candidates, choose_laws(project, candidates), strict=True)
    }


@remembered
def mode_models(project: Project) -> Mapping[str, LifeModel]:
    """By FMEA id, for the modes that have a logged failure. A mode seen on several assets has the rate of one."""
    found = _rows_by_part(project, assignments(project).modes)
    histories = {mode: _part_history(project, found[mode]) for mode in project[FMEA][Cause.id] if mode in found}
    histories = {mode: history for mode, history in histories.items() if history.stretches.failures}
    choices = choose_laws(project, [Candidate(history) for history in histories.values()])
    models = {}
    for (mode, history), choice in zip(histories.items(), choices, strict=True):
        model = _model(mode, history, choice, max(unit.age_h for unit in history.units))
        models[mode] = replace(model, asset=history.units[0].asset if len(history.units) == 1 else None)
    return models
