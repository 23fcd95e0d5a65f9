"""Linking an event to an asset or a failure mode, by choosing one or by typing its name."""

from collections.abc import Mapping
from typing import NamedTuple

from domain.core.memo import remembered
from domain.core.project import Project
from domain.fmea.worksheet import FMEA, Cause
from domain.plant.assets import ASSETS, Asset, asset_names
from domain.system.editing.edits import update_nodes
from domain.system.model import Node, trees
from domain.system.tables import BASIC

LINKS = ("asset", "mode_id")


class Target(NamedTuple):
    column: str  # one of LINKS
    key: str
    description: str | None

    @property
    def words(self) -> str:
        return f"{self.key} · {self.description}" if self.description not in (None, self.key) else self.key


@remembered
def link_targets(project: Project) -> Mapping[tuple[str, str], Target]:
    """By column and key; the assets first."""
    described = dict(zip(project[ASSETS][Asset.asset], project[ASSETS][Asset.description], strict=True))
    modes = zip(*(project[FMEA][column] for column in (Cause.id, Cause.item, Cause.mode, Cause.cause)), strict=True)
    targets = [
        *(Target("asset", name, described.get(name)) for name in asset_names(project)),
        *(
            Target("mode_id", id, ": ".join(filter(None, [item, mode or cause])) or None)
            for id, item, mode, cause in modes
            if id
        ),
    ]
    return {(target.column, target.key): target for target in targets}


def link_event(project: Project, name: str, id: str, column: str, key: str | None) -> Project:
    """A new link replaces the typed numbers, which would win over it, and a description that the old link gave."""
    node, targets = trees(project)[name].nodes[id], link_targets(project)
    if key is None or key == getattr(node, column) or (column, key) not in targets:
        return update_nodes(project, name, {id: {column: key}})
    old = [targets[link, getattr(node, link)] for link in LINKS if (link, getattr(node, link)) in targets]
    is_own = node.description not in (None, *(target.description or target.key for target in old))
    description = node.description if is_own else targets[column, key].description or key
    cells = dict.fromkeys((*LINKS, "probability", "rate")) | {column: key, "description": description}
    return update_nodes(project, name, {id: cells})


def wants_link(node: Node) -> bool:
    return node.kind == BASIC and not (node.is_typed or node.asset or node.mode_id)


def describe_node(project: Project, name: str, id: str, text: str) -> Project:
    """An event without data is linked to the one asset or failure mode that the text names, if there is one."""
    wanted = text.strip().casefold()
    if wanted and wants_link(trees(project)[name].nodes[id]):
        named = [
            target
            for target in link_targets(project).values()
            if wanted in (target.key.casefold(), target.words.casefold(), (target.description or "").casefold())
        ]
        if len(named) == 1:
            return link_event(update_nodes(project, name, {id: {"description": None}}), name, id, *named[0][:2])
    return update_nodes(project, name, {id: {"description": text.strip()}})
