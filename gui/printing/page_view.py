"""Pages on the screen. Only those in view are painted, so a thousand scroll as lightly as one."""

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPaintEvent, QPixmap, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea

from domain.text.translation import tr
from gui.core.theme import colours
from gui.printing.pages import Pages

_GAP = 12
_ZOOM_RANGE = (0.3, 4.0)
_FITTED_AT_MOST = 1.6


class PageView(QAbstractScrollArea):
    moved = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(tr("Pages"))
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.pages: Pages | None = None
        self._chosen_zoom: float | None = None  # None fits the width
        self._zoom = 1.0
        self._pictures: dict[int, QPixmap] = {}

    def show_pages(self, pages: Pages | None) -> None:
        self.pages = pages
        self._lay_out(self._position)

    @property
    def page(self) -> int:
        """The one being read, from 0."""
        if not self.pages:
            return 0
        bar = self.verticalScrollBar()
        return len(self.pages) - 1 if 0 < bar.maximum() == bar.value() else int(self._position + 0.3)

    def go_to(self, position: float) -> None:
        """A page's number from 0, and with a fraction, a place on it."""
        self.verticalScrollBar().setValue(round(position * self._pitch))

    def zoom_by(self, factor: float | None) -> None:
        """None fits the width again."""
        self._chosen_zoom = factor and min(max(self._zoom * factor, _ZOOM_RANGE[0]), _ZOOM_RANGE[1])
        self._lay_out(self._position)

    @property
    def _pitch(self) -> int:
        return round(self.pages.height * self._zoom) + _GAP if self.pages else 1

    @property
    def _position(self) -> float:
        return self.verticalScrollBar().value() / self._pitch

    def _lay_out(self, position: float) -> None:
        size, pages = self.viewport().size(), self.pages
        width, count = (pages.width, len(pages)) if pages else (1.0, 0)
        self._zoom = self._chosen_zoom or min(max((size.width() - 2 * _GAP) / width, _ZOOM_RANGE[0]), _FITTED_AT_MOST)
        self._pictures = {}
        for bar, length, shown in (
            (self.verticalScrollBar(), count * self._pitch + _GAP, size.height()),
            (self.horizontalScrollBar(), int(width * self._zoom) + 2 * _GAP, size.width()),
        ):
            bar.setRange(0, max(0, length - shown))
            bar.setPageStep(shown)
            bar.setSingleStep(40)
        self.go_to(position)
        self.scrollContentsBy(0, 0)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        self.viewport().update()
        self.moved.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lay_out(self._position)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom_by(1.001 ** event.angleDelta().y())
        else:
            super().wheelEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Home, Qt.Key.Key_End):
            self.go_to(len(self.pages) if self.pages and event.key() == Qt.Key.Key_End else 0)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        view, top = self.viewport(), self.verticalScrollBar().value()
        with QPainter(view) as painter:
            painter.fillRect(view.rect(), QColor(colours().line))
            if pages := self.pages:
                shown = range(top // self._pitch, min(len(pages), (top + view.height()) // self._pitch + 1))
                self._pictures = {index: self._pictures.get(index) or self._picture(pages, index) for index in shown}
                left = max(_GAP, int(view.width() - pages.width * self._zoom) // 2) - self.horizontalScrollBar().value()
                for index, picture in self._pictures.items():
                    painter.drawPixmap(left, _GAP + index * self._pitch - top, picture)

    def _picture(self, pages: Pages, index: int) -> QPixmap:
        ratio = self.devicePixelRatioF()
        picture = QPixmap((QRectF(0, 0, pages.width, pages.height).size() * self._zoom * ratio).toSize())
        picture.setDevicePixelRatio(ratio)
        picture.fill(Qt.GlobalColor.white)
        with QPainter(picture) as painter:
            painter.scale(self._zoom, self._zoom)
            pages.paint(painter, index)
        return picture
