"""The tree as a Petri net: each node is a place; an OR gate has a transition for each input, and any other gate one."""

import math
from collections.abc import Collection, Mapping

from algorithms.system.tree_layout import tidy
from domain.system.diagram.layout import Drawing, Link, Outline, Role, Symbol, side_by_side
from domain.system.editing.positions import Key, Point
from domain.system.model import Tree

PLACE_RADIUS = 13
_LINE = 35
_TO_PLACE, _TO_TRANSITION = 56, 222
LABEL_END = 190  # an arc out of a place runs level between the two lines of its label


def transitions_into(tree: Tree, id: str) -> dict[Key, tuple[str, ...]]:
    """Each with its input places."""
    node = tree.nodes[id]
    if node.kind == "or":
        return {Key(source, id): (source,) for source in tree.inputs(id)}
    return {Key("", id): tree.inputs(id)} if node.is_gate else {}


def draw_net(tree: Tree, moved: Mapping[Key, Point], folded: Collection[str] = ()) -> Drawing:
    """Tokens flow from left to right. A shared place is drawn once, with an arc to each transition."""
    roots = [Key(id) for id in tree.heads]
    outline: Outline = {}
    arcs, drawn = [], set(roots)
    for root in roots:
        places = [root]
        for place in places:
            transitions = {} if place.id in folded else transitions_into(tree, place.id)
            outline[place] = list(transitions)
            for transition, inputs in transitions.items():
                sources = [Key(id) for id in dict.fromkeys(inputs)]
                outline[transition] = [source for source in sources if source not in drawn]
                arcs += [(transition, place), *((source, transition) for source in sources)]
                drawn.update(sources)
                places += outline[transition]
    points, shifts = side_by_side([tidy(root, outline) for root in roots], _LINE, 1), dict.fromkeys(roots, (0.0, 0.0))
    symbols = {}
    for key, before in outline.items():
        (y, depth), (dx, dy) = points[key], shifts[key]
        x = -(depth // 2) * (_TO_PLACE + _TO_TRANSITION) - depth % 2 * _TO_PLACE
        at = moved.get(key, (x + dx, y + dy))
        shifts.update(dict.fromkeys(before, (at[0] - x, at[1] - y)))
        if key.under:
            symbols[key] = Symbol(key, Role.TRANSITION, *at)
        else:
            is_folded = key.id in folded and bool(tree.inputs(key.id))
            symbols[key] = Symbol(key, Role.PLACE, *at, len(tree.parents[key.id]), is_folded)
    return Drawing(symbols, [_arc(tree, symbols[source], symbols[target]) for source, target in arcs])


def _arc(tree: Tree, source: Symbol, target: Symbol) -> Link:
    start, end = (source.x, source.y), (target.x, target.y)
    if source.role is Role.TRANSITION:
        return Link(source.key, target.key, (_short_of(end, start, 4), _short_of(start, end, PLACE_RADIUS)), "arrow")
    bend = (source.x + LABEL_END, source.y)
    points: tuple[Point, ...]
    if target.x > bend[0] + 12:
        points = ((source.x + PLACE_RADIUS, source.y), bend, _short_of(bend, end, 6))
    else:
        points = (_short_of(end, start, PLACE_RADIUS), _short_of(start, end, 6))
    return Link(source.key, target.key, points, "ring" if tree.nodes[target.node].kind == "not" else "arrow")


def _short_of(start: Point, end: Point, gap: float) -> Point:
    share = gap / (math.dist(start, end) or 1)
    return end[0] + share * (start[0] - end[0]), end[1] + share * (start[1] - end[1])
