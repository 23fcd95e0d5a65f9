"""Common-cause groups by the beta-factor model: a share of each member's failures takes all members at once."""

import statistics
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from domain.core.project import Project
from domain.system.editing.edits import as_id, free_name
from domain.system.event_data import EventData
from domain.system.model import Node, Tree
from domain.system.tables import COMMON_CAUSES, CommonCause
from domain.text.translation import tr
from domain.text.wording import name_some


def beta_of(project: Project, group: str | None) -> float | None:
    row = project[COMMON_CAUSES].find(group) if group else None
    return None if row is None else project[COMMON_CAUSES][CommonCause.beta][row]


def groups_in(tree: Tree) -> dict[str, list[Node]]:
    groups = defaultdict(list)
    for node in tree.nodes.values():
        if node.is_event and node.common_cause:
            groups[node.common_cause].append(node)
    return groups


def with_common_causes(
    project: Project, tree: Tree, data: Mapping[str, EventData]
) -> tuple[Tree, dict[str, EventData]]:
    """Each member feeds its gates through an OR gate with the common cause. It keeps its whole rate between the two."""
    nodes, data, through = dict(tree.nodes), dict(data), {}
    for group, listed in groups_in(tree).items():
        members = [data[node.id] for node in listed if node.id in data]
        sizes = [each.component.at_start if each.component.rate is None else each.component.rate for each in members]
        if len({each.node.identity for each in members}) < 2 or not (beta := beta_of(project, group)) or not min(sizes):
            continue
        shared = min(beta * statistics.geometric_mean(sizes), *sizes)
        words = tr("Common cause of {names}", names=name_some([each.node.id for each in members]))
        common = _common(members, Node(free_name(as_id(group), nodes), description=words), shared / sizes[0])
        nodes[common.node.id], data[common.node.id] = common.node, common
        for each, size in zip(members, sizes, strict=True):
            id = each.node.id
            data[id] = replace(each, component=each.component.times(1 - shared / size))
            through[id] = free_name(f"{id} or {common.node.id}", nodes)
            nodes[through[id]] = Node(through[id], "or", inputs=(id, common.node.id))
    if not through:
        return tree, data
    for id, node in tree.nodes.items():
        nodes[id] = replace(node, inputs=tuple(through.get(source, source) for source in node.inputs))
    return replace(tree, nodes=nodes, stated_top=through.get(tree.top or "", tree.top)), data


def _common(members: list[EventData], node: Node, factor: float) -> EventData:
    """The test of any member finds it.

    It shows by itself if any member's failure does, and takes the longest repair.
    """
    first, parts = members[0], [each.component for each in members]
    part = replace(first.component.times(factor), repair_h=max((p.repair_h for p in parts if p.repair_h), default=None))
    if first.component.rate is not None:
        part = replace(part, at_start=0, test_h=None, other_tests=())
        if all(each.tests or each.repair_h is None for each in parts) and any(each.tests for each in parts):
            (every, due), *others = dict.fromkeys(schedule for each in parts for schedule in each.tests)
            untested = min(each.untested_h for each in parts if each.tests)
            part = replace(part, test_h=every, first_test_h=due, other_tests=tuple(others), untested_h=untested)
    typed = replace(
        node, rate=first.node.rate, probability=first.node.probability, error_factor=first.node.error_factor
    )
    return replace(first, node=typed, component=part, tasks=(), remarks=())
