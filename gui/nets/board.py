"""The drawing of a net, and what the mouse does in it. The editor acts on the signals."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QToolTip, QWidget

from domain.nets.drawing import NetFigure, Point
from domain.nets.model import DrawnNet
from domain.nets.tables import NetRow
from domain.text.translation import tr
from gui.charts.canvas import Canvas, pen
from gui.core.theme import colours
from gui.core.widgets import tip
from gui.nets.painting import RADIUS, Marks, arc_lines, paint_net

NOTHING = NetFigure(DrawnNet(NetRow()), {}, {}, {})
READABLE_ZOOM = 0.7
_ZOOMS = (0.02, 4.0)
_GRID = 10


@dataclass
class _Drag:
    start: QPointF
    node: str | None  # None for a frame
    draws_arc: bool
    at: QPointF | None = None  # None until the mouse has really moved


class Board(QWidget):
    selection_changed = Signal()
    moved = Signal(object)  # points by id
    joined = Signal(str, str)
    played = Signal(str)  # a click on a node during the token game
    activated = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.figure = NOTHING
        self.game_marks: Marks | None = None
        self.nodes: list[str] = []  # selected, the latest last
        self.arcs: list[int] = []
        self.draws_arcs = False
        self.pointer: Point | None = None  # where the mouse is, in the drawing
        self.zoom, self._origin, self._fitted = 1.0, QPointF(), READABLE_ZOOM
        self._drag: _Drag | None = None
        self._panning_from: QPointF | None = None
        self.setAccessibleName(tr("Net"))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)

    def show_figure(self, figure: NetFigure) -> None:
        is_other, arcs = figure.net.name != self.figure.net.name, len(self.figure.net.arcs)
        self.figure, self._drag = figure, None
        if is_other:
            self.fit(READABLE_ZOOM)
        self.select([] if is_other else self.nodes, self.arcs if not is_other and arcs == len(figure.net.arcs) else ())

    def select(self, nodes: Iterable[str], arcs: Iterable[int] = ()) -> None:
        self.nodes, self.arcs = [id for id in nodes if id in self.figure.points], list(arcs)
        self.update()
        self.selection_changed.emit()

    def go_to(self, id: str) -> None:
        self.select([id])
        if self.nodes and not self.rect().adjusted(30, 30, -30, -30).contains(self.point_of(id)):
            self._pan(QPointF(self.rect().center() - self.point_of(id)))

    def step_to(self, dx: int, dy: int) -> None:
        """Select the nearest node that way."""
        points = self.figure.points
        x0, y0 = points[self.nodes[-1]] if self.nodes else (-1e8 * dx, -1e8 * dy)
        ahead = {id: (x - x0) * dx + (y - y0) * dy for id, (x, y) in points.items()}
        aside = {id: abs((x - x0) * dy + (y - y0) * dx) for id, (x, y) in points.items() if ahead[id] > 1}
        if aside:
            self.go_to(min(aside, key=lambda id: ahead[id] + 3 * aside[id]))

    def point_of(self, id: str) -> QPoint:
        return (self._origin + QPointF(*self.figure.points[id]) * self.zoom).toPoint()

    def in_drawing(self, point: QPointF) -> Point:
        at = (point - self._origin) / self.zoom
        return at.x(), at.y()

    def fit(self, least_zoom: float = _ZOOMS[0]) -> None:
        """Show all of it; or, if that would be smaller than `least_zoom`, its top left."""
        left, top, width, height = self.figure.bounds
        self.zoom = max(least_zoom, min(1.15, self.width() / width, self.height() / height))
        spare = QPointF(max(0, self.width() - self.zoom * width), max(0, self.height() - self.zoom * height))
        self._origin, self._fitted = spare / 2 - QPointF(left, top) * self.zoom, least_zoom
        self.update()

    def zoom_by(self, factor: float, around: QPointF | None = None) -> None:
        around = around or QPointF(self.rect().center())
        held, self.zoom = QPointF(*self.in_drawing(around)), min(max(self.zoom * factor, _ZOOMS[0]), _ZOOMS[1])
        self._pan(around - held * self.zoom - self._origin)

    def _pan(self, by: QPointF) -> None:
        self._origin, self._fitted = self._origin + by, 0
        self.update()

    def node_at(self, point: Point) -> str | None:
        points = self.figure.points
        nearest = min(points, key=lambda id: math.dist(point, points[id]), default=None)
        return nearest if nearest is not None and math.dist(point, points[nearest]) <= RADIUS + 2 else None

    def _arc_at(self, point: Point) -> int | None:
        lines = arc_lines(self.figure).items()
        return next(
            (n for n, line in lines if any(_distance(point, *ends) < 5 / self.zoom for ends in pairwise(line))), None
        )

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._fitted:
            self.fit(self._fitted)

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn = event.angleDelta()
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom_by(1.2 ** (turn.y() / 120), event.position())
        else:
            self._pan(QPointF(turn.transposed() if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else turn) / 2)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            id = self.node_at(self.in_drawing(QPointF(event.pos()))) or ""
            QToolTip.showText(event.globalPos(), tip(self.figure.flaws.get(id, id)), self)
            return True
        if event.type() == QEvent.Type.Leave:
            self.pointer = None
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        at, keys = self.in_drawing(event.position()), event.modifiers()
        node = self.node_at(at)
        if event.button() != Qt.MouseButton.LeftButton:
            self._panning_from = event.position()
        elif node and self.game_marks:
            self.played.emit(node)
        elif node and keys & Qt.KeyboardModifier.ControlModifier:
            self.select([id for id in self.nodes if id != node] if node in self.nodes else [*self.nodes, node])
        elif not node and (arc := self._arc_at(at)) is not None:
            self.select([], [arc])
        else:
            if node not in self.nodes:
                self.select([node] if node else [])
            self._drag = _Drag(
                event.position(), node, self.draws_arcs or bool(keys & Qt.KeyboardModifier.ShiftModifier)
            )

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point, drag = event.position(), self._drag
        self.pointer = self.in_drawing(point)
        if self._panning_from is not None:
            self._pan(point - self._panning_from)
            self._panning_from = point
        elif drag and (
            drag.at is not None or (point - drag.start).manhattanLength() >= QApplication.startDragDistance()
        ):
            drag.at = point
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag, carried = self._drag, self._carried()
        self._drag = self._panning_from = None
        if carried:
            self.moved.emit(carried)
        elif drag and drag.at is None and drag.node:
            self.select([drag.node])
        elif drag and drag.at is not None and drag.node is None:
            frame = QRectF(drag.start, drag.at).normalized()
            self.select(id for id in self.figure.points if frame.contains(self.point_of(id)))
        elif (
            drag and drag.at is not None and (target := self.node_at(self.in_drawing(drag.at))) not in (None, drag.node)
        ):
            self.joined.emit(drag.node, target)
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.game_marks:
            self.mousePressEvent(event)
        else:
            self.activated.emit()

    def _carried(self) -> dict[str, Point]:
        drag = self._drag
        if not (drag and drag.node and drag.at is not None) or drag.draws_arc:
            return {}
        by, points = (drag.at - drag.start) / self.zoom, self.figure.points
        dx, dy = (_GRID * round(length / _GRID) for length in (by.x(), by.y()))
        return {id: (points[id][0] + dx, points[id][1] + dy) for id in self.nodes}

    def paintEvent(self, event: QPaintEvent) -> None:
        look, drag = colours(), self._drag
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(look.base))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            canvas = Canvas(painter)
            with canvas.moved(self._origin.x(), self._origin.y()):
                painter.scale(self.zoom, self.zoom)
                area = QRectF(*self.in_drawing(QPointF()), self.width() / self.zoom, self.height() / self.zoom)
                figure = replace(self.figure, points={**self.figure.points, **self._carried()})
                paint_net(
                    canvas, figure, look, area, replace(self.game_marks or Marks(), nodes=self.nodes, arcs=self.arcs)
                )
            painter.setPen(pen(look.accent, 1.5, (4, 3)))
            if drag and drag.at is not None and drag.node is None:
                painter.drawRect(QRectF(drag.start, drag.at))
            elif drag and drag.at is not None and drag.node and drag.draws_arc:
                painter.drawLine(QPointF(self.point_of(drag.node)), drag.at)


def _distance(point: Point, start: Point, end: Point) -> float:
    (x, y), (x0, y0), (x1, y1) = point, start, end
    share = min(1, max(0, ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / (math.dist(start, end) ** 2 or 1)))
    return math.dist(point, (x0 + share * (x1 - x0), y0 + share * (y1 - y0)))
