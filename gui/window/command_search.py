"""Finding any menu command by typing part of its name."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QMenu,
    QVBoxLayout,
    QWidget,
)

from domain.text.translation import tr
from gui.core.widgets import named


def _commands(menu: QMenu, trail: str = "") -> Iterator[tuple[str, QAction]]:
    trail = f"{trail}{menu.menuAction().iconText()} ▸ "
    inner = {child.menuAction(): child for child in menu.findChildren(QMenu)}
    for action in menu.actions():
        if action in inner:
            yield from _commands(inner[action], trail)
        elif action.text() and action.isEnabled():
            yield trail + action.iconText(), action


class CommandSearch(QDialog):
    def __init__(self, menus: list[QMenu], parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Search commands"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._commands = [command for menu in menus for command in _commands(menu)]
        self._listed: list[QAction] = []
        self.field = named(QLineEdit(placeholderText=tr("Type part of a command's name")), tr("Search commands"))
        self.list = named(QListWidget(), tr("Commands"))
        layout = QVBoxLayout(self)
        layout.addWidget(self.field)
        layout.addWidget(self.list)
        self.field.textChanged.connect(self._filter)
        self.field.returnPressed.connect(self._run)
        self.list.itemClicked.connect(self._run)
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.resize(560, 380)
        self._filter("")

    def _filter(self, text: str) -> None:
        words = text.casefold().split()
        matches = [(name, action) for name, action in self._commands if all(word in name.casefold() for word in words)]
        self._listed = [action for _, action in matches]
        self.list.clear()
        for name, action in matches:
            keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            self.list.addItem(QListWidgetItem(f"{name}   ({keys})" if keys else name))
        self.list.setCurrentRow(0)

    def _run(self) -> None:
        if self._listed:
            action = self._listed[self.list.currentRow()]
            self.accept()
            action.trigger()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            step = 1 if event.key() == Qt.Key.Key_Down else -1
            self.list.setCurrentRow(min(max(self.list.currentRow() + step, 0), self.list.count() - 1))
        else:
            super().keyPressEvent(event)
