"""Looking at a diagram: zoom, pan, fit, the keyboard's way round it, and typing on a symbol."""

import math
from collections.abc import Callable, Iterable, Sequence

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, QSize, QStringListModel, Qt
from PySide6.QtGui import QFocusEvent, QHelpEvent, QKeyEvent, QNativeGestureEvent, QPainter, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QCompleter, QGraphicsView, QLineEdit, QToolTip, QWidget

from domain.system.editing.positions import Key
from domain.text.translation import tr
from gui.core.widgets import named, tip
from gui.fault_tree.canvas.painting import Face
from gui.fault_tree.canvas.scene import DiagramScene

_ZOOMS = (0.002, 4.0)
_DIRECTIONS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}


class InlineEdit(QLineEdit):
    """Enter, or a click elsewhere, keeps the text; Escape drops it."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.on_done: Callable[[str], object] | None = None
        self._offers = QStringListModel(self)
        completer = QCompleter(self._offers, self)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        self.setCompleter(completer)
        completer.activated.connect(lambda: self.finish(True))
        self.hide()

    def offer(self, texts: Sequence[str]) -> None:
        self._offers.setStringList(texts)
        self.setPlaceholderText(tr("An asset's name, or any text") if texts else "")

    def finish(self, keep: bool) -> None:
        on_done, self.on_done = self.on_done, None
        if on_done:
            if self.hasFocus() and (parent := self.parentWidget()):
                parent.setFocus()
            self.hide()
            if keep:
                on_done(self.text())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Escape):
            self.finish(event.key() != Qt.Key.Key_Escape)
        else:
            super().keyPressEvent(event)
        event.accept()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self.finish(True)


class DiagramView(QGraphicsView):
    def __init__(self, describe: Callable[[Face], str]) -> None:
        super().__init__()
        self._describe = describe
        self.diagram = DiagramScene(self)
        self.setScene(self.diagram)
        self.inline = named(InlineEdit(self), tr("Text of the symbol"))
        self.follows_size = True  # until the user zooms or pans, the diagram stays fitted
        self._least_zoom = _ZOOMS[0]
        self.setAccessibleName(tr("Diagram"))
        self.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.setDragMode(QGraphicsView.DragMode.RubberBandDrag)
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.SmartViewportUpdate)
        self.setMouseTracking(True)
        for bar in (self.horizontalScrollBar(), self.verticalScrollBar()):
            bar.actionTriggered.connect(self.stop_following)

    @property
    def zoom(self) -> float:
        return self.transform().m11()

    def stop_following(self) -> None:
        self.follows_size = False

    def zoom_by(self, factor: float, around: QPoint | None = None) -> None:
        self.stop_following()
        around = around or self.viewport().rect().center()
        held = self.mapToScene(around)
        self._set_zoom(self.zoom * factor)
        self.pan(around - self.mapFromScene(held))

    def _set_zoom(self, zoom: float) -> None:
        self.inline.finish(True)
        zoom = min(max(zoom, _ZOOMS[0]), _ZOOMS[1])
        self.setTransform(self.transform().fromScale(zoom, zoom))
        self.setRenderHint(QPainter.RenderHint.Antialiasing, zoom > 0.3)

    def pan(self, by: QPoint) -> None:
        self.horizontalScrollBar().setValue(self.horizontalScrollBar().value() - by.x())
        self.verticalScrollBar().setValue(self.verticalScrollBar().value() - by.y())

    def fit(self, least_zoom: float = _ZOOMS[0]) -> None:
        """Show all of it; or, if that would be smaller than `least_zoom`, the part round its first symbol."""
        self.follows_size, self._least_zoom = True, least_zoom
        area = QRectF(*self.diagram.drawing.bounds).adjusted(-1, -1, 1, 1)  # never of no size
        room = self.viewport().size() - QSize(16, 16)
        self._set_zoom(max(least_zoom, min(1.0, room.width() / area.width(), room.height() / area.height())))
        first = next(iter(self.diagram.symbols.values()), None)
        head = first.pos() if first else area.center()
        spare_x, spare_y = (
            max(0, (a - b / self.zoom) / 2) for a, b in ((area.width(), room.width()), (area.height(), room.height()))
        )
        x, y = area.center().x(), area.center().y()
        self.centerOn(min(max(head.x(), x - spare_x), x + spare_x), min(max(head.y(), y - spare_y), y + spare_y))

    def refit(self) -> None:
        if self.follows_size:
            self.fit(self._least_zoom)

    def bring_into_view(self, keys: Iterable[Key]) -> None:
        """Scroll to these symbols, and zoom out if they do not all fit."""
        area = QRectF()
        for key in keys:
            area |= self.diagram.symbols[key].sceneBoundingRect() if key in self.diagram.symbols else QRectF()
        room = self.viewport().rect()
        if not area.isEmpty() and not self.mapToScene(room).boundingRect().contains(area):
            self.stop_following()
            self._set_zoom(min(self.zoom, 0.9 * room.width() / area.width(), 0.9 * room.height() / area.height()))
            self.ensureVisible(area, 20, 20)

    def go_to(self, key: Key) -> None:
        self.diagram.select([key])
        self.bring_into_view([key])

    def point_of(self, key: Key) -> QPoint:
        """The middle of a symbol, in the viewport."""
        item = self.diagram.symbols[key]
        return self.mapFromScene(item.pos() + item.body.center())

    def type_on(self, key: Key, text: str, on_done: Callable[[str], object], offers: Sequence[str]) -> None:
        self.bring_into_view([key])
        width, height, at = 260, self.inline.sizeHint().height(), self.point_of(key)
        left = min(max(0, at.x() - width // 2), max(0, self.viewport().width() - width))
        self.inline.setGeometry(left, at.y() - height // 2, width, height)
        self.inline.offer(offers)
        self.inline.setText(text)
        self.inline.selectAll()
        self.inline.on_done = on_done
        self.inline.show()
        self.inline.setFocus()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.refit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.stop_following()
        self.inline.finish(True)
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom_by(1.2 ** (event.angleDelta().y() / 120), event.position().toPoint())
        else:
            super().wheelEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            item = self.diagram.symbol_at(self.mapToScene(event.pos()))
            QToolTip.showText(event.globalPos(), tip(self._describe(item.face)) if item else "", self)
            return True
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            self.zoom_by(1 + event.value(), event.position().toPoint())
            return True
        return super().viewportEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if (direction := _DIRECTIONS.get(Qt.Key(event.key()))) and self.diagram.symbols:
            chosen = self.diagram.selected_keys()
            key = self._neighbour(chosen[0], QPointF(*direction)) if chosen else next(iter(self.diagram.symbols))
            self.go_to(key)
            if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
                self.diagram.select([*chosen, key])
        else:
            super().keyPressEvent(event)

    def _neighbour(self, key: Key, direction: QPointF) -> Key:
        """The nearest symbol that way, with a preference for those that a line leads to."""
        start, links = self.diagram.symbols[key].pos(), self.diagram.drawing.links
        joined = {end for link in links if key in (link.source, link.target) for end in (link.source, link.target)}
        with_the_flow = bool(direction.x()) == any(link.head for link in links[:1])

        def distance(other: Key) -> tuple[bool, float]:
            step = self.diagram.symbols[other].pos() - start
            ahead = QPointF.dotProduct(step, direction)
            aside = abs(step.x() * direction.y() + step.y() * direction.x())
            return (not (with_the_flow and other in joined), ahead + 3 * aside) if ahead > 1 else (True, math.inf)

        nearest = min(self.diagram.symbols, key=distance)
        return nearest if distance(nearest)[1] < math.inf else key
