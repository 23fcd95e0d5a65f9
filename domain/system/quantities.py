"""A tree with its numbers: common causes drawn in, and each part that depends on order taken as one event."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from algorithms.system.events import Component
from algorithms.system.ordered import Ordered
from algorithms.system.over_time import Inputs
from domain.core.project import Project
from domain.system.common_causes import with_common_causes
from domain.system.event_data import EventData, NoData, event_data, event_numbers
from domain.system.model import Node, Tree
from domain.system.numbering import numbered
from domain.system.tables import PRIORITY_AND, STANDBY


@dataclass(frozen=True)
class Quantities:
    tree: Tree  # without order in it
    numbers: Mapping[str, int]  # of its events
    events: list[Node]  # by number
    data: list[EventData]  # by component
    inputs: Inputs
    missing: list[str]  # events without data, which are given no chance of failing

    def is_one_failure(self, event: int) -> bool:
        return not isinstance(self.inputs.events[event], Ordered)


def data_of(project: Project, nodes: Iterable[Node], hours: float, repairs: bool) -> dict[str, EventData]:
    """Of those that have any."""
    found = {}
    for node in nodes:
        with suppress(NoData):
            found[node.id] = event_data(project, node, hours, repairs)
    return found


def quantify(project: Project, drawn: Tree, hours: float, repairs: bool) -> Quantities:
    tree, known = with_common_causes(project, drawn, data_of(project, drawn.events, hours, repairs))
    position, leaves = event_numbers(tree)
    data = [known.get(node.id) or EventData(node, Component()) for node in leaves]
    parts = {id: ordered_part(tree, id, position) for id in ordered_tops(tree)}
    if parts:
        as_events = {id: Node(id, description=tree.nodes[id].description, row=tree.nodes[id].row) for id in parts}
        tree = replace(tree, nodes={**tree.nodes, **as_events}, stated_top=tree.top)
    numbers, events = event_numbers(tree)
    inputs = Inputs([each.component for each in data], [parts.get(node.id) or position[node.id] for node in events])
    return Quantities(tree, numbers, events, data, inputs, [node.id for node in leaves if node.id not in known])


def ordered_tops(tree: Tree) -> list[str]:
    """The lowest gates that hold the gates with an order, and share nothing with the rest of the tree."""
    ordered = [node.id for node in tree.used if node.kind in (PRIORITY_AND, STANDBY)]
    if not ordered:
        return []
    used, twins = {node.id for node in tree.used}, defaultdict(set)
    for node in tree.events:
        twins[node.identity].add(node.id)

    def is_module(gate: str) -> bool:
        inside = set(tree.under([gate]))
        return all(
            used.intersection(tree.parents[id]) <= inside and twins.get(tree.nodes[id].identity, inside) <= inside
            for id in inside - {gate}
        )

    tops = []
    for id in ordered:
        above = {id} | tree.above([id])
        tops.append(next(node.id for node in tree.used if node.id in above and is_module(node.id)))
    inner = set(tree.under(source for top in tops for source in tree.inputs(top)))
    return [top for top in dict.fromkeys(tops) if top not in inner]


def ordered_part(tree: Tree, top: str, position: Mapping[str, int]) -> Ordered:
    part = replace(tree, stated_top=top)
    numbers, events = event_numbers(part)
    gates = dict(enumerate((node for node in part.used if not node.is_event), len(events)))
    return Ordered(
        tuple(position[node.id] for node in events),
        numbered(part, numbers),
        frozenset(number for number, node in gates.items() if node.kind == PRIORITY_AND),
        {number: node.dormancy or 0.0 for number, node in gates.items() if node.kind == STANDBY},
    )
