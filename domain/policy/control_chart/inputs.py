"""The chart design's model and limits, from the form and from the chosen asset."""

import math
from typing import Any

from algorithms.policy.chart_model import ImperfectMaintenance, PowerLaw, Process
from algorithms.policy.chart_search import Design, Limits
from domain.core.columns import Setting
from domain.core.errors import InputError, Problem
from domain.core.project import Project, setting_place
from domain.core.settings import Formats
from domain.life.models import asset_models, grouped_assumptions
from domain.life.prices import asset_prices
from domain.plant.assets import asset_names
from domain.policy.control_chart import settings as form
from domain.policy.inputs import asset_place, refuse
from domain.text.translation import tr

_ALWAYS_NEEDED = (form.PRODUCTION_RATE, form.REJECT_COST, form.UNIT_COST, form.FALSE_ALARM_COST)
_FROM_ASSET = {
    form.STOP_H: "failure_h",
    form.STOP_FIXED: "failure_cost",
    form.PM_H: "repair_h",
    form.PM_FIXED: "repair_cost",
}
_LAW = (form.COEFFICIENT, form.EXPONENT)


def missing_inputs(project: Project) -> list[Problem]:
    def empty(settings: tuple[Setting, ...]) -> list[Setting]:
        return [setting for setting in settings if project.setting_or_default(setting) is None]

    asset = project.setting_or_default(form.ASSET)
    if asset is not None and asset not in asset_names(project):
        return [Problem(tr("there is no asset “{name}”", name=asset), setting_place(form.ASSET))]
    missing = [Problem(tr("enter it"), setting_place(setting)) for setting in empty(_ALWAYS_NEEDED)]
    if asset is None:
        either = empty((*_LAW, *_FROM_ASSET))
        return [Problem(tr("enter it, or choose an asset"), setting_place(setting)) for setting in either] + missing
    prices = asset_prices(project)[asset]
    for setting in empty((form.STOP_FIXED, form.PM_FIXED)):
        if prices[_FROM_ASSET[setting]].is_guess:
            message = tr("enter it there, or “{field}” in the form", field=tr(setting.label))
            missing.append(Problem(message, asset_place(project, asset, _FROM_ASSET[setting])))
    if len(empty(_LAW)) == 1:
        missing.append(Problem(tr("enter both a and b, or neither"), setting_place(empty(_LAW)[0])))
    elif empty(_LAW) and asset_models(project)[asset].basis == "assumed":
        message = tr("enter its life model there, or the failure law in the form")
        missing.append(Problem(message, asset_place(project, asset, "scale_h")))
    elif empty(_LAW) and prices.repair_factor.value >= 1:
        message = tr("at 1 a PM changes nothing, so it has no best interval")
        missing.append(Problem(message, asset_place(project, asset, "repair_factor")))
    return missing


def read_process(project: Project) -> Process:
    value = {setting: project.setting(setting) for setting in form.SETTINGS}
    refuse(missing_inputs(project))
    stop_h, stop_cost, pm_cost = _job_costs(project, value)
    return Process(
        failures=_failures(project, value),
        horizon_h=value[form.HORIZON],
        shift_share=value[form.SHIFT_SHARE],
        stop_cost=stop_cost,
        stop_h=stop_h,
        pm_cost=pm_cost,
        external_rate=value[form.EXTERNAL_SHIFTS] / value[form.HORIZON],
        external_shift=value[form.EXTERNAL_SHIFT],
        machine_shift=value[form.MACHINE_SHIFT],
        production_rate=value[form.PRODUCTION_RATE],
        per_horizon=value[form.ACCOUNTING] == "published",
        **{setting.name: value[setting] for setting in form.QUALITY},
    )


def _failures(project: Project, value: dict[Setting, Any]) -> PowerLaw | ImperfectMaintenance:
    if not value[form.SHIFT_SHARE] and not value[form.EXTERNAL_SHIFTS]:
        message = tr("with no shifts from failures and none from outside, a chart has nothing to find")
        raise InputError(message, setting_place(form.SHIFT_SHARE))
    if value[form.COEFFICIENT] is not None:
        return PowerLaw(value[form.COEFFICIENT], value[form.EXPONENT])
    model, prices = asset_models(project)[value[form.ASSET]], asset_prices(project)[value[form.ASSET]]
    return ImperfectMaintenance(model.shape, model.scale_h, prices.repair_factor.value)


def _job_costs(project: Project, value: dict[Setting, Any]) -> tuple[float, float, float]:
    """A failure's hours and cost, and a PM's cost. An asset's own prices already hold the lost production."""
    prices = None if value[form.ASSET] is None else asset_prices(project)[value[form.ASSET]]
    known: dict[Setting, Any] = from_asset(project) | {s: value[s] for s in _FROM_ASSET if value[s] is not None}
    hourly = value[form.PRODUCTION_RATE] * value[form.LOST_UNIT] + value[form.LABOUR]
    stop_hourly = 0.0 if value[form.STOP_FIXED] is None else hourly
    pm_hourly = prices.downtime_cost_h.value if prices and value[form.PM_FIXED] is None else hourly
    stop_cost = known[form.STOP_FIXED] + known[form.STOP_H] * stop_hourly
    return known[form.STOP_H], stop_cost, known[form.PM_FIXED] + known[form.PM_H] * pm_hourly


def from_asset(project: Project) -> dict[Setting, float | None]:
    """What stands in for each of these settings while it is empty."""
    asset = project.setting_or_default(form.ASSET)
    prices = asset_prices(project).get(asset) if asset else None
    return {setting: prices[name].value if prices else None for setting, name in _FROM_ASSET.items()}


def read_limits(project: Project) -> Limits:
    ranges: list[Any] = []
    for lowest, highest, fixed in zip(form.LOWEST, form.HIGHEST, form.FIXED, strict=True):
        low, high, held = (project.setting(setting) for setting in (lowest, highest, fixed))
        if held is None and low > high:
            shown = [Formats.of(project).with_unit(lowest, end) for end in (low, high)]
            raise InputError(
                tr("{least} is above the most, {most}, so the range is empty", least=shown[0], most=shown[1]),
                setting_place(lowest),
            )
        ranges.append((low, high) if held is None else (held, held))
    n, h, k, x = ranges
    gap = project.setting(form.FALSE_ALARM_GAP)
    return Limits(n, h, k, x, project.setting(form.SIGNAL) or math.inf, 1 / gap if gap else math.inf)


def entered_design(project: Project, settings: tuple[Setting, ...]) -> Design | None:
    values = [project.setting(setting) for setting in settings]
    return None if None in values else Design(*values)


def assumptions(project: Project) -> list[str]:
    formats = Formats.of(project)
    defaults = [
        f"{setting.label} {formats.with_unit(setting, setting.default) if setting.default else 0}"
        for setting in form.MODEL
        if setting.default is not None and not project.is_set(setting)
    ]
    said = [tr("Assumed, since they are not entered: {values}.", values="; ".join(defaults))] if defaults else []
    if (asset := project.setting(form.ASSET)) is None:
        return said
    prices = asset_prices(project)[asset]
    borrowed = [name for setting, name in _FROM_ASSET.items() if project.setting(setting) is None]
    if project.setting(form.COEFFICIENT) is None:
        borrowed.append("repair_factor")
        said += grouped_assumptions([asset_models(project)[asset]])
    return said + [
        f"{asset_place(project, asset, name).label}: {prices[name].origin.note}."
        for name in borrowed
        if prices[name].origin.note
    ]
