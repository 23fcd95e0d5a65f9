"""The exact probability of every gate of a tree, as far as that is quick."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

from oxidd.bcdd import BCDDManager

from algorithms.progress import Progress
from algorithms.system.diagrams.engine import Engine
from algorithms.system.diagrams.formula import Term
from algorithms.system.diagrams.modules import Module
from algorithms.system.diagrams.order_race import combine
from algorithms.system.diagrams.variable_orders import Orders
from algorithms.system.tree import FaultTree, Gate, Logic, TooHard

_NODES = 1 << 18
Chance = Any  # a number, or an array of them for several moments


def gate_chances(tree: FaultTree, failed: Sequence[Chance], progress: Progress) -> list[Chance | None]:
    """None for a gate that shares events in a way too costly to work out here. No gate need be the top."""
    support = [1 << event for event in range(tree.events)]
    tangled = set()
    for node, gate in enumerate(tree.gates, tree.events):
        union = 0
        for source in gate.inputs:
            if union & support[source]:
                tangled.add(node)
            union |= support[source]
        support.append(union)
    solved: dict[int, Chance] = {}
    if tangled:
        with suppress(TooHard):
            _solve_tangled(tree, failed, tangled, solved, progress)
    chances: list[Chance | None] = list(failed)
    for node, gate in enumerate(tree.gates, tree.events):
        known = [chance for source in gate.inputs if (chance := chances[source]) is not None]
        independent = node not in tangled and len(known) == len(gate.inputs)
        chances.append(_of_independent(gate, known) if independent else solved.get(node))
    return chances[tree.events :]


def _of_independent(gate: Gate, chances: list[Chance]) -> Chance:
    if gate.logic is Logic.NOT:
        return 1 - chances[0]
    if gate.logic is Logic.AT_LEAST:
        reached = [1.0] + [0.0] * gate.k
        for chance in chances:
            reached[1:] = [chance * fewer + (1 - chance) * same for fewer, same in pairwise(reached)]
        return reached[-1]
    so_far = float(gate.logic is Logic.AND)
    for chance in chances:
        if gate.logic is Logic.AND:
            so_far *= chance
        else:
            so_far += chance * (1 - so_far * (2 if gate.logic is Logic.XOR else 1))
    return so_far


def _solve_tangled(
    tree: FaultTree, failed: Sequence[Chance], tangled: set[int], solved: dict[int, Chance], progress: Progress
) -> None:
    needed, root = set(tangled), tree.events + len(tree.gates)
    for node, gate in reversed(list(enumerate(tree.gates, tree.events))):
        if node in needed:
            needed.update(gate.inputs)
    gates = {node: gate for node, gate in enumerate(tree.gates, tree.events) if node in needed}
    # Only the links matter for the order.
    terms = {node: Term(Logic.OR, tuple(2 * s for s in gate.inputs)) for node, gate in gates.items() if gate.inputs}
    free = needed.difference(*(gate.inputs for gate in gates.values()))
    terms[root] = Term(Logic.OR, tuple(2 * node for node in sorted(free)))
    order = [node for node in Orders(Module(root, terms)).weightiest() if node < tree.events]
    engine = Engine(BCDDManager, len(order), _NODES, progress)
    function = {event: engine.manager.var(level) for level, event in enumerate(order)}
    known, by_level = {engine.manager.false(): 0.0, engine.manager.true(): 1.0}, [failed[event] for event in order]
    for node, gate in gates.items():
        function[node] = _function(engine, gate, [function[source] for source in gate.inputs])
        if node in tangled:
            solved[node] = _chance(function[node], by_level, known, progress)


def _function(engine: Engine, gate: Gate, inputs: list[Any]) -> Any:
    inputs.sort(key=lambda function: -(function.node_level() or 0))
    flip = gate.logic is Logic.AND
    term = Term(gate.logic if gate.logic in (Logic.AT_LEAST, Logic.XOR) else Logic.OR, (), gate.k)
    try:
        next(combine(engine, term, [(~function if flip else function, False) for function in inputs]))
    except StopIteration as finished:
        return ~finished.value if flip or gate.logic is Logic.NOT else finished.value


def _chance(root: Any, by_level: list[Chance], known: dict[Any, Chance], progress: Progress) -> Chance:
    stack = [root]
    while stack:
        if (node := stack.pop()) in known:
            continue
        high, low = node.cofactors()
        if high in known and low in known:
            chance = by_level[node.node_level()]
            known[node] = chance * known[high] + (1 - chance) * known[low]
            if len(known) % 4096 == 0:
                progress.check()
                if len(known) > _NODES // 2:
                    raise TooHard
        else:
            stack += (node, high, low)
    return known[root]
