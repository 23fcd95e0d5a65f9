"""Cutting a formula into independent modules, by the visit dates of Dutuit and Rauzy (1996)."""

from dataclasses import dataclass
from itertools import count

from algorithms.system.diagrams.formula import Formula, Term
from algorithms.system.tree import Logic


@dataclass(frozen=True)
class Module:
    """Terms that the rest of the formula reaches through `root` alone. Their other inputs are events or modules."""

    root: int
    terms: dict[int, Term]  # each after its inputs


def modules_of(formula: Formula) -> list[Module]:
    """Each comes after the modules that it uses."""
    top = formula.top >> 1
    if top not in formula.terms:
        return []
    terms, roots = _split(formula.terms, top)
    return [Module(root, _own_terms(terms, root, roots)) for root in post_order(terms, top) if root in roots]


def post_order(terms: dict[int, Term], root: int, stops: set[int] | frozenset[int] = frozenset()) -> list[int]:
    order, seen, stack = [], {root}, [(root, iter(terms[root].inputs))]
    while stack:
        for literal in stack[-1][1]:
            node = literal >> 1
            if node in terms and node not in seen and node not in stops:
                seen.add(node)
                stack.append((node, iter(terms[node].inputs)))
                break
        else:
            order.append(stack.pop()[0])
    return order


def _own_terms(terms: dict[int, Term], root: int, roots: set[int]) -> dict[int, Term]:
    return {node: terms[node] for node in post_order(terms, root, roots)}


def _visit_dates(terms: dict[int, Term], top: int) -> tuple[dict[int, int], dict[int, int], dict[int, int]]:
    """When a depth-first walk first meets each node, leaves it, and last meets it."""
    clock = count(1)
    first, left, last = {top: 0}, {}, {}
    stack = [(top, iter(terms[top].inputs))]
    while stack:
        for literal in stack[-1][1]:
            node = literal >> 1
            last[node] = next(clock)
            if node not in first:
                first[node] = last[node]
                if node in terms:
                    stack.append((node, iter(terms[node].inputs)))
                    break
        else:
            node = stack.pop()[0]
            left[node] = last[node] = next(clock)
    return first, left, last


def _split(old: dict[int, Term], top: int) -> tuple[dict[int, Term], set[int]]:
    """The terms, with the independent inputs of each OR gathered into new ones, and the modules' roots."""
    first, left, last = _visit_dates(old, top)
    span = {node: (first[node], last[node]) for node in first}
    terms: dict[int, Term] = {}
    roots: set[int] = set()
    fresh = count(max(old) + 1)

    def gathered(literals: list[int]) -> int:
        if len(literals) == 1:
            return literals[0]
        node = next(fresh)
        terms[node] = Term(Logic.OR, tuple(literals))
        roots.add(node)
        return 2 * node

    for node in left:
        term = terms[node] = old[node]
        groups = _overlapping(term.inputs, span)
        private = [literals for start, end, literals in groups if first[node] < start and end < left[node]]
        span[node] = (min(first[node], groups[0][0]), max(last[node], groups[-1][1]))
        if len(private) == len(groups):
            roots.add(node)
        if term.logic is Logic.OR and private and len(groups) > 1:
            own = [gathered(literals) for literals in private]
            taken = {literal for literals in private for literal in literals}
            shared = [literal for literal in term.inputs if literal not in taken]
            terms[node] = Term(Logic.OR, (*shared, gathered(own)) if shared else tuple(own))
    return terms, roots


def _overlapping(literals: tuple[int, ...], span: dict[int, tuple[int, int]]) -> list[tuple[int, int, list[int]]]:
    """The literals in groups whose visit dates overlap, each with its first and last date."""
    groups: list[tuple[int, int, list[int]]] = []
    for literal in sorted(literals, key=lambda literal: span[literal >> 1]):
        start, end = span[literal >> 1]
        if groups and start <= groups[-1][1]:
            groups[-1][2].append(literal)
            groups[-1] = (groups[-1][0], max(end, groups[-1][1]), groups[-1][2])
        else:
            groups.append((start, end, [literal]))
    return groups
