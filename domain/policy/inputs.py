"""What the policy analyses share: reading inputs, and pointing at those that they lack."""

from collections.abc import Sequence

from domain.core.errors import InputError, Place, Problem
from domain.core.project import Project
from domain.core.table import TableSpec
from domain.fmea.worksheet import FMEA
from domain.life.prices import AssetPrices
from domain.plant.assets import ASSETS
from domain.text.translation import tr

_MOST_NAMED = 12


def _new_row(spec: TableSpec, key: str, name: str) -> str:
    return tr(
        "Sheet {sheet}, a new row for {key} ({column})", sheet=spec.title, key=key, column=tr(spec.column(name).label)
    )


def asset_place(project: Project, asset: str, name: str) -> Place:
    """The asset's cell, or the sheet if only the logbook names the asset."""
    row = project[ASSETS].find(asset)
    if row is None:
        return Place(_new_row(ASSETS, asset, name), ASSETS.name)
    return project[ASSETS].place(row, name)


def mode_place(project: Project, spec: TableSpec, mode_id: str, name: str) -> Place:
    """The mode's cell in a table with a row per mode. Until it has a row there, its FMEA row stands for it."""
    row = project[spec].find(mode_id)
    if row is not None:
        return project[spec].place(row, name)
    label = _new_row(spec, mode_id, name)
    return Place(label, "policy", project[FMEA].find(mode_id), name)


def renewal_cost(prices: AssetPrices) -> float:
    """Of replacing the whole asset, with the stop."""
    return prices.replace_cost.value + prices.downtime_cost_h.value * prices.replace_h.value


def refuse(missing: Sequence[Problem], lead: str = "") -> None:
    """Stop at the first of these, if there are any, and name the rest."""
    if not missing:
        return
    first, *rest = missing
    names = [problem.place.label if problem.place else problem.message for problem in rest[:_MOST_NAMED]]
    if len(rest) > _MOST_NAMED:
        names.append(tr("and {count:,} more", count=len(rest) - _MOST_NAMED))
    also = tr("Also missing: {inputs}.", inputs="; ".join(names)) if rest else ""
    raise InputError(" ".join(filter(None, (first.message.rstrip(".") + ".", lead, also))), first.place)
