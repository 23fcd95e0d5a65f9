"""From a fault tree to the decision diagrams of its modules."""

from collections.abc import Sequence
from dataclasses import replace

from oxidd.bcdd import BCDDManager

from algorithms.progress import Progress
from algorithms.system.diagrams.arrays import Circuit, Diagram, chain_diagram
from algorithms.system.diagrams.engine import Engine
from algorithms.system.diagrams.formula import TRUE, formula_of
from algorithms.system.diagrams.modules import Module, modules_of
from algorithms.system.diagrams.order_race import race
from algorithms.system.diagrams.simplifying import simplified
from algorithms.system.tree import FaultTree, Logic

_CHAIN_LENGTH = 16  # a wider gate is nested, which keeps the circuit shallow


def build_circuit(tree: FaultTree, nodes: int, progress: Progress, persist: bool) -> Circuit:
    """Without `persist` it gives up sooner, for a caller that has more room to try with."""
    formula = simplified(formula_of(tree))
    builder = _Builder(tree.events, nodes, progress, persist)
    for module in modules_of(formula):
        builder.add(module)
    builder.finish(formula.top)
    return Circuit(tree.events, builder.diagrams)


class _Builder:
    """A module that holds while nothing has failed is kept negated. Only then do cut sets compose across modules."""

    def __init__(self, events: int, nodes: int, progress: Progress, persist: bool) -> None:
        self.events, self.nodes, self.progress, self.persist = events, nodes, progress, persist
        self.diagrams: list[Diagram] = []
        self.source = {event + 1: event for event in range(events)}  # formula node -> input of a diagram
        self.negated: set[int] = set()
        self._engine: Engine | None = None

    def add(self, module: Module) -> None:
        term = module.terms[module.root]
        signs = {self._sign(literal) for literal in term.inputs}
        if len(module.terms) > 1 or term.logic is not Logic.OR or len(signs) > 1:
            self.source[module.root] = self._solve(module)
            return
        if 1 in signs:
            self.negated.add(module.root)
        inputs = [self.source[literal >> 1] for literal in term.inputs]
        self.source[module.root] = self._chain("and" if 1 in signs else "or", inputs)

    def finish(self, top: int) -> None:
        if top <= TRUE:
            self._keep(chain_diagram("and" if top == TRUE else "or", ()))
            return
        same = chain_diagram("or", [self.source[top >> 1]])
        if self._sign(top):
            high, low = same.high.copy(), same.low.copy()
            high[2], low[2] = 0, 1
            same = Diagram(same.inputs, same.level, high, low, same.root, monotone=False)
        self._keep(same)

    def _sign(self, literal: int) -> int:
        return (literal & 1) ^ (literal >> 1 in self.negated)

    def _keep(self, diagram: Diagram) -> int:
        self.diagrams.append(diagram)
        return self.events + len(self.diagrams) - 1

    def _chain(self, logic: str, inputs: Sequence[int]) -> int:
        while len(inputs) > 1:
            starts = range(0, len(inputs), _CHAIN_LENGTH)
            inputs = [self._keep(chain_diagram(logic, inputs[start : start + _CHAIN_LENGTH])) for start in starts]
        return inputs[0]

    def _solve(self, module: Module) -> int:
        engine = self._engine = self._engine or Engine(BCDDManager, 0, self.nodes, self.progress)
        manager = engine.manager
        built = race(engine, module, self.negated, self.persist)
        root = built.root
        if root.eval((level, False) for level in range(manager.num_vars())):
            root = ~root
            self.negated.add(module.root)
        sources = [self.source[node] for node in built.order]
        diagram = engine.read(root, manager.false(), manager.true(), sources, built.first_level)
        return self._keep(replace(diagram, monotone=self._monotone(module)))

    def _monotone(self, module: Module) -> bool:
        """Whether every path from the root to an input is negated an even number of times."""
        sign = {module.root: int(module.root in self.negated)}
        for node, term in reversed(module.terms.items()):
            if term.logic is Logic.XOR:
                return False
            for literal in term.inputs:
                child, parity = literal >> 1, sign[node] ^ literal & 1
                if sign.setdefault(child, parity if child in module.terms else child in self.negated) != parity:
                    return False
        return True
