"""The one identity of a part. A part belongs to an asset type, and each asset of the type has one."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from domain.core.memo import remembered
from domain.core.project import Project
from domain.plant.asset_types import asset_types
from domain.plant.naming.logbook import naming
from domain.plant.parts import PART_LIST, Part
from domain.text.folding import phrase_of

__all__ = ["PartKey", "asset_types", "entered_part", "entered_parts", "part_of"]


class PartKey(NamedTuple):
    asset_type: str
    component: str


def part_of(project: Project, asset: str | None, name: str) -> PartKey:
    """The part that this name means on this asset, however it is spelt."""
    names = naming(project).by_type
    asset_type = asset_types(project).get(asset, asset) if asset else ""
    return PartKey(asset_type, names.get(asset_type, names[""]).called(name))


def entered_part(project: Project, asset: str | None, component: str) -> Part | None:
    """What the Part list says of it."""
    return entered_parts(project).get((asset, part_of(project, asset, component).component))


@remembered
def entered_parts(project: Project) -> Mapping[tuple[str | None, str], Part]:
    """By asset and part. The cells of an asset's own row win over its type's, and those over a row for all types."""
    types, of_type = asset_types(project), defaultdict[str, list[str | None]](list)
    for name, asset_type in types.items():
        of_type[phrase_of(asset_type)].append(name)
    parts: dict[tuple[str | None, str], Part] = {}
    for row in sorted(project[PART_LIST].records, key=lambda row: (bool(row.asset), bool(row.asset_type))):
        if not row.component:
            continue
        fellows = of_type[phrase_of(row.asset_type)] if row.asset_type else [None, *types]
        cells = {name: value for name, value in vars(row).items() if value is not None}
        for asset in [row.asset] if row.asset else fellows:
            key = (asset, part_of(project, asset, row.component).component)
            parts[key] = parts.get(key, row).but(**cells)
    return parts
