"""From a fault tree to the decision diagrams of its modules."""

from collections.abc import Sequence
from operator import or_, xor
from typing import Any

from oxidd.bcdd import BCDDFunction, BCDDManager

from algorithms.progress import Progress
from algorithms.system.diagram import Circuit, Diagram, chain_diagram
from algorithms.system.engine import Engine
from algorithms.system.formula import TRUE, Term, formula_of
from algorithms.system.modules import Module, modules_of
from algorithms.system.ordering import variable_order
from algorithms.system.tree import FaultTree, Logic

_CHAIN_LENGTH = 16  # a wider gate is nested, which keeps the circuit shallow


def build_circuit(tree: FaultTree, nodes: int, progress: Progress) -> Circuit:
    formula = formula_of(tree)
    builder = _Builder(tree.events, nodes, progress)
    for module in modules_of(formula):
        builder.add(module)
    builder.finish(formula.top)
    return Circuit(tree.events, builder.diagrams)


class _Builder:
    """A module that holds while nothing has failed is kept negated. Only then do cut sets compose across modules."""

    def __init__(self, events: int, nodes: int, progress: Progress) -> None:
        self.events, self.nodes, self.progress = events, nodes, progress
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
        order = variable_order(module)
        engine = self._engine = self._engine or Engine(BCDDManager, 0, self.nodes, self.progress)
        manager = engine.manager
        manager.add_vars(max(0, len(order) - manager.num_vars()))
        function = {
            node: engine.apply(manager.not_var if node in self.negated else manager.var, level)
            for level, node in enumerate(order)
        }
        last_use = {literal >> 1: node for node, term in module.terms.items() for literal in term.inputs}
        for node, term in module.terms.items():
            inputs = [~function[literal >> 1] if literal & 1 else function[literal >> 1] for literal in term.inputs]
            for literal in term.inputs:
                if last_use[literal >> 1] == node:
                    function.pop(literal >> 1, None)
            function[node] = _combine(engine, term, inputs)
        root = function[module.root]
        if root.eval((level, False) for level in range(manager.num_vars())):
            root = ~root
            self.negated.add(module.root)
        sources = [self.source[node] for node in order]
        return self._keep(engine.read(root, manager.false(), manager.true(), sources, self._monotone(module)))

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


def _combine(engine: Engine, term: Term, inputs: list[Any]) -> Any:
    # Deepest first: each step then adds nodes above the result so far, and does not rebuild it.
    inputs.sort(key=lambda function: -(function.node_level() or 0))
    if term.logic is Logic.AT_LEAST:
        reached = [engine.manager.true()] + [engine.manager.false()] * term.k
        for done, function in enumerate(inputs, 1):
            for k in range(min(done, term.k), max(0, term.k - 1 - len(inputs) + done), -1):
                reached[k] = engine.apply(BCDDFunction.ite, function, reached[k - 1], reached[k])
        return reached[term.k]
    result = inputs[0]
    for function in inputs[1:]:
        result = engine.apply(or_ if term.logic is Logic.OR else xor, result, function)
    return result
