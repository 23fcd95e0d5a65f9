"""The life model of every asset, and of every component and failure mode that the logbook names."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from algorithms.life.stretches import Stretches
from domain.core.errors import InputError
from domain.core.estimates import Basis
from domain.core.memo import remembered
from domain.core.project import Project
from domain.core.values import format_number
from domain.life.fitting.choice import POOLED_BY_TYPE, Candidate, Choice, choose_laws
from domain.life.fitting.history import LIFE_COLUMNS, History, follow, listed_assets, watches
from domain.life.fitting.life_data import life_histories
from domain.life.log import Log, hours_of, plan_start, read_log
from domain.life.model import LifeModel, grouped_assumptions
from domain.life.modes import component_models, mode_models
from domain.life.prices import asset_prices
from domain.plant.assets import ASSETS, Asset
from domain.plant.naming.logbook import named_rows
from domain.text.translation import Finding, Wording, tr

__all__ = [
    "LIFE_COLUMNS",
    "LifeModel",
    "asset_models",
    "component_models",
    "grouped_assumptions",
    "mode_models",
    "plan_start",
    "remainder_models",
    "require_running",
]
_MOST_FAILURES_SO_FAR = 10_000  # that its law expects by its present age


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


@remembered
def asset_models(project: Project) -> Mapping[str, LifeModel]:
    """Every asset has one, in the order of `asset_names`."""
    return _models(project, read_log(project))


@remembered
def remainder_models(project: Project) -> Mapping[str, LifeModel]:
    """Each asset's failures that name no part, so that no failure counts both for a part and for its asset."""
    log = read_log(project)
    of_a_part = np.array([row.component is not None for row in named_rows(project)], bool) & (log.kinds == "failure")
    if not of_a_part.any():
        return asset_models(project)
    return _models(project, replace(log, kinds=np.where(of_a_part & ~log.whole_asset, "other", log.kinds)))


def require_running(project: Project) -> None:
    """For work that counts failures ahead, which an entered life that was long outlived makes absurd."""
    table = project[ASSETS]
    for name, model in asset_models(project).items():
        if model.basis is Basis.ENTERED and model.wears_out and model.age_h > model.scale_h and not model.retired:
            log_failures = model.shape * math.log(model.age_h / model.scale_h)
            if log_failures > math.log(max(_MOST_FAILURES_SO_FAR, model.age_h / model.shape)):
                message = tr(
                    "with a shape of {shape:g} and a scale of {scale} h, {asset} is certain to have failed long before "
                    "its age of {age} h, and would now fail more than once an hour. Check these three numbers.",
                    shape=model.shape,
                    scale=format_number(model.scale_h),
                    asset=name,
                    age=format_number(model.age_h),
                )
                raise InputError(message, table.place(table.find(name) or 0, Asset.shape))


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
        if choice.basis is Basis.ENTERED and asset.age_h is not None:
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
