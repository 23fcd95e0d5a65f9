"""What the mouse does in a diagram: move, drop on a gate, draw a connection, pan. The editor acts on the signals."""

from collections.abc import Callable
from dataclasses import dataclass, field

from PySide6.QtCore import QLineF, QPoint, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFocusEvent, QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QApplication

from domain.system.editing.positions import Key, Point
from domain.text.translation import tr
from gui.charts.canvas import pen
from gui.core.theme import colours
from gui.fault_tree.canvas.painting import BOX, ID_STRIP, TWIN_MARK, Face
from gui.fault_tree.canvas.scene import SymbolItem
from gui.fault_tree.canvas.view import DiagramView

_HANDLE = 4.5  # its radius on the screen
_REACH = 8


@dataclass
class _Drag:
    item: SymbolItem
    start: QPoint
    leads_out: bool | None = None  # for a connection; None for a move
    origins: dict[Key, QPointF] = field(default_factory=dict)
    at: QPointF | None = None  # None until the mouse has really moved
    target: SymbolItem | None = None
    refusal: str | None = None


class GestureView(DiagramView):
    connected = Signal(object, object)  # the source's key and the target's
    dragged = Signal(object)  # the symbols' places so far, by key; empty when the drag is over
    moved = Signal(object)
    dropped = Signal(object, object)  # keys, onto a key
    refused = Signal(str)
    activated = Signal(object, bool)  # a double click on a key; whether it was on the id
    twin_wanted = Signal()
    played = Signal(object)  # a click on a key during the token game

    def __init__(self, refusal: Callable[[Key, Key], str | None], describe: Callable[[Face], str]) -> None:
        super().__init__(describe)
        self._refusal = refusal
        self.connecting = False  # every drag draws a connection
        self.playing = False
        self._drag: _Drag | None = None
        self._hovered: Key | None = None
        self._panning_from: QPoint | None = None
        self._space_held = False

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point, is_left = event.position().toPoint(), event.button() == Qt.MouseButton.LeftButton
        item, handle = self.diagram.symbol_at(self.mapToScene(point)), self._handle_at(point)
        if event.button() == Qt.MouseButton.MiddleButton or (is_left and self._space_held):
            self._panning_from = point
            self.stop_following()
        elif not is_left:
            if item and not item.isSelected():
                self.diagram.select([item.key])
        elif self.playing and item:
            self.diagram.select([item.key])
            self.played.emit(item.key)
        elif handle or (item and self.connecting):
            self._drag = _Drag(handle[0], point, handle[1]) if handle else _Drag(item, point, True)  # type: ignore[arg-type]
        elif item is None:
            super().mousePressEvent(event)
        elif event.modifiers() & (Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier):
            item.setSelected(not item.isSelected())
        else:
            if not item.isSelected():
                self.diagram.select([item.key])
            origins = {key: self.diagram.symbols[key].pos() for key in self.diagram.selected_keys()}
            self._drag = _Drag(item, point, origins=origins)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point, drag = event.position().toPoint(), self._drag
        if self._panning_from is not None:
            self.pan(point - self._panning_from)
            self._panning_from = point
        elif drag is None:
            super().mouseMoveEvent(event)
            self._hover(point)
        elif drag.at is not None or (point - drag.start).manhattanLength() >= QApplication.startDragDistance():
            self._follow(drag, point)

    def _follow(self, drag: _Drag, point: QPoint) -> None:
        self.stop_following()
        if drag.at is None:
            grabbed = self.mapToScene(drag.start)
            drag.origins = {key: origin - grabbed for key, origin in drag.origins.items()}
        drag.at = self.mapToScene(point)
        if not self.viewport().rect().contains(point):
            self.ensureVisible(QRectF(drag.at, drag.at), 1, 1)
        if drag.leads_out is None:
            self.dragged.emit(self._places(drag))
        handle = None if drag.leads_out is None else self._handle_at(point, anywhere=True)
        target = self.diagram.symbol_at(drag.at, drag.origins) or (handle[0] if handle else None)
        if target and drag.leads_out is None and not self._takes_drop(drag, target):
            target = None
        drag.target = target
        pairs = [self._ends(drag, key, target.key) for key in drag.origins or [drag.item.key]] if target else []
        drag.refusal = next(filter(None, (self._refusal(*pair) for pair in pairs)), None)
        self.viewport().setCursor(Qt.CursorShape.ForbiddenCursor if drag.refusal else Qt.CursorShape.ArrowCursor)
        self.viewport().update()

    @staticmethod
    def _takes_drop(drag: _Drag, target: SymbolItem) -> bool:
        return (
            target.body is BOX and target.face.node.is_gate and all(key.under != target.key.id for key in drag.origins)
        )

    @staticmethod
    def _ends(drag: _Drag, own: Key, other: Key) -> tuple[Key, Key]:
        return (other, own) if drag.leads_out is False else (own, other)

    @staticmethod
    def _places(drag: _Drag) -> dict[Key, Point]:
        points = {key: offset + (drag.at or QPointF()) for key, offset in drag.origins.items()}
        return {key: (point.x(), point.y()) for key, point in points.items()}

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._panning_from, drag = None, self._drag
        if drag is None:
            super().mouseReleaseEvent(event)
            return
        self.drop_drag()
        if drag.at is None:
            self._click(drag.item, event.position().toPoint())
        elif drag.refusal:
            self.refused.emit(drag.refusal)
        elif drag.leads_out is None and drag.target:
            self.dropped.emit(list(drag.origins), drag.target.key)
        elif drag.leads_out is None:
            self.moved.emit(self._places(drag))
        elif drag.target:
            self.connected.emit(*self._ends(drag, drag.item.key, drag.target.key))

    def drop_drag(self) -> None:
        drag, self._drag = self._drag, None
        if drag and drag.at is not None:
            self.dragged.emit({})
            self.viewport().unsetCursor()
            self.viewport().update()

    def _click(self, item: SymbolItem, point: QPoint) -> None:
        self.diagram.select([item.key])
        if item.face.symbol.copies > 1 and item.body is BOX and TWIN_MARK.contains(self.mapToScene(point) - item.pos()):
            self.twin_wanted.emit()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        point = self.mapToScene(event.position().toPoint())
        item = self.diagram.symbol_at(point)
        if self.playing or item is None or event.button() != Qt.MouseButton.LeftButton:
            self.mousePressEvent(event)
        else:
            self.activated.emit(item.key, item.body is BOX and 0 <= BOX.height() - (point - item.pos()).y() <= ID_STRIP)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        chosen = self.diagram.selected_keys()
        if event.key() == Qt.Key.Key_Escape:
            self.drop_drag() if self._drag else self.diagram.select([])
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and chosen:
            self.played.emit(chosen[0]) if self.playing else self.activated.emit(chosen[0], False)
        elif event.key() == Qt.Key.Key_Space:
            self._hold_space(True)
        else:
            super().keyPressEvent(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._hold_space(False)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._hold_space(False)
        super().focusOutEvent(event)

    def _hold_space(self, held: bool) -> None:
        self._space_held = held
        self.viewport().setCursor(Qt.CursorShape.OpenHandCursor if held else Qt.CursorShape.ArrowCursor)

    def _handle_at(self, point: QPoint, anywhere: bool = False) -> tuple[SymbolItem, bool] | None:
        if self.playing or (self.zoom < 0.3 and not anywhere):
            return None
        reach = min(_REACH, 12 * self.zoom)
        area = self.mapToScene(QRect(point, point).adjusted(-_REACH, -_REACH, _REACH, _REACH))
        for item in self.diagram.items(area, Qt.ItemSelectionMode.IntersectsItemBoundingRect):
            for leads_out, at in item.handles().items() if isinstance(item, SymbolItem) else ():
                if QLineF(self.mapFromScene(at), point).length() <= reach:
                    return item, leads_out  # type: ignore[return-value]
        return None

    def _hover(self, point: QPoint) -> None:
        handle = self._handle_at(point)
        item = handle[0] if handle else self.diagram.symbol_at(self.mapToScene(point))
        if not self._space_held:
            crossed = handle or (item and self.connecting and not self.playing)
            self.viewport().setCursor(Qt.CursorShape.CrossCursor if crossed else Qt.CursorShape.ArrowCursor)
        if (key := item.key if item else None) != self._hovered:
            for each in {key, self._hovered} & self.diagram.symbols.keys():
                self.updateScene([self.diagram.symbols[each].sceneBoundingRect().adjusted(-20, -20, 20, 20)])  # type: ignore[index]
            self._hovered = key

    def drawForeground(self, painter: QPainter, _area: QRectF | QRect) -> None:
        look, drag, unit = colours(), self._drag, 1 / self.zoom
        if not self.playing and self.zoom >= 0.3 and self._hovered in self.diagram.symbols:
            painter.setPen(pen(look.accent, 1.5 * unit))
            painter.setBrush(QColor(look.base))
            for at in self.diagram.symbols[self._hovered].handles().values():
                painter.drawEllipse(at, _HANDLE * unit, _HANDLE * unit)
        if drag is None or drag.at is None:
            return
        ink = look.error if drag.refusal else look.good if drag.target else look.accent
        painter.setPen(pen(ink, 2 * unit, () if drag.target and not drag.refusal else (4, 3)))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        if drag.leads_out is not None:
            painter.drawLine(drag.item.handles()[drag.leads_out], drag.at)
        if drag.target:
            painter.drawRect(drag.target.body.translated(drag.target.pos()).adjusted(-4, -4, 4, 4))
            self._draw_verdict(
                painter, f"✕ {drag.refusal}" if drag.refusal else tr("✓ Let go to connect"), ink, drag.at
            )

    def _draw_verdict(self, painter: QPainter, text: str, ink: str, at: QPointF) -> None:
        painter.resetTransform()
        painter.setFont(self.font())
        area = painter.fontMetrics().boundingRect(text).adjusted(-6, -3, 6, 3)
        area.moveTopLeft(self.mapFromScene(at) + QPoint(14, 18))
        area.moveLeft(max(0, min(area.left(), self.viewport().width() - area.width())))
        painter.setPen(QColor(ink))
        painter.setBrush(QColor(colours().base))
        painter.drawRect(area)
        painter.drawText(area, Qt.AlignmentFlag.AlignCenter, text)
