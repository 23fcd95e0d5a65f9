"""The headers of a grid."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QPointF, QRect, QSize, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QWidget

from gui.grid.model import TableModel

_SAMPLED_LINES = 100  # at each end


class LineHeader(QHeaderView):
    """Qt's own lays out 200 lines to find its width, after every edit."""

    def __init__(self, parent: QWidget, model: TableModel) -> None:
        super().__init__(Qt.Orientation.Vertical, parent)
        self._model = model
        self.setSectionsClickable(True)
        self.setHighlightSections(True)

    def sizeHint(self) -> QSize:
        lines = range(self._model.rowCount())
        names = {self._model.line_name(line): line for line in (*lines[:_SAMPLED_LINES], *lines[-_SAMPLED_LINES:])}
        widest = max(sorted(names, key=len)[-10:], key=self.fontMetrics().horizontalAdvance, default=None)
        return QSize(0, 0) if widest is None else self.sectionSizeFromContents(names[widest])


class WrappingHeader(QHeaderView):
    """It wraps onto two lines, so that a long name does not widen a column of short numbers.

    `frozen` gives the left edge of each column that has stopped scrolling.
    """

    def __init__(self, parent: QWidget, frozen: Callable[[], Mapping[int, int]]) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self._frozen = frozen
        self.setDefaultAlignment(Qt.AlignmentFlag(Qt.AlignmentFlag.AlignCenter.value | Qt.TextFlag.TextWordWrap.value))
        self.setSectionsClickable(True)
        self.setMinimumSectionSize(24)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)

    def least_width(self, text: str) -> int:
        """The narrowest that the text and a sort arrow fit in."""
        words, advance = f"{text} ↓".split(), self.fontMetrics().horizontalAdvance
        return min(max(advance(" ".join(words[:n])), advance(" ".join(words[n:]))) for n in range(len(words))) + 4

    def unfrozen(self, x: int) -> int:
        """Where the column that is drawn at `x` would be, had it scrolled."""
        for position, left in self._frozen().items():
            if left <= x < left + self.sectionSize(position):
                return x - left + self.sectionViewportPosition(position)
        return x

    def sizeHint(self) -> QSize:
        return QSize(0, 2 * self.fontMetrics().lineSpacing() + 8)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            for position, left in self._frozen().items():
                self.paintSection(painter, QRect(left, 0, self.sectionSize(position), self.height()), position)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(self._moved(event))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(self._moved(event))

    def _moved(self, event: QMouseEvent) -> QMouseEvent:
        point = QPointF(self.unfrozen(round(event.position().x())), event.position().y())
        return QMouseEvent(
            event.type(), point, event.globalPosition(), event.button(), event.buttons(), event.modifiers()
        )
