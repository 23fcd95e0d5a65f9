"""A tree cut into parts that each fit a page, joined by transfer symbols."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, replace

from domain.system.diagram.layout import COLUMN, ROW, Drawing, Outline, Role, arrange, draw_tree
from domain.system.editing.positions import Key, Point
from domain.system.model import Tree
from domain.text.translation import phrase, tr


@dataclass(frozen=True)
class Part:
    title: str
    drawing: Drawing


def split_tree(tree: Tree, moved: Mapping[Key, Point], width: float, first_height: float, height: float) -> list[Part]:
    """Symbols that were moved by hand keep their places only if the whole tree fits one page."""
    for whole in (draw_tree(tree, moved), draw_tree(tree, {})):
        if whole.bounds[2] <= width and whole.bounds[3] <= height:
            return [Part("", whole)]
    cutter = _Cutter(tree, width)
    for head in tree.heads:
        cutter.wait_for(head)
        while cutter.waiting:
            cutter.cut(first_height if not cutter.parts and first_height > 5 * ROW else height)
    return [Part(part.title, _with_references(part.drawing, cutter.part_of)) for part in cutter.parts]


class _Cutter:
    def __init__(self, tree: Tree, width: float) -> None:
        self.tree, self.width = tree, width
        self.parts: list[Part] = []
        self.part_of: dict[str, int] = {}  # where each gate is drawn
        self.waiting: deque[tuple[str, int]] = deque()  # a gate, and how many of its inputs are drawn already
        self._promised: set[str] = set()

    def wait_for(self, id: str) -> None:
        if id not in self.part_of and id not in self._promised:
            self._promised.add(id)
            self.waiting.append((id, 0))

    def cut(self, height: float) -> None:
        id, start = self.waiting.popleft()
        root, number, inputs = Key(id), len(self.parts) + 1, self._inputs(id)
        self.part_of.setdefault(id, number)
        taken = inputs[start : start + int(self.width / COLUMN) * int(height / ROW + 1)]
        while (drawing := self._fitted(root, _opened({}, root, taken), height)) is None:
            taken.pop()
        outline, keys = _opened({}, root, taken), list(taken)
        for key in keys:
            below = self._inputs(key.id)
            if self.tree.nodes[key.id].is_gate and key.id not in self.part_of and key.id not in self._promised:
                if trial := self._fitted(root, _opened(outline, key, below), height):
                    drawing, outline, self.part_of[key.id] = trial, _opened(outline, key, below), number
                    keys += below
                else:
                    self.wait_for(key.id)
        end, title = start + len(taken), phrase("Part {number}: {gate}")
        if end < len(inputs):
            title = phrase("Part {number}: {gate}, inputs {first} to {last} of {count}; continued in part {next}")
            self.waiting.appendleft((id, end))
        elif start:
            title = phrase("Part {number}: {gate}, inputs {first} to {last} of {count}")
        gate = self.tree.nodes[id].title
        title = tr(title, number=number, gate=gate, first=start + 1, last=end, count=len(inputs), next=number + 1)
        self.parts.append(Part(title, drawing))

    def _inputs(self, id: str) -> list[Key]:
        return [Key(source, id) for source in dict.fromkeys(self.tree.inputs(id))]

    def _fitted(self, root: Key, outline: Outline, height: float) -> Drawing | None:
        if len(outline) > 2 + (self.width / COLUMN + 1) * (height / ROW + 1):
            return None
        transfers = {key for key, inputs in outline.items() if self.tree.inputs(key.id) and not inputs and key != root}
        for tallest in range(1, max(2, int((height + 10) / ROW))):
            drawing = arrange(self.tree, [root], outline, transfers, {}, tallest)
            if len(outline) <= 2 or (drawing.bounds[2] <= self.width and drawing.bounds[3] <= height):
                return drawing
        return None


def _opened(outline: Outline, key: Key, inputs: list[Key]) -> Outline:
    return {**outline, key: list(inputs), **{child: [] for child in inputs}}


def _with_references(drawing: Drawing, part_of: Mapping[str, int]) -> Drawing:
    symbols = {
        key: replace(symbol, reference=tr("part {number}", number=part_of[key.id]))
        if symbol.role is Role.TRANSFER
        else symbol
        for key, symbol in drawing.symbols.items()
    }
    return Drawing(symbols, drawing.links)
