"""Applying a type of the starter library, for a first FMEA and programme."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from domain.core.edits import keys_referred_to
from domain.core.errors import InputError
from domain.core.project import Project
from domain.fmea.reuse.types import add_to_type
from domain.fmea.worksheet import Cause
from domain.plant.assets import ASSETS, Asset
from domain.plant.register import asset_types
from domain.programme.library import LIBRARY_NOTE, EquipmentType, library, type_called
from domain.programme.tasks import TASKS, TaskRow
from domain.programme.today.idle import idle_assets
from domain.text.folding import phrase_of
from domain.text.translation import tr


@dataclass(frozen=True)
class Offer:
    asset_type: str
    assets: Sequence[str]
    usual: EquipmentType


def offers(project: Project) -> list[Offer]:
    """For the plant's types that the library knows by their name or description, the largest first."""
    idle, by_type = idle_assets(project), defaultdict(list)
    for asset, asset_type in asset_types(project).items():
        if asset not in idle:
            by_type[asset_type].append(asset)
    described = dict(zip(project[ASSETS][Asset.asset], project[ASSETS][Asset.description], strict=True))
    found = [
        Offer(asset_type, assets, usual)
        for asset_type, assets in by_type.items()
        if (usual := type_called(asset_type) or type_called(described.get(assets[0]) or ""))
    ]
    return sorted(found, key=lambda offer: -len(offer.assets))


def library_type(name: str) -> EquipmentType:
    if usual := library().get(name) or type_called(name):
        return usual
    raise InputError(
        tr("The library has no type “{name}”. Choose from: {names}.", name=name, names=", ".join(library()))
    )


def apply_type(project: Project, usual: EquipmentType, assets: Sequence[str]) -> Project:
    """Give these assets its failure modes and tasks. New names become assets, and nothing is added twice."""
    if not (assets := list(dict.fromkeys(filter(None, map(str.strip, assets))))):
        raise InputError(tr("Name the assets that are of the type {name}.", name=usual.name))
    new = [Asset(asset=name, asset_type=usual.name) for name in assets if name not in asset_types(project)]
    project = project.with_tables(project[ASSETS].appended(ASSETS.holding(new)))
    causes = [
        Cause(item=part.name, function=part.function, mode=mode.mode, cause=mode.cause, effect=mode.effect)
        for part in usual.parts
        for mode in part.modes
    ]
    types = asset_types(project)
    for asset_type in dict.fromkeys(types[asset] for asset in assets):
        project = add_to_type(project, asset_type, causes, [asset for asset in assets if types[asset] == asset_type])
    tasks = project[TASKS]
    listed = {(task.asset, phrase_of(task.text or "")) for task in tasks.records}
    rows = [
        TaskRow(
            asset=asset,
            component=part.name,
            kind=task.kind,
            text=task.text,
            trade=task.trade,
            interval_h=task.interval_h,
            duration_h=task.hours,
            needs_stop=task.needs_stop,
            guards_harm=task.guards_harm or None,
            basis=tr(LIBRARY_NOTE),
        )
        for asset in assets
        for part in usual.parts
        for task in part.tasks
        if (asset, phrase_of(task.text)) not in listed
    ]
    keys = tasks.new_keys(len(rows), keys_referred_to(project, TASKS))
    return project.with_tables(
        tasks.appended(TASKS.holding(row.but(id=key) for row, key in zip(rows, keys, strict=True)))
    )
