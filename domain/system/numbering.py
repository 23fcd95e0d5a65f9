"""A drawn tree as the numbered one that the algorithms take."""

from collections.abc import Mapping

from algorithms.system.tree import FaultTree, Gate, Logic
from domain.system.model import Tree


def append_gates(tree: Tree, event_numbers: Mapping[str, int], events: int, gates: list[Gate]) -> int:
    """Add the tree's gates to `gates`, and return its top's number. Several ids may share an event's number."""
    number = dict(event_numbers)
    for node in tree.used:
        if node.id not in number:
            number[node.id] = events + len(gates)
            gates.append(node.gate(number[source] for source in node.inputs))
    return number[tree.used[-1].id]


def numbered(tree: Tree, event_numbers: Mapping[str, int]) -> FaultTree:
    events = len(set(event_numbers.values()))
    gates: list[Gate] = []
    top = append_gates(tree, event_numbers, events, gates)
    return FaultTree(events, gates if top >= events else [Gate(Logic.OR, (top,))])
