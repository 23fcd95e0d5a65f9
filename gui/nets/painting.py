"""Painting a net, alike in the window and in print. No state is shown by colour alone."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor

from domain.nets.drawing import COLUMN, NetFigure, Point
from domain.nets.model import title
from domain.nets.tables import IMMEDIATE, PlaceRow, TransitionRow
from domain.system.diagram.layout import Link
from domain.system.editing.positions import Key
from domain.text.translation import tr
from gui.charts.canvas import CENTRE, Canvas, pen
from gui.charts.lettering import LEADING, elide, text_width, wrap
from gui.core.theme import Colours
from gui.fault_tree.canvas.shapes import link_path

RADIUS, TEXT = 16, 10
_LABEL_WIDTH = COLUMN - 6
_DOTS = {1: [(0, 0)], 2: [(-5, 0), (5, 0)], 3: [(-5, 4), (5, 4), (0, -5)], 4: [(-5, -5), (5, -5), (-5, 5), (5, 5)]}
_ARCH = 42


@dataclass(frozen=True)
class Marks:
    """What the window adds to the drawing."""

    nodes: Collection[str] = ()  # selected
    arcs: Collection[int] = ()
    enabled: Collection[str] = ()
    tokens: Mapping[str, int] | None = None  # in the token game


def arc_lines(figure: NetFigure) -> dict[int, tuple[Point, ...]]:
    """By the arc's number. Arcs between one pair bow apart, and a long level one arches over what lies between."""
    lines, arcs = {}, figure.net.arcs
    pairs: dict[frozenset[str | None], list[int]] = {}
    for number, arc in enumerate(arcs):
        if arc.source in figure.points and arc.target in figure.points and arc.source != arc.target:
            pairs.setdefault(frozenset((arc.source, arc.target)), []).append(number)
    for numbers in pairs.values():
        for turn, number in enumerate(numbers):
            start, end = figure.points[arcs[number].source or ""], figure.points[arcs[number].target or ""]
            (x0, y0), (x1, y1) = sorted([start, end])
            length, bow = math.dist(start, end) or 1, 18 * (turn - (len(numbers) - 1) / 2)
            if min(abs(y1 - y0), abs(x1 - x0)) < RADIUS and length > 1.7 * COLUMN:
                bow += _ARCH
            dx, dy = bow * (y1 - y0) / length, bow * (x0 - x1) / length
            ramp = min(0.5, 45 / length)
            shares = sorted({ramp, 1 - ramp}) if bow else []
            bends = [(start[0] + s * (end[0] - start[0]) + dx, start[1] + s * (end[1] - start[1]) + dy) for s in shares]
            gaps = [RADIUS if figure.net.is_place(id) else 9 for id in (arcs[number].source, arcs[number].target)]
            lines[number] = (
                _toward(start, [*bends, end][0], gaps[0]),
                *bends,
                _toward(end, [start, *bends][-1], gaps[1]),
            )
    return lines


def _toward(start: Point, end: Point, length: float) -> Point:
    share = length / (math.dist(start, end) or 1)
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def paint_net(canvas: Canvas, figure: NetFigure, look: Colours, area: QRectF, marks: Marks | None = None) -> None:
    """All that shows in `area`."""
    marks, net = marks or Marks(), figure.net
    for number, points in arc_lines(figure).items():
        arc = net.arcs[number]
        path = link_path(Link(Key(""), Key(""), points, "ring" if arc.inhibits else "arrow"))
        if path.controlPointRect().adjusted(-1, -1, 1, 1).intersects(area):
            is_lit = number in marks.arcs or arc.source in marks.nodes or arc.target in marks.nodes
            canvas.painter.strokePath(
                path, pen(look.accent, 3 if number in marks.arcs else 1.6) if is_lit else pen(look.muted, 0.8)
            )
            if (arc.weight or 1) > 1:
                (x0, y0), (x1, y1) = points[(len(points) - 1) // 2], points[len(points) // 2]
                with canvas.moved((x0 + x1) / 2, (y0 + y1) / 2):
                    _words(canvas, -6, str(arc.weight), look.text, look, True)
    near = area.adjusted(-COLUMN / 2, -60, COLUMN / 2, RADIUS)
    for id, node in net.nodes.items():
        if near.contains(*figure.points[id]):
            with canvas.moved(*figure.points[id]):
                ink = look.accent if id in marks.nodes else look.error if id in figure.flaws else look.text
                canvas.painter.setPen(pen(ink, 2.6 if id in marks.nodes else 1.2))
                if isinstance(node, PlaceRow):
                    _place(canvas, node.tokens or 0 if marks.tokens is None else marks.tokens.get(id, 0), look)
                else:
                    _transition(canvas, node, ink, id in marks.enabled, look)
                _label(canvas, figure, id, look)


def _place(canvas: Canvas, tokens: int, look: Colours) -> None:
    painter = canvas.painter
    painter.setBrush(QColor(look.base))
    painter.drawEllipse(QPointF(), RADIUS, RADIUS)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(look.text))
    for dot in _DOTS.get(tokens, ()):
        painter.drawEllipse(QPointF(*dot), 3.4, 3.4)
    if tokens > len(_DOTS):
        canvas.text(0, -7, str(tokens), 12 if tokens < 1000 else TEXT, True, CENTRE, look.text)


def _transition(canvas: Canvas, row: TransitionRow, ink: str, is_enabled: bool, look: Colours) -> None:
    if is_enabled:
        canvas.box(QRectF(-12, -19, 24, 38), look.good, None, 2.5)
    if row.delay == IMMEDIATE:
        canvas.box(QRectF(-2.5, -14, 5, 28), ink, ink)
    else:
        canvas.box(QRectF(-7, -14, 14, 28), ink, look.base, 1.2 if ink == look.text else 2.6)


def _label(canvas: Canvas, figure: NetFigure, id: str, look: Colours) -> None:
    node = figure.net.nodes[id]
    first, *rest = wrap(title(node)[:200], _LABEL_WIDTH, TEXT) or [""]
    lines = [(first, look.text), (elide(" ".join(rest), _LABEL_WIDTH, TEXT), look.text)]
    if id in figure.flaws:
        lines.append((tr("⚠ To be corrected"), look.error))
    elif isinstance(node, PlaceRow) and node.capacity:
        lines.append((tr("at most {count}", count=node.capacity), look.muted))
    lines.append((figure.captions.get(id, ""), look.muted))
    for number, (text, ink) in enumerate(line for line in lines if line[0]):
        _words(canvas, RADIUS + 4 + number * TEXT * LEADING, text, ink, look)


def _words(canvas: Canvas, top: float, text: str, ink: str, look: Colours, bold: bool = False) -> None:
    """On a patch of the background, so that no arc runs through them."""
    width = text_width(text, TEXT, bold) + 2
    canvas.box(QRectF(-width / 2, top, width, TEXT * LEADING), None, look.base)
    canvas.text(0, top, text, TEXT, bold, CENTRE, ink)
