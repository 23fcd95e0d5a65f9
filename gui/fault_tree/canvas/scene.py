"""The symbols and lines of one drawing, as graphics items. An edit touches only the items that it changes."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any

from PySide6.QtCore import QObject, QPointF, QRectF, QSignalBlocker
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPainterPathStroker, QPen
from PySide6.QtWidgets import QGraphicsItem, QGraphicsPathItem, QGraphicsRectItem, QGraphicsScene

from domain.system.diagram.annotations import Annotation
from domain.system.diagram.layout import HEIGHT, Drawing, Link, Role
from domain.system.diagram.tree_as_net import PLACE_RADIUS
from domain.system.editing.positions import Key
from domain.system.model import Tree
from gui.charts.canvas import Canvas, pen
from gui.core.theme import Colours, colours
from gui.fault_tree.canvas.painting import BOX, Face, paint_face
from gui.fault_tree.canvas.shapes import SIZE, link_path

_LEAST_READABLE = 0.3  # below this zoom, a symbol is a plain block
_MARGIN = 3000  # to pan into
_ARC_REACH = 4
_NO_NOTE = Annotation()
_BODIES = {
    Role.NODE: BOX,
    Role.TRANSFER: BOX,
    Role.PLACE: QRectF(-PLACE_RADIUS, -PLACE_RADIUS, 2 * PLACE_RADIUS, 2 * PLACE_RADIUS),
    Role.TRANSITION: QRectF(-8, -15, 16, 30),
}


class SymbolItem(QGraphicsRectItem):
    """Its rectangle is all that it paints. Qt scans these at every frame, so they are not left to Python."""

    def __init__(self, face: Face, look: Colours) -> None:
        super().__init__(*face.symbol.extent)
        self.face, self.look = face, look
        self.setFlag(QGraphicsItem.GraphicsItemFlag.ItemIsSelectable)
        self.setPos(face.symbol.x, face.symbol.y)

    @property
    def key(self) -> Key:
        return self.face.symbol.key

    @property
    def body(self) -> QRectF:
        return _BODIES[self.face.symbol.role]

    def show_face(self, face: Face, look: Colours) -> None:
        if face != self.face or look is not self.look:
            self.face, self.look = face, look
            self.setRect(*face.symbol.extent)
            self.setPos(face.symbol.x, face.symbol.y)
            self.update()

    def handles(self) -> dict[bool, QPointF]:
        """Where a connection can be dragged from, in the scene; by whether it leads out of this symbol."""
        if self.face.symbol.role in (Role.PLACE, Role.TRANSITION):
            return {True: self.pos() + QPointF(self.body.right() + 4, 0)}
        takes_inputs = self.face.node.is_gate and self.face.symbol.role is Role.NODE
        return {True: self.pos()} | ({False: self.pos() + QPointF(0, HEIGHT)} if takes_inputs else {})

    def shape(self) -> QPainterPath:
        path = QPainterPath()
        path.addRect(self.body)
        if self.body is BOX:
            path.addRect(-SIZE / 2, BOX.height(), SIZE, HEIGHT - BOX.height())
        return path

    def paint(self, painter: QPainter, _option: Any, _widget: Any = None) -> None:
        face, look, selected = self.face, self.look, self.isSelected()
        if painter.worldTransform().m11() >= _LEAST_READABLE:
            paint_face(Canvas(painter), face, look, selected)
        else:
            marked = look.accent if selected else look.warning if face.lit else look.error if face.note.faults else ""
            painter.fillRect(self.body, QColor(marked or (look.muted if face.node.is_gate else look.line)))


class ArcItem(QGraphicsRectItem):
    """A line of the net, which can be picked and deleted."""

    def __init__(self, link: Link) -> None:
        self.link, self._path = link, link_path(link)
        super().__init__(self._path.controlPointRect().adjusted(-_ARC_REACH, -_ARC_REACH, _ARC_REACH, _ARC_REACH))
        self.setFlag(QGraphicsItem.GraphicsItemFlag.ItemIsSelectable)

    def shape(self) -> QPainterPath:
        stroker = QPainterPathStroker()
        stroker.setWidth(2 * _ARC_REACH)
        return stroker.createStroke(self._path)

    def paint(self, painter: QPainter, _option: Any, _widget: Any = None) -> None:
        painter.strokePath(self._path, pen(colours().accent, 3) if self.isSelected() else self.pen())


class DiagramScene(QGraphicsScene):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.drawing = Drawing()
        self.symbols: dict[Key, SymbolItem] = {}
        self._lines: dict[Link, ArcItem | QGraphicsPathItem] = {}
        self._pens: dict[Link, tuple[str, float]] = {}
        # The index is rebuilt whenever many items move, and gains little over a scan of a few thousand.
        self.setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)

    def show_drawing(
        self,
        drawing: Drawing,
        tree: Tree,
        notes: Mapping[str, Annotation],
        lit: Collection[Key] = (),
        tokens: Collection[str] = (),
    ) -> None:
        look, chosen = colours(), self.selected_keys()
        with QSignalBlocker(self):
            for key in self.symbols.keys() - drawing.symbols.keys():
                self.removeItem(self.symbols.pop(key))
            for key, symbol in drawing.symbols.items():
                id = symbol.node
                face = Face(symbol, tree.nodes[id], notes.get(id, _NO_NOTE), key in lit, id in tokens)
                if key in self.symbols:
                    self.symbols[key].show_face(face, look)
                else:
                    self.symbols[key] = SymbolItem(face, look)
                    self.addItem(self.symbols[key])
            self._show_links(drawing, lit, look)
        self.drawing = drawing
        self.setBackgroundBrush(QColor(look.base))
        self.setSceneRect(QRectF(*drawing.bounds).adjusted(-_MARGIN, -_MARGIN, _MARGIN, _MARGIN))
        if chosen != self.selected_keys():
            self.selectionChanged.emit()

    def _show_links(self, drawing: Drawing, lit: Collection[Key], look: Colours) -> None:
        for link in self._lines.keys() - set(drawing.links):
            self.removeItem(self._lines.pop(link))
            del self._pens[link]
        for link in drawing.links:
            if link not in self._lines:
                self._lines[link] = ArcItem(link) if link.head else QGraphicsPathItem(link_path(link))
                self.addItem(self._lines[link])
            is_lit = link.source in lit and link.target in lit
            if self._pens.get(link) != (wanted := (look.warning, 3) if is_lit else (look.muted, 1)):
                self._pens[link] = wanted
                (stroke := QPen(pen(*wanted))).setCosmetic(True)  # so that it stays in sight at any zoom
                self._lines[link].setPen(stroke)
                self._lines[link].setZValue(-1 if is_lit else -2)

    def selected_keys(self) -> list[Key]:
        """From left to right."""
        items = [item for item in self.selectedItems() if isinstance(item, SymbolItem)]
        return [item.key for item in sorted(items, key=lambda item: (item.x(), item.y()))]

    def selected_arcs(self) -> list[Link]:
        return [item.link for item in self.selectedItems() if isinstance(item, ArcItem)]

    def select(self, keys: Iterable[Key]) -> None:
        with QSignalBlocker(self):
            self.clearSelection()
            for key in keys:
                if key in self.symbols:
                    self.symbols[key].setSelected(True)
        self.selectionChanged.emit()

    def symbol_at(self, point: QPointF, besides: Collection[Key] = ()) -> SymbolItem | None:
        return next((i for i in self.items(point) if isinstance(i, SymbolItem) and i.key not in besides), None)
