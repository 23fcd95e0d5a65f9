"""A chart in the window. pyqtgraph pans and zooms it; the painter that prints it draws it."""

from pathlib import Path
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QResizeEvent
from PySide6.QtWidgets import QApplication, QMenu, QMessageBox, QToolButton, QToolTip, QWidget

from domain.core.errors import InputError
from domain.reports.charts import Chart
from domain.text.translation import tr
from gui.charts.canvas import Canvas
from gui.charts.drawing import Drawing
from gui.charts.export import chart_image, export_chart
from gui.charts.looks import ON_DARK, ON_LIGHT
from gui.charts.pointing import describe, mark_at
from gui.charts.scales import Span, full_spans
from gui.core.file_dialogs import ask_save_path
from gui.core.theme import icon, is_dark
from gui.core.widgets import action, named, tip

_MARGIN = 8
_MENU_ROOM = 22


class ChartView(pg.GraphicsView):
    """Wheel or +/- to zoom, drag or arrows to pan, double-click or Home to see all."""

    picked = Signal(object)  # the key of the mark that was clicked

    def __init__(self, parent: QWidget | None = None, empty_text: str = "") -> None:
        super().__init__(parent, background=None)
        self.chart: Chart | None = None
        self.empty_text = empty_text
        self._spans: tuple[Span, Span] | None = None  # None while all of the chart is in view
        self._drawing: Drawing | None = None
        self._pressed_at = QPointF()
        self._box = pg.ViewBox(enableMenu=False, defaultPadding=0)
        self._box.sigRangeChangedManually.connect(self._follow_box)
        self.addItem(self._box)
        self.setCacheMode(self.CacheModeFlag.CacheNone)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.setMinimumSize(180, 110)
        self._add_menu()
        self.set_chart(None)

    def _add_menu(self) -> None:
        self.menu = QMenu(self)
        self.menu.addAction(action(self, tr("Show all"), self.show_all, "fit-to-screen-outline", "Home"))
        self.menu.addAction(action(self, tr("Zoom in"), lambda: self.zoom(0.7), "magnify-plus-outline", "+; ="))
        self.menu.addAction(action(self, tr("Zoom out"), lambda: self.zoom(1 / 0.7), "magnify-minus-outline", "-"))
        self.menu.addSeparator()
        self.menu.addAction(action(self, tr("Copy picture"), self.copy, "content-copy", "Ctrl+C"))
        self.menu.addAction(action(self, tr("Export picture…"), self._ask_export, "image-outline"))
        self.menu_button = named(QToolButton(self), tr("Chart menu"))
        self.menu_button.setAutoRaise(True)
        self.menu_button.setIcon(icon("dots-vertical", "muted"))
        self.menu_button.setToolTip(tr("Zoom, copy or export this chart"))
        self.menu_button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.menu_button.clicked.connect(self._open_menu)

    def set_chart(self, chart: Chart | None) -> None:
        """The zoom stays if the title and the axes do."""
        old, self.chart = self.chart, chart
        if not (old and chart and (old.title, old.x, old.y) == (chart.title, chart.x, chart.y)):
            self._spans = None
        self.setAccessibleName(chart.title if chart and chart.title else tr("Chart"))
        self.menu_button.setVisible(chart is not None)
        for each in self.actions():
            each.setEnabled(chart is not None)
        self._lay_out()

    def show_all(self) -> None:
        self._spans = None
        self._lay_out()

    def zoom(self, factor: float) -> None:
        self._box.scaleBy((factor, factor))
        self._follow_box()

    def copy(self) -> None:
        if self.chart:
            QApplication.clipboard().setImage(chart_image(self.chart, self._spans))

    def export(self, path: Path) -> None:
        """What is in view, as PNG or SVG."""
        if self.chart:
            export_chart(self.chart, Path(path), self._spans)

    def point_of(self, x: float, y: float) -> QPoint:
        """Where these values are in `viewport()`."""
        assert self._drawing
        point = QPointF(self._drawing.across.of([x])[0], self._drawing.up.of([y])[0])
        return (point * self._zoom + QPointF(_MARGIN, _MARGIN)).toPoint()

    def close(self) -> bool:
        """pyqtgraph's own takes the view apart, under events that are still on their way."""
        return QWidget.close(self)

    def sizeHint(self) -> QSize:
        return QSize(480, 300)

    @property
    def _zoom(self) -> float:
        """Pixels per point, such that the chart's text is about as large as the window's."""
        return max(1.4, self.fontInfo().pixelSize() / 8.4)

    def _lay_out(self) -> None:
        chart, zoom = self.chart, self._zoom
        width, height = self.width() - _MARGIN - _MENU_ROOM, self.height() - 2 * _MARGIN
        self._drawing = drawing = Drawing(chart, width / zoom, height / zoom, self._spans) if chart else None
        self._box.setVisible(chart is not None)
        if chart and drawing:
            area = drawing.area
            self._box.setGeometry(QRectF(area.topLeft() * zoom, area.size() * zoom).translated(_MARGIN, _MARGIN))
            self._box.invertX(chart.x.reverse)
            self._box.invertY(chart.y.reverse)
            self._box.setRange(xRange=drawing.across.span, yRange=drawing.up.span, padding=0)
        self.menu_button.setGeometry(self.width() - _MENU_ROOM - 1, 2, _MENU_ROOM, _MENU_ROOM)
        self.viewport().update()

    def _follow_box(self, *_: Any) -> None:
        if self.chart:
            (x0, x1), (y0, y1) = self._box.viewRange()
            (left, right), (low, high) = full_spans(self.chart)
            magnified = (right - left) / (x1 - x0), (high - low) / (y1 - y0)
            if min(magnified) > 0.02 and max(magnified) < 1e5:
                self._spans = (x0, x1), (y0, y1)
            self._lay_out()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if hasattr(self, "menu_button"):  # pyqtgraph calls this while it is being built
            self._lay_out()

    def drawBackground(self, painter: QPainter, area: QRectF) -> None:
        inks = ON_DARK if is_dark() else ON_LIGHT
        painter.fillRect(area, QColor(inks.paper))
        canvas = Canvas(painter)
        with canvas.moved(_MARGIN, _MARGIN):
            if self._drawing:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.scale(self._zoom, self._zoom)
                self._drawing.paint(canvas, inks)
            else:
                painter.setPen(QColor(inks.muted))
                room = QRectF(16, 0, self.width() - 2 * _MARGIN - 32, self.height() - 2 * _MARGIN)
                painter.drawText(room, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.empty_text)

    def _on_canvas(self, point: QPointF) -> QPointF:
        return (point - QPointF(_MARGIN, _MARGIN)) / self._zoom

    def viewportEvent(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent) or event.type() != QEvent.Type.ToolTip:
            return bool(super().viewportEvent(event))
        found = self._drawing and mark_at(self._drawing, self._on_canvas(QPointF(event.pos())))
        QToolTip.showText(event.globalPos(), tip(describe(self.chart, *found)) if found and self.chart else "", self)
        return True

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position()
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        is_click = (event.position() - self._pressed_at).manhattanLength() < 5
        if self._drawing and is_click and event.button() == Qt.MouseButton.LeftButton:
            found = mark_at(self._drawing, self._on_canvas(event.position()), keyed=True)
            if found and found[1] < len(found[0].keys):
                self.picked.emit(found[0].keys[found[1]])

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.show_all()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key
        step = {key.Key_Left: (-1, 0), key.Key_Right: (1, 0), key.Key_Up: (0, 1), key.Key_Down: (0, -1)}.get(
            key(event.key())
        )
        if not step or not self.chart:
            event.ignore()
            return
        view = self._box.viewRect()
        across, up = (-0.1 if axis.reverse else 0.1 for axis in (self.chart.x, self.chart.y))
        self._box.translateBy((step[0] * across * view.width(), step[1] * up * view.height()))
        self._follow_box()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu.popup(event.globalPos())

    def _open_menu(self) -> None:
        self.menu.popup(self.menu_button.mapToGlobal(self.menu_button.rect().bottomLeft()))

    def _ask_export(self) -> None:
        path = ask_save_path(self, tr("Export picture"), Path("chart.png"), ".png", ".svg")
        if not path:
            return
        try:
            self.export(path)
        except InputError as error:
            box = QMessageBox(QMessageBox.Icon.Warning, tr("Export picture"), str(error), parent=self)
            box.setTextFormat(Qt.TextFormat.PlainText)
            box.open()
