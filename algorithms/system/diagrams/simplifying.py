"""Rewriting a formula so that fewer of its nodes are shared. That makes more modules, and smaller diagrams."""

from collections import defaultdict
from collections.abc import Callable

from algorithms.system.diagrams.formula import Formula
from algorithms.system.tree import Logic

_ROUNDS = 3
_Users = dict[int, list[int]]
_Now = Callable[[int], int]  # the new formula's literal for one of the old


def simplified(formula: Formula) -> Formula:
    formula = _merged(formula)
    for _ in range(_ROUNDS):
        if (joined := _twins_joined(formula)) is formula:
            break
        formula = _merged(joined)
    return formula


def _is_or(formula: Formula, node: int) -> bool:
    return node in formula.terms and formula.terms[node].logic is Logic.OR


def _rebuilt(old: Formula, users: _Users, inputs_of: Callable[[int, Formula, _Now], list[int] | None]) -> Formula:
    """`inputs_of` gives a term's literals in the new formula, or None to leave the term out."""
    new, literals = Formula(old.events), {node: 2 * node for node in range(old.events + 1)}

    def now(literal: int) -> int:
        return literals[literal >> 1] ^ literal & 1

    for node, term in old.terms.items():
        if node in users and (inputs := inputs_of(node, new, now)) is not None:
            literals[node] = new.gate(term.logic, inputs, term.k)
    new.top = now(old.top)
    return new


def _merged(old: Formula) -> Formula:
    """a + (b + c) is a + b + c, if nothing else uses the inner gate."""
    users = old.parents()
    once = {node: own[0] for node, own in users.items() if len(own) == 1}
    folded = {node for node, user in once.items() if not user & 1 and _is_or(old, node) and _is_or(old, user >> 1)}

    def inputs_of(node: int, _new: Formula, now: _Now) -> list[int] | None:
        if node in folded:
            return None
        literals, pending = [], list(reversed(old.terms[node].inputs))
        while pending:
            if (literal := pending.pop()) >> 1 in folded:
                pending += reversed(old.terms[literal >> 1].inputs)
            else:
                literals.append(now(literal))
        return literals

    return _rebuilt(old, users, inputs_of) if folded else old


def _twins_joined(old: Formula) -> Formula:
    """Inputs that always go together, into the same OR gates, become one gate."""
    users, groups = old.parents(), defaultdict(list)
    for node, own in users.items():
        if len(own) > 1 and all(_is_or(old, user >> 1) and (user ^ own[0]) & 1 == 0 for user in own):
            groups[tuple(user >> 1 for user in own)].append(2 * node + (own[0] & 1))
    twins = {literal: group for group in groups.values() if len(group) > 1 for literal in group}

    def inputs_of(node: int, new: Formula, now: _Now) -> list[int]:
        inputs = (x for x in old.terms[node].inputs if x not in twins or x == twins[x][0])
        return [new.any_of(map(now, twins[x])) if x in twins else now(x) for x in inputs]

    return _rebuilt(old, users, inputs_of) if twins else old
