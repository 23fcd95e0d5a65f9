"""The editor of a cell of text: several lines, and a list of completions that never types for you."""

from collections.abc import Sequence
from itertools import islice

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QHideEvent, QKeyEvent, QTextCursor
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QPlainTextEdit, QWidget

_MOST_OFFERED, _MOST_LINES = 8, 8
_Key = Qt.Key


class TextEditor(QPlainTextEdit):
    """With `is_picker`, the list is there before anything is typed."""

    def __init__(self, parent: QWidget, offered: Sequence[str], is_picker: bool) -> None:
        super().__init__(parent)
        self._offered, self._is_picker = [(text.casefold(), text) for text in offered], is_picker
        self.least_height = 0
        self.document().setDocumentMargin(3)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        # A child of the window, and no pop-up, so that the keys stay with the editor.
        self.choices = QListWidget(parent.window())
        self.choices.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.choices.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.choices.itemPressed.connect(self._take)
        self.destroyed.connect(self.choices.deleteLater)

    def text(self) -> str:
        return self.toPlainText()

    def setText(self, text: str) -> None:
        self.setPlainText(text)

    def isModified(self) -> bool:
        return self.document().isModified()

    def setModified(self, modified: bool) -> None:
        self.document().setModified(modified)

    def end(self, mark: bool) -> None:
        self.moveCursor(QTextCursor.MoveOperation.End)
        self.grow()
        if self._is_picker:
            self._offer("")

    def handles(self, event: QKeyEvent) -> bool:
        """Whether the key is the editor's own, though it would otherwise leave the cell."""
        key, choices = event.key(), self.choices
        if key in (_Key.Key_Return, _Key.Key_Enter) and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self.insertPlainText("\n")
            self.grow()
            choices.hide()
            return True
        if choices.isVisible() and key in (_Key.Key_Up, _Key.Key_Down):
            choices.setCurrentRow(
                max(-1, min(choices.currentRow() + (1 if key == _Key.Key_Down else -1), choices.count() - 1))
            )
            return True
        if key in (_Key.Key_Up, _Key.Key_Down) and self.blockCount() > 1:
            self.moveCursor(QTextCursor.MoveOperation.Up if key == _Key.Key_Up else QTextCursor.MoveOperation.Down)
            return True
        if key in (_Key.Key_Return, _Key.Key_Enter, _Key.Key_Tab) and choices.isVisible() and choices.currentRow() >= 0:
            self._take(choices.currentItem())
        return False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        before = self.text()
        super().keyPressEvent(event)
        if self.text() != before:
            self.grow()
            self._offer(self.text().strip().casefold())

    def grow(self) -> None:
        lines = min(max(1, round(self.document().size().height())), _MOST_LINES)
        self.resize(self.width(), max(self.least_height, lines * self.fontMetrics().lineSpacing() + 10))

    def _offer(self, typed: str) -> None:
        """Those that start with what is typed, then those that hold all of its words."""
        words = typed.split()
        starting = [text for folded, text in self._offered if folded.startswith(typed) and text != self.text()]
        holding = (
            text for folded, text in self._offered if not folded.startswith(typed) and all(w in folded for w in words)
        )
        found = [*starting[:_MOST_OFFERED], *islice(holding, _MOST_OFFERED)][:_MOST_OFFERED]
        choices, window = self.choices, self.window()
        choices.clear()
        choices.setVisible(bool(found) and bool(typed or self._is_picker))
        if choices.isVisible():
            choices.setFont(self.font())
            for text in found:
                QListWidgetItem(text.replace("\n", " "), choices).setData(Qt.ItemDataRole.UserRole, text)
            width = min(max(self.width(), choices.sizeHintForColumn(0) + 8), window.width() // 2)
            height, corner = len(found) * choices.sizeHintForRow(0) + 4, self.mapTo(window, QPoint(0, self.height()))
            top = corner.y() if corner.y() + height <= window.height() else corner.y() - self.height() - height
            choices.setGeometry(min(corner.x(), window.width() - width), top, width, height)
            choices.raise_()

    def _take(self, item: QListWidgetItem) -> None:
        self.selectAll()
        self.insertPlainText(item.data(Qt.ItemDataRole.UserRole))
        self.choices.hide()

    def hideEvent(self, event: QHideEvent) -> None:
        self.choices.hide()
        super().hideEvent(event)
