"""Building one module's diagram under several variable orders at once, with most effort on the most promising."""

from collections.abc import Callable, Generator
from dataclasses import dataclass
from operator import or_, xor
from typing import Any

from oxidd.bcdd import BCDDFunction

from algorithms.system.diagrams.engine import Engine
from algorithms.system.diagrams.formula import Term
from algorithms.system.diagrams.modules import Module
from algorithms.system.diagrams.variable_orders import Orders
from algorithms.system.tree import Logic, TooHard

_HEAD_START = 5_000  # nodes that the first order may use before another is tried
_HANDICAPS = (1, 1.5, 2, 8, 12)  # by order: how much dearer its nodes count, as it is less often the best
_PAIRS_PER_NODE = 3_000  # a step can make a node for each pair of its operands' nodes; most make far fewer


@dataclass(frozen=True)
class Built:
    root: Any
    order: list[int]
    first_level: int


@dataclass
class _Runner:
    steps: Generator[tuple[Any, Any], None, Built]
    handicap: float
    done: int = 0
    spent: int = _HEAD_START
    ahead: int = 0  # a guess at the nodes that its next step will make

    def burden(self, cheapest: dict[int, int]) -> float:
        # The guess holds back one that follows. The leader has to take its step at some time, so it only waits a while.
        leads = self.done + 1 not in cheapest
        expected = self.spent + (min(self.ahead, 3 * self.spent) if leads else self.ahead)
        behind = max(self.spent / cheapest[self.done], 1 if leads else expected / cheapest[self.done + 1])
        return self.handicap * expected * behind**2


def race(engine: Engine, module: Module, negated: set[int], persist: bool) -> Built:
    """All take the same steps, so each can be judged against the cheapest that has come as far.

    If the leader runs out of room, the others go on only with `persist`.
    """
    orders = Orders(module)
    rules = (orders.clustered, orders.most_shared, orders.weightiest, lambda: orders.weightiest(0), orders.finishing)
    width = len(orders.variables)
    runners = [
        _Runner(_build(engine, module, negated, rule, n * width), handicap)
        for n, (rule, handicap) in enumerate(zip(rules, _HANDICAPS, strict=True))
    ]
    cheapest = {0: _HEAD_START}
    held = engine.manager.num_inner_nodes()
    while True:
        runner = min(runners, key=lambda runner: runner.burden(cheapest))
        try:
            first, second = next(runner.steps)
        except StopIteration as finished:
            return finished.value
        except TooHard:
            runners.remove(runner)
            if not runners or not (persist or runner.done + 1 in cheapest):
                raise
        else:
            before, held = held, engine.manager.num_inner_nodes()
            runner.done, runner.spent = runner.done + 1, runner.spent + max(0, held - before)
            cheapest[runner.done] = min(cheapest.get(runner.done, runner.spent), runner.spent)
            if runner.spent > 4 * _HEAD_START:
                runner.ahead = first.node_count() * second.node_count() // _PAIRS_PER_NODE
            continue
        engine.manager.gc()
        held = engine.manager.num_inner_nodes()


def _build(
    engine: Engine, module: Module, negated: set[int], rule: Callable[[], list[int]], first_level: int
) -> Generator[tuple[Any, Any], None, Built]:
    order, manager = rule(), engine.manager
    manager.add_vars(max(0, first_level + len(order) - manager.num_vars()))
    function = {
        node: engine.apply(manager.not_var if node in negated else manager.var, level)
        for level, node in enumerate(order, first_level)
    }
    last_use = {literal >> 1: node for node, term in module.terms.items() for literal in term.inputs}
    for node, term in module.terms.items():
        # Variables first, which is cheap; and the deepest first, so that each step adds nodes above the last result.
        literals = sorted(term.inputs, key=lambda x: (x >> 1 in module.terms, -(function[x >> 1].node_level() or 0)))
        inputs = [(~function[x >> 1] if x & 1 else function[x >> 1], x >> 1 in module.terms) for x in literals]
        for literal in literals:
            if last_use[literal >> 1] == node:
                function.pop(literal >> 1, None)
        function[node] = yield from combine(engine, term, inputs)
    return Built(function[module.root], order, first_level)


def combine(engine: Engine, term: Term, inputs: list[tuple[Any, bool]]) -> Generator[tuple[Any, Any], None, Any]:
    """Pauses before each input that is a gate, with the two functions that it is about to join."""
    result = engine.manager.false()
    reached = [~result] + [result] * term.k
    for done, (function, is_gate) in enumerate(inputs, 1):
        if is_gate:
            yield result, function
        if term.logic is Logic.AT_LEAST:
            for k in range(min(done, term.k), max(0, term.k - 1 - len(inputs) + done), -1):
                reached[k] = engine.apply(BCDDFunction.ite, function, reached[k - 1], reached[k])
            result = reached[term.k]
        else:
            result = engine.apply(or_ if term.logic is Logic.OR else xor, result, function)
    return result
