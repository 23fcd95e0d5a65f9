"""The wording of each score, at hand under the worksheet."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from domain.text.translation import tr
from gui.core.theme import colours

_WRAPPED_AT_TOP = Qt.AlignmentFlag.AlignTop.value | Qt.TextFlag.TextWordWrap.value


class ScaleStrip(QWidget):
    picked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.words: Sequence[str | None] = ()
        self.score: int | None = None
        self._points = self.font().pointSizeF() * 0.9
        self.set_zoom(100)
        self.setAccessibleName(tr("Meaning of each score"))
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def set_zoom(self, percent: int) -> None:
        font = self.font()
        font.setPointSizeF(self._points * min(percent, 125) / 100)  # any larger, and ten boxes hold no words
        self.setFont(font)
        self.show_scale(self.words, self.score)

    def show_scale(self, words: Sequence[str | None], score: int | None) -> None:
        self.words, self.score = words, score
        self.setFixedHeight((4 if len(words) > 6 else 2) * self.fontMetrics().lineSpacing() + 10)
        self.setAccessibleDescription("; ".join(f"{n}: {text}" for n, text in enumerate(words, 1) if text))
        self.update()

    def box(self, score: int) -> QRect:
        width = self.width() / len(self.words)
        return QRect(round((score - 1) * width) + 1, 1, round(width) - 4, self.height() - 3)

    def paintEvent(self, event: QPaintEvent) -> None:
        look = colours()
        with QPainter(self) as painter:
            for score, text in enumerate(self.words, 1):
                chosen, box = score == self.score, self.box(score)
                painter.setPen(QPen(QColor(look.accent if chosen else look.line), 2 if chosen else 1))
                painter.setBrush(QColor(look.selected if chosen else look.base))
                painter.drawRect(box)
                painter.setPen(QColor(look.text))
                painter.drawText(box.adjusted(5, 3, -3, -1), _WRAPPED_AT_TOP, f"{score}  {text or ''}")

    def mousePressEvent(self, event: QMouseEvent) -> None:
        for score in range(1, len(self.words) + 1):
            if self.box(score).contains(event.position().toPoint()):
                self.picked.emit(score)
