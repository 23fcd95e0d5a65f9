"""A tree rewritten for solving: constants gone, and equal gates shared.

A literal is twice a node's number, plus one if it is negated. Node 0 is the constant false, and event i is node i + 1.
AND is written as a negated OR of negations, so that each rule is needed once.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from algorithms.system.tree import FaultTree, Logic

FALSE, TRUE = 0, 1


class Term(NamedTuple):
    logic: Logic  # OR, AT_LEAST or XOR
    inputs: tuple[int, ...]  # literals
    k: int = 0


class Formula:
    def __init__(self, events: int) -> None:
        self.events = events
        self.terms: dict[int, Term] = {}  # by node, each after its inputs
        self.top = FALSE
        self._known: dict[tuple[Logic, int, tuple[int, ...]], int] = {}

    def any_of(self, literals: Iterable[int]) -> int:
        distinct = dict.fromkeys(literals)
        distinct.pop(FALSE, None)
        if TRUE in distinct or any(literal ^ 1 in distinct for literal in distinct):
            return TRUE
        return self._add(Term(Logic.OR, tuple(distinct))) if len(distinct) > 1 else next(iter(distinct), FALSE)

    def all_of(self, literals: Iterable[int]) -> int:
        return self.any_of(literal ^ 1 for literal in literals) ^ 1

    def at_least(self, k: int, literals: Sequence[int]) -> int:
        k -= literals.count(TRUE)
        open_ = tuple(literal for literal in literals if literal > TRUE)
        if k <= 0 or k > len(open_):
            return TRUE if k <= 0 else FALSE
        if k == 1:
            return self.any_of(open_)
        return self.all_of(open_) if k == len(open_) else self._add(Term(Logic.AT_LEAST, open_, k))

    def odd(self, literals: Sequence[int]) -> int:
        negated = sum(literal & 1 for literal in literals) & 1
        open_ = tuple(literal for literal, uses in Counter(x & ~1 for x in literals if x > TRUE).items() if uses & 1)
        return (self._add(Term(Logic.XOR, open_)) if len(open_) > 1 else next(iter(open_), FALSE)) ^ negated

    def gate(self, logic: Logic, literals: Sequence[int], k: int) -> int:
        match logic:
            case Logic.OR:
                return self.any_of(literals)
            case Logic.AND:
                return self.all_of(literals)
            case Logic.NOT:
                return self.any_of(literals) ^ 1
            case Logic.XOR:
                return self.odd(literals)
            case Logic.AT_LEAST:
                return self.at_least(k, literals)

    def _add(self, term: Term) -> int:
        key = (term.logic, term.k, tuple(sorted(term.inputs)))
        node = self._known.setdefault(key, self.events + 1 + len(self.terms))
        self.terms.setdefault(node, term)
        return 2 * node

    def parents(self) -> dict[int, list[int]]:
        """For each node under the top, the terms that use it: as literals, negated where they negate it."""
        users: dict[int, list[int]] = defaultdict(list, {self.top >> 1: []})
        for node in reversed(self.terms):
            if node in users:
                for literal in self.terms[node].inputs:
                    users[literal >> 1].append(2 * node + (literal & 1))
        return dict(users)


def formula_of(tree: FaultTree) -> Formula:
    formula = Formula(tree.events)
    literals = [2 * (event + 1) for event in range(tree.events)]
    for gate in tree.gates:
        literals.append(formula.gate(gate.logic, [literals[node] for node in gate.inputs], gate.k))
    formula.top = literals[-1]
    return formula
