"""From a tree's decision diagrams to those of its minimal cut sets (Rauzy 1993).

With NOT or XOR, a cut set is a smallest set of failures that brings the top about while everything else works.
"""

from dataclasses import replace
from operator import or_
from typing import Any

from oxidd.bcdd import BCDDFunction, BCDDManager
from oxidd.zbdd import ZBDDFunction, ZBDDManager

from algorithms.progress import Progress
from algorithms.system.diagrams.arrays import Circuit, Diagram
from algorithms.system.diagrams.engine import Engine


def coherent_cover(circuit: Circuit, nodes: int, progress: Progress) -> Circuit:
    """The function with the same minimal cut sets in which no failure helps. It holds wherever the circuit does."""
    if all(diagram.monotone for diagram in circuit.diagrams):
        return circuit
    engine = Engine(BCDDManager, _width(circuit), nodes, progress)
    return replace(circuit, diagrams=[d if d.monotone else _upward_closure(engine, d) for d in circuit.diagrams])


def minimal_cut_sets(circuit: Circuit, nodes: int, progress: Progress) -> Circuit:
    cover = coherent_cover(circuit, nodes, progress)
    if all(diagram.chain for diagram in cover.diagrams):
        return cover
    engine = Engine(ZBDDManager, _width(cover), nodes, progress)
    return replace(cover, diagrams=[d if d.chain else _minimal(engine, d) for d in cover.diagrams])


def _width(circuit: Circuit) -> int:
    return max(len(diagram.inputs) for diagram in circuit.diagrams if not diagram.chain)


def closures(engine: Engine, diagram: Diagram) -> list[Any]:
    """For each node, the function that holds wherever some of the failures present would satisfy the node."""
    manager = engine.manager
    variables = [engine.apply(manager.var, level) for level in range(len(diagram.inputs))]
    made = [manager.false(), manager.true()]
    for level, high, low in diagram.nodes():
        either = engine.apply(or_, made[high], made[low])
        made.append(engine.apply(BCDDFunction.ite, variables[level], either, made[low]))
    return made


def _upward_closure(engine: Engine, diagram: Diagram) -> Diagram:
    root = closures(engine, diagram)[diagram.root]
    return engine.read(root, engine.manager.false(), engine.manager.true(), diagram.inputs)


def _minimal(engine: Engine, diagram: Diagram) -> Diagram:
    manager = engine.manager
    singletons = [engine.apply(manager.singleton, level) for level in range(len(diagram.inputs))]
    made = [manager.empty(), manager.base()]

    # In a monotone function, a minimal set of the high branch that also satisfies the low one is minimal there too.
    def join(level: int, high: int, low: int) -> ZBDDFunction:
        return singletons[level].make_node(made[low].imp_strict(made[high]), made[low])

    for node in diagram.nodes():
        made.append(engine.apply(join, *node))
    root = made[diagram.root]
    made.clear()
    return engine.read(root, manager.empty(), manager.base(), diagram.inputs)
