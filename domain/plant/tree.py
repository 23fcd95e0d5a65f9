"""The plant as a tree: area, asset, sub-asset, part."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum

from domain.core.errors import Problem
from domain.core.memo import remembered
from domain.core.project import Project
from domain.plant.assets import ASSETS, Asset, asset_names
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.naming.logbook import named_rows
from domain.plant.parts import PART_LIST
from domain.plant.register import asset_types, entered_parts
from domain.text.folding import phrase_of
from domain.text.translation import tr


class Level(Enum):
    AREA = "area"
    ASSET = "asset"
    PART = "part"


@dataclass(frozen=True)
class Node:
    name: str
    level: Level
    rows: int  # of the logbook, with those of all below it
    children: Sequence["Node"] = ()


def _entered_parents(project: Project) -> dict[str, str]:
    assets, known = project[ASSETS], set(asset_names(project))
    pairs = zip(assets[Asset.asset], assets[Asset.parent], strict=True)
    return {asset: parent for asset, parent in pairs if asset and parent and parent in known}


def _above(asset: str, parents: Mapping[str, str]) -> list[str]:
    """Nearest first. In a ring, the asset itself is among them."""
    above: list[str] = []
    while asset in parents and (asset := parents[asset]) not in above:
        above.append(asset)
    return above


@remembered
def _parents(project: Project) -> Mapping[str, str]:
    parents = _entered_parents(project)
    return {asset: parent for asset, parent in parents.items() if asset not in _above(asset, parents)}


@remembered
def _areas(project: Project) -> Mapping[str, str | None]:
    assets, parents = project[ASSETS], _parents(project)
    entered = dict(zip(assets[Asset.asset], assets[Asset.area], strict=True))
    return {
        asset: next(filter(None, map(entered.get, (asset, *_above(asset, parents)))), None)
        for asset in asset_names(project)
    }


def area_of(project: Project, asset: str) -> str | None:
    """A sub-asset with no area of its own is in its parent's."""
    return _areas(project).get(asset)


def assets_under(project: Project, name: str) -> list[str]:
    """The assets of an area, or an asset with its sub-assets."""
    parents = _parents(project)
    return [asset for asset, area in _areas(project).items() if name in (area, asset, *_above(asset, parents))]


@remembered
def plant_tree(project: Project) -> Sequence[Node]:
    """The areas, then the assets that are in none. An asset's parts come busiest first."""
    parents, below = _parents(project), defaultdict[str | None, list[str]](list)
    for asset in asset_names(project):
        below[parents.get(asset)].append(asset)
    counts = defaultdict[str | None, Counter[str | None]](Counter)
    for logged, row in zip(project[LOGBOOK][Event.asset], named_rows(project), strict=True):
        counts[logged][row.component] += 1
    for listed, component in entered_parts(project):
        counts[listed][component] += 0

    def node(asset: str) -> Node:
        subs = [node(sub) for sub in below[asset]]
        parts = [Node(name, Level.PART, rows) for name, rows in counts[asset].most_common() if name]
        return Node(asset, Level.ASSET, counts[asset].total() + sum(sub.rows for sub in subs), subs + parts)

    areas = defaultdict[str | None, list[Node]](list)
    for asset in below[None]:
        areas[area_of(project, asset)].append(node(asset))
    nodes = [Node(area, Level.AREA, sum(top.rows for top in tops), tops) for area, tops in areas.items() if area]
    return nodes + areas[None]


def register_problems(project: Project) -> Iterator[Problem]:
    assets, in_rings = project[ASSETS], _entered_parents(project).keys() - _parents(project).keys()
    for row, asset in enumerate(assets[Asset.asset]):
        if asset in in_rings:
            yield Problem(tr("this makes {asset} a part of itself", asset=asset), assets.place(row, Asset.parent))
    parts = project[PART_LIST]
    types = set(map(phrase_of, asset_types(project).values())) if len(parts) else set()
    for row, part in enumerate(parts.records):
        if part.asset_type and not part.asset and phrase_of(part.asset_type) not in types:
            message = tr("no asset is of the type “{name}”, so this row is not used", name=part.asset_type)
            yield Problem(message, parts.place(row, "asset_type"), is_error=False)
