"""Small widgets that keep the panels alike, and users' text plain."""

import html
from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QEvent, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QAction, QColor, QKeySequence, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QApplication, QHBoxLayout, QLabel, QPushButton, QScrollArea, QWidget

from domain.core.errors import Place, Problem
from domain.text.translation import tr
from gui.core.theme import colours, icon

W = TypeVar("W", bound=QWidget)


def label(text: str = "", *, muted: bool = False, bold: bool = False, scale: float = 1, wrap: bool = True) -> QLabel:
    """A label that never takes its text for markup."""
    widget = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    font = widget.font()
    font.setBold(bold)
    font.setPointSizeF(font.pointSizeF() * scale)
    widget.setFont(font)
    if muted:
        widget.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return widget


def named(widget: W, name: str) -> W:
    """The widget, with the name that a screen reader gives it."""
    widget.setAccessibleName(name)
    return widget


def tip(text: str) -> str:
    """Plain text as a tooltip that wraps."""
    return f"<p style='white-space: pre-wrap'>{html.escape(text)}</p>" if text else ""


def button(text: str, on_click: Callable[[], object], icon_name: str = "") -> QPushButton:
    widget = QPushButton(text)
    if icon_name:
        widget.setIcon(icon(icon_name))
    widget.clicked.connect(lambda: on_click())
    return widget


def action(owner: QWidget, text: str, on_trigger: Callable[[], object], icon_name: str = "", keys: str = "") -> QAction:
    """An action whose keys work while the focus is inside `owner`."""
    made = QAction(text, owner)
    if icon_name:
        made.setIcon(icon(icon_name))
    if keys:
        made.setShortcuts(QKeySequence.listFromString(keys))
        made.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        made.setToolTip(f"{made.toolTip()} ({made.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})")
    made.triggered.connect(lambda: on_trigger())
    owner.addAction(made)
    return made


def commit_typing() -> None:
    """Take in a half-typed cell or field; a shortcut, and on macOS a button, leaves the focus in it."""
    if widget := QApplication.focusWidget():
        parent = widget.parentWidget()
        widget.clearFocus()
        (widget if widget.isVisible() or parent is None else parent).setFocus()


class DownwardScroll(QScrollArea):
    """Asks for its contents' width, so that it never scrolls sideways."""

    def minimumSizeHint(self) -> QSize:
        least, inside = super().minimumSizeHint(), self.widget()
        wanted = inside.minimumSizeHint().width() + self.verticalScrollBar().sizeHint().width() if inside else 0
        return QSize(max(least.width(), wanted), least.height())

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self.updateGeometry()
        return super().viewportEvent(event)


class Notice(QWidget):
    """A strip that shows one message, with a way to its place. It hides while it has none."""

    place_clicked = Signal(object)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.problem: Problem | None = None
        self._icon, self._text = QLabel(), label()
        self._text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._go = button(tr("Go there"), lambda: self.place_clicked.emit(self._place), "arrow-right")
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(8, 5, 8, 5)
        self.row.addWidget(self._icon)
        self.row.addWidget(self._text, 1)
        self.row.addWidget(self._go)
        self.hide()

    @property
    def _place(self) -> Place | None:
        return self.problem.place if self.problem else None

    def show_problem(self, problem: Problem | None) -> None:
        self.problem = problem
        if problem:
            self._text.setText(str(problem))
            self.setAccessibleName(str(problem))
            self._go.setVisible(problem.place is not None)
            self._draw_icon()
        self.setVisible(problem is not None)
        self.update()

    def _draw_icon(self) -> None:
        is_error = self.problem and self.problem.is_error
        mark = icon("alert-circle", "error") if is_error else icon("information", "accent")
        self._icon.setPixmap(mark.pixmap(18, 18))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.problem:
            self._draw_icon()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            is_error = self.problem and self.problem.is_error
            painter.setBrush(QColor(colours().error_fill if is_error else colours().selected))
            painter.drawRoundedRect(QRectF(self.rect()), 4, 4)
