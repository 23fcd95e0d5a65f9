"""The life model of every asset, and of every component and failure mode that the logbook names."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from algorithms.life.stretches import Stretches
from domain.core.memo import remembered
from domain.core.project import Project, Source
from domain.fmea.worksheet import FMEA
from domain.life.choice import POOLED_BY_TYPE, Candidate, Choice, choose_laws
from domain.life.history import History, Unit, Watch, follow, watch_asset
from domain.life.life_data import life_histories
from domain.life.log import LOG_SOURCES, hours_of, plan_start, read_log
from domain.life.model import LifeModel, grouped_assumptions
from domain.life.prices import DEFAULTS, asset_prices
from domain.life.settings import LIFE_SETTINGS, PARTS_ON_FAILURE, WATCHED
from domain.plant.assets import ASSETS, asset_names
from domain.plant.logbook import LIFE_DATA
from domain.plant.naming.rules import ASSIGNMENT_SOURCES, assignments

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

LIFE_COLUMNS = ("shape", "scale_h", "age_h", "repair_factor", "on_failure", "in_service", "retired")
LIFE_SOURCES: tuple[Source, ...] = (
    (ASSETS, ("asset", "asset_type", "repair_cost", "replace_cost", *LIFE_COLUMNS)),
    LIFE_DATA,
    DEFAULTS["repair_factor"],
    *LOG_SOURCES,
    *LIFE_SETTINGS,
)
PART_SOURCES: tuple[Source, ...] = (*LIFE_SOURCES, *ASSIGNMENT_SOURCES)

NEW_AT_PLAN_START = "Its age is unknown, so it is taken as new when the plan starts. Enter “Age at plan start”."
LIFE_DATA_WINS = "It is fitted to its life data, which hold more failures than its logbook rows."
LOGBOOK_WINS = "It is fitted to its logbook rows, which hold more failures than its life data."
UNREADABLE = "A cell of its life model in the asset list cannot be read, and is taken as empty."
POOLED_PART = "With few failures of its own, it shares a shape with the same component on like assets."
SWAPPED_PART = "It is taken to be swapped for a new one at each failure."


@remembered(*LIFE_SOURCES)
def _assets(project: Project) -> dict[str, tuple[dict[str, Any], Watch | None]]:
    """Each asset's row of the asset list, and when it was watched."""
    table, log, rule = project[ASSETS], read_log(project), project.setting(WATCHED)
    rows = ({"asset": name} if (row := table.find(name)) is None else table.row(row) for name in asset_names(project))
    assets: dict[str, tuple[dict[str, Any], Watch | None]] = {
        row["asset"]: (row, watch_asset(log, row, rule)) for row in rows
    }
    if (log.kinds == "repair").any():
        # The plan's own factor, so that a planned repair, once logged as done, leaves the age that was planned.
        for name, prices in asset_prices(project).items():
            assets[name][0]["age_left"] = prices.repair_factor
    return assets


@remembered(*LIFE_SOURCES)
def asset_models(project: Project) -> Mapping[str, LifeModel]:
    """Every asset has one, in the order of `asset_names`."""
    assets, tested, start = _assets(project), life_histories(project), plan_start(project)
    table = project[ASSETS]
    unreadable = {table["asset"][row] for name in LIFE_COLUMNS for row in table.cells(name).flagged_rows}
    candidates = [
        _asset_candidate(project, row, watch, tested.get(name), hours_of(start))
        for name, (row, watch) in assets.items()
    ]
    models = {}
    for (row, _), candidate, choice in zip(assets.values(), candidates, choose_laws(project, candidates), strict=True):
        name, history = row["asset"], candidate.history
        age_h, said = row.get("age_h"), [UNREADABLE] * (name in unreadable)
        if age_h is None and history.units:
            age_h = history.units[0].age_h
        elif age_h is None and row.get("in_service"):
            age_h = max(0.0, hours_of(start) - hours_of(row["in_service"]))
        elif age_h is None and history.from_life_data and not history.renews:
            age_h = float(history.stretches.exit.max())
        elif age_h is None:
            age_h, said = 0.0, said + [NEW_AT_PLAN_START] * (choice.law.shape != 1)
        if choice.basis == "entered" and row.get("age_h") is not None:
            history = replace(history, assumptions=())  # the plan rests on none of them
        retired = bool(row.get("retired") and row["retired"] <= start)
        models[name] = replace(_model(name, history, choice, age_h, said), retired=retired)
    return models


def _asset_candidate(
    project: Project, row: Mapping[str, Any], watch: Watch | None, tested: History | None, plan_start_h: float
) -> Candidate:
    log, swapped = read_log(project), row.get("on_failure") == "swapped"
    history = History(Stretches.of([]), swapped)
    if watch and (row["asset"] in log.rows_of or not tested):
        unit, said = follow(log, row, watch, plan_start_h, swapped)
        history = History(unit.stretches, swapped, [unit], assumptions=said)
    if tested and history.stretches.failures > tested.stretches.failures:
        history = replace(history, assumptions=(*history.assumptions, LOGBOOK_WINS))
    elif tested:
        said = [*tested.assumptions, *[LIFE_DATA_WINS] * bool(history.stretches.failures)]
        history = replace(tested, units=history.units, assumptions=said)
    kind = _type_of(row)
    # Sets of life data are separate tests unless the user gives them one type.
    family = None if history.from_life_data and not kind else kind
    return Candidate(history, family, POOLED_BY_TYPE if kind else "", row.get("shape"), row.get("scale_h"))


def _type_of(row: Mapping[str, Any]) -> str:
    return " ".join((row.get("asset_type") or "").casefold().split())


def _model(name: str, history: History, choice: Choice, age_h: float, said: Sequence[str] = ()) -> LifeModel:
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
    log, assets, start_h = read_log(project), _assets(project), hours_of(plan_start(project))
    swapped = project.setting(PARTS_ON_FAILURE) == "swapped"
    units: list[Unit] = []
    said = [SWAPPED_PART] * swapped
    for asset, rows in rows_by_asset.items():
        row, watch = assets[asset]
        if watch:
            unit, sentences = follow(log, row, watch, start_h, swapped, rows)
            units.append(unit)
            said += [sentence for sentence in sentences if sentence not in watch.assumptions]
    return History(Stretches.joined([unit.stretches for unit in units]), swapped, units, assumptions=said)


@remembered(*PART_SOURCES)
def component_models(project: Project) -> Mapping[tuple[str, str], LifeModel]:
    """By (asset, component). One component shares a shape over the assets of a type."""
    assets, keys, candidates = _assets(project), [], []
    for component, by_asset in _rows_by_part(project, assignments(project).components).items():
        for asset, rows in by_asset.items():
            keys.append((asset, component))
            family = (component, _type_of(assets[asset][0]))
            candidates.append(Candidate(_part_history(project, {asset: rows}), family, POOLED_PART))
    return {
        key: replace(_model(key[1], candidate.history, choice, candidate.history.units[0].age_h), asset=key[0])
        for key, candidate, choice in zip(keys, candidates, choose_laws(project, candidates), strict=True)
    }


@remembered(*PART_SOURCES)
def mode_models(project: Project) -> Mapping[str, LifeModel]:
    """By FMEA id, for the modes that have a logged failure. A mode seen on several assets has the rate of one."""
    found = _rows_by_part(project, assignments(project).modes)
    histories = {mode: _part_history(project, found[mode]) for mode in project[FMEA]["id"] if mode in found}
    histories = {mode: history for mode, history in histories.items() if history.stretches.failures}
    choices = choose_laws(project, [Candidate(history) for history in histories.values()])
    models = {}
    for (mode, history), choice in zip(histories.items(), choices, strict=True):
        model = _model(mode, history, choice, max(unit.age_h for unit in history.units))
        models[mode] = replace(model, asset=history.units[0].asset if len(history.units) == 1 else None)
    return models
