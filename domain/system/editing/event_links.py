"""Linking an event to an asset or a failure mode, by choosing one or by typing its name."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from domain.core.columns import Column
from domain.core.edits import set_cells
from domain.core.errors import InputError
from domain.core.memo import remembered
from domain.core.project import Project
from domain.fmea.worksheet import FMEA, Cause
from domain.life.parts import part_lives
from domain.plant.assets import ASSETS, Asset, asset_names
from domain.system.editing.edits import free_name, update_nodes
from domain.system.model import Node, trees
from domain.system.tables import COMMON_CAUSES, NODES, NodeRow
from domain.text.translation import tr

_USUAL_BETA = 0.1
LINKS = ("asset", "mode_id")
_REPLACED_BY_A_LINK = (NodeRow.asset, NodeRow.mode_id, NodeRow.component, NodeRow.probability, NodeRow.rate)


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
        return update_nodes(project, name, {id: {NODES.column(column): key}})
    old = [targets[link, getattr(node, link)] for link in LINKS if (link, getattr(node, link)) in targets]
    is_own = node.description not in (None, *(target.description or target.key for target in old))
    description = node.description if is_own else targets[column, key].description or key
    cells: dict[Column, object] = dict.fromkeys(_REPLACED_BY_A_LINK)
    cells |= {NODES.column(column): key, NodeRow.description: description}
    return update_nodes(project, name, {id: cells})


def wants_link(node: Node) -> bool:
    return node.is_event and not (node.is_typed or node.asset or node.mode_id)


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
            return link_event(update_nodes(project, name, {id: {NodeRow.description: None}}), name, id, *named[0][:2])
    return update_nodes(project, name, {id: {NodeRow.description: text.strip()}})


def parts_on(project: Project, asset: str | None) -> list[str]:
    """Those with a life, the dearest first."""
    return [key.component for key, life in part_lives(project).items() if asset in life.clocks]


def join_group(project: Project, name: str, ids: Sequence[str], group: str | None) -> Project:
    """Put events in a common-cause group. One that is new starts with the usual beta factor."""
    if group and project[COMMON_CAUSES].find(group) is None:
        project = set_cells(
            project, COMMON_CAUSES, {(row := len(project[COMMON_CAUSES]), "group"): group, (row, "beta"): _USUAL_BETA}
        )
    return update_nodes(project, name, {id: {NodeRow.common_cause: group} for id in ids})


def share_a_cause(project: Project, name: str, ids: Sequence[str]) -> Project:
    events = [node for id in dict.fromkeys(ids) if (node := trees(project)[name].nodes[id]).is_event]
    if len(events) < 2:
        raise InputError(tr("Select two or more events that one cause can fail together."))
    fresh = free_name(tr("Common cause"), filter(None, project[COMMON_CAUSES][COMMON_CAUSES.key]))
    group = next((node.common_cause for node in events if node.common_cause), fresh)
    return join_group(project, name, [node.id for node in events], group)


def set_beta(project: Project, group: str, beta: object) -> Project:
    row = project[COMMON_CAUSES].find(group)
    row = len(project[COMMON_CAUSES]) if row is None else row
    return set_cells(project, COMMON_CAUSES, {(row, "group"): group, (row, "beta"): beta})
