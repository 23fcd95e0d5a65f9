"""The workflow's steps, under the commands that are used most."""

from collections.abc import Iterable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QHBoxLayout, QListWidget, QListWidgetItem, QToolButton, QVBoxLayout, QWidget

from domain.text.translation import tr
from gui.core.theme import icon
from gui.core.widgets import named
from gui.window.panels import STEPS


class Sidebar(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.steps = named(QListWidget(), tr("Steps of the workflow"))
        self.steps.setIconSize(QSize(20, 20))
        self.steps.setFrameShape(QFrame.Shape.NoFrame)
        self.steps.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.steps.viewport().setAutoFillBackground(False)
        for number, step in enumerate(STEPS, 1):
            item = QListWidgetItem(icon(step.icon, selected="base"), f" {step.title}", self.steps)
            item.setSizeHint(QSize(0, 2 * self.fontMetrics().height() + 6))
            item.setToolTip(f"Ctrl+{number}")
        self._tools = QHBoxLayout()
        self._tools.setSpacing(0)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.addLayout(self._tools)
        layout.addWidget(self.steps, 1)
        self.setFixedWidth(max(164, max(self.fontMetrics().horizontalAdvance(step.title) for step in STEPS) + 56))

    def add_tools(self, actions: Iterable[QAction]) -> None:
        for action in actions:
            tool = named(QToolButton(autoRaise=True), action.iconText())
            tool.setDefaultAction(action)
            tool.setIconSize(QSize(18, 18))
            tool.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            self._tools.addWidget(tool)
