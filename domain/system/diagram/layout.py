"""Where each symbol and line of a fault tree goes. Lengths are in pixels at full size."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from itertools import pairwise

from algorithms.system.tree_layout import tidy
from domain.system.editing.positions import Key, Point
from domain.system.model import Tree

BOX_WIDTH, BOX_HEIGHT, HEIGHT = 118, 57, 92  # HEIGHT takes in the symbol under the box
COLUMN, ROW = 132, 114
_MOST_TO_OPEN, _FIRST_SHOWN = 200, 24  # symbols
_MOST_IN_A_ROW = 7  # a tree with more events than this has them stacked


class Role(Enum):
    NODE = auto()  # its point is the middle of the box's top
    TRANSFER = auto()  # a gate that is drawn elsewhere
    PLACE = auto()  # its point is its centre
    TRANSITION = auto()


Rectangle = tuple[float, float, float, float]  # left, top, width, height


@dataclass(frozen=True)
class Symbol:
    key: Key
    role: Role
    x: float
    y: float
    copies: int = 1  # how many gates its node feeds
    folded: bool = False
    reference: str = ""  # in print, where a transfer leads
    has_inputs: bool = False

    @property
    def node(self) -> str:
        return self.key.under if self.role is Role.TRANSITION and self.key.under else self.key.id

    @property
    def extent(self) -> Rectangle:
        """All that is painted, about its point."""
        if self.role is Role.TRANSITION:
            return -24, -32, 48, 52
        if self.role is Role.PLACE:
            return -18, -18, 210, 36
        return -BOX_WIDTH / 2 - 3, -6, BOX_WIDTH + 6, HEIGHT + 12


@dataclass(frozen=True)
class Link:
    source: Key
    target: Key
    points: tuple[Point, ...]
    head: str = ""  # "arrow", or "ring" for an inhibitor arc


@dataclass(frozen=True)
class Drawing:
    symbols: Mapping[Key, Symbol] = field(default_factory=dict)
    links: Sequence[Link] = ()

    @cached_property
    def bounds(self) -> Rectangle:
        boxes = [(s.x + s.extent[0], s.y + s.extent[1], *s.extent[2:]) for s in self.symbols.values()] or [(0, 0, 0, 0)]
        left, top = min(box[0] for box in boxes) - 6, min(box[1] for box in boxes)
        return left, top, max(box[0] + box[2] for box in boxes) - left, max(box[1] + box[3] for box in boxes) - top

    def showing(self, id: str) -> list[Key]:
        """The symbols of a node, the one with its inputs first."""
        found = [s for s in self.symbols.values() if s.key.id == id and s.role is not Role.TRANSITION]
        return [symbol.key for symbol in sorted(found, key=lambda symbol: symbol.role is Role.TRANSFER)]


Outline = dict[Key, list[Key]]  # each drawn symbol's inputs; parents come first


def draw_tree(tree: Tree, moved: Mapping[Key, Point], folded: Collection[str] = ()) -> Drawing:
    """A shared event is drawn under each of its gates. A shared gate is drawn once, as near the top as it comes."""
    roots = [Key(id) for id in tree.heads]
    outline: Outline = {}
    opened, transfers = {root.id for root in roots}, set[Key]()
    for root in roots:
        keys = [root]
        for key in keys:
            shown = () if key in transfers or key.id in folded else dict.fromkeys(tree.inputs(key.id))
            outline[key] = [Key(id, key.id) for id in shown]
            transfers.update(child for child in outline[key] if child.id in opened and tree.nodes[child.id].is_gate)
            opened.update(shown)
            keys += outline[key]
    is_wide = sum(not inputs for inputs in outline.values()) > _MOST_IN_A_ROW
    return arrange(tree, roots, outline, transfers, moved, 12 if is_wide else 1, folded)


def first_folding(tree: Tree) -> set[str]:
    """The gates to collapse in a tree so wide that its top would open with no other symbol in sight."""
    if sum(len(node.inputs) for node in tree.nodes.values()) <= _MOST_TO_OPEN:
        return set()
    gates, opened, shown = list(tree.heads), set[str](), 0
    for id in gates:
        if id not in opened:
            shown += len(tree.inputs(id))
            if opened and shown > _FIRST_SHOWN:
                break
            opened.add(id)
            gates += (source for source in tree.inputs(id) if tree.nodes[source].is_gate)
    return {id for id in tree.nodes if tree.inputs(id) and id not in opened}


def arrange(
    tree: Tree,
    roots: Sequence[Key],
    outline: Outline,
    transfers: Collection[Key],
    moved: Mapping[Key, Point],
    tallest_stack: int,
    folded: Collection[str] = (),
) -> Drawing:
    """The events of a gate can be stacked, which keeps the tree narrow. A moved symbol takes its inputs along."""
    hung, stacked = _stacks(outline, tallest_stack)
    points = side_by_side([tidy(root, hung) for root in roots], COLUMN, ROW)
    shifts = dict.fromkeys(roots, (0.0, 0.0))
    symbols = {}
    for key, inputs in outline.items():
        (x, y), (dx, dy) = points[key], shifts[key]
        at = moved.get(key, (x + dx, y + dy))
        shifts.update(dict.fromkeys(inputs, (at[0] - x, at[1] - y)))
        role = Role.TRANSFER if key in transfers else Role.NODE
        is_folded = role is Role.NODE and key.id in folded and bool(tree.inputs(key.id))
        symbols[key] = Symbol(key, role, *at, len(tree.parents[key.id]), is_folded, has_inputs=bool(inputs))
    links = [
        _link(symbols[child], symbols[key], child in stacked and child not in moved)
        for key, inputs in outline.items()
        for child in inputs
    ]
    return Drawing(symbols, links)


def side_by_side(pieces: Sequence[Mapping[Key, tuple[float, int]]], across: float, down: float) -> dict[Key, Point]:
    points: dict[Key, Point] = {}
    edge = None
    for piece in pieces:
        shift = 0 if edge is None else edge + 1.3 - min(position for position, _ in piece.values())
        points.update({key: ((position + shift) * across, depth * down) for key, (position, depth) in piece.items()})
        edge = shift + max(position for position, _ in piece.values())
    return points


def _stacks(outline: Outline, tallest: int) -> tuple[Outline, set[Key]]:
    """The outline with stacked symbols hung under one another; and those symbols."""
    hung, stacked = dict(outline), set()
    for key, inputs in outline.items():
        leaves = [child for child in inputs if not outline[child]]
        if len(leaves) < 2 or tallest < 2:
            continue
        columns = math.ceil(len(leaves) / min(tallest, max(4, math.ceil(math.sqrt(len(leaves))))))
        rows = math.ceil(len(leaves) / columns)
        stacked.update(leaves)
        lower = set()
        for start in range(0, len(leaves), rows):
            for above, below in pairwise(leaves[start : start + rows]):
                hung[above] = [below]
                lower.add(below)
        hung[key] = [child for child in inputs if child not in lower]
    return hung, stacked


def _link(child: Symbol, gate: Symbol, from_the_side: bool) -> Link:
    foot, bus = (gate.x, gate.y + HEIGHT), gate.y + (HEIGHT + ROW) / 2
    points: tuple[Point, ...]
    if from_the_side:
        rail, middle = child.x - COLUMN / 2, child.y + BOX_HEIGHT / 2
        points = ((child.x - BOX_WIDTH / 2, middle), (rail, middle), (rail, bus), (gate.x, bus), foot)
    elif child.y >= bus:
        points = ((child.x, child.y), (child.x, bus), (gate.x, bus), foot)
    else:
        between, over = (child.x + gate.x) / 2, child.y - 10
        points = ((child.x, child.y), (child.x, over), (between, over), (between, bus), (gate.x, bus), foot)
    return Link(child.key, gate.key, points)
