"""Where the places and transitions of a net go, and what is written on them. Lengths are in pixels at full size."""

from collections.abc import Mapping
from dataclasses import dataclass

from algorithms.nets.layout import layered
from domain.nets.compiling import Compiled
from domain.nets.delays import caption
from domain.nets.model import DrawnNet
from domain.reports.blocks import Figure

Point = tuple[float, float]
COLUMN, ROW = 110, 100


def laid_out(net: DrawnNet) -> dict[str, Point]:
    """From the marked places rightwards, along the arcs."""
    number = {id: place for place, id in enumerate(net.nodes)}
    ends = [(arc.source or "", arc.target or "") for arc in net.arcs]
    arcs = [(number[source], number[target]) for source, target in ends if source in number and target in number]
    cells = layered(len(number), arcs, [number[place.id or ""] for place in net.places if place.tokens])
    return {id: (float(column * COLUMN), row * ROW) for id, (column, row) in zip(number, cells, strict=True)}


def positions(net: DrawnNet) -> dict[str, Point]:
    """Those that have none yet go below the rest."""
    placed = {id: (node.x, node.y) for id, node in net.nodes.items() if node.x is not None and node.y is not None}
    if len(placed) == len(net.nodes):
        return placed
    loose = {id: point for id, point in laid_out(net).items() if id not in placed}
    shift = max((y + ROW for _, y in placed.values()), default=0) - min(y for _, y in loose.values())
    return placed | {id: (x, y + shift) for id, (x, y) in loose.items()}


@dataclass(frozen=True)
class NetFigure(Figure):
    net: DrawnNet
    points: Mapping[str, Point]
    captions: Mapping[str, str]
    flaws: Mapping[str, str]

    @staticmethod
    def of(compiled: Compiled) -> "NetFigure":
        net, flaws = compiled.drawn, {flaw.id: flaw.problem.message for flaw in compiled.flaws if flaw.id}
        timed = zip(net.transitions, compiled.timings, strict=True)
        captions = {row.id: caption(row, each.delay) for row, each in timed if row.id and row.id not in flaws}
        return NetFigure(net, positions(net), captions, flaws)

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """Left, top, width and height, with room for the labels."""
        xs, ys = zip(*self.points.values() or [(0, 0)], strict=True)
        return min(xs) - 60, min(ys) - 50, max(xs) - min(xs) + 120, max(ys) - min(ys) + 110
