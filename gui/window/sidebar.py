"""The workflow's steps, and the commands that are used most."""

from collections.abc import Iterable

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem, QSizePolicy, QToolButton, QVBoxLayout, QWidget

from domain.text.translation import tr
from gui.core.theme import icon
from gui.core.widgets import named
from gui.window.panels import STEPS, STUDIES, Step

_LEAST_WIDTH, _BESIDE_THE_TEXT = 164, 48


class Sidebar(QWidget):
    step_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.steps = named(QListWidget(), tr("Steps of the workflow"))
        self.steps.setIconSize(QSize(20, 20))
        self.steps.setFrameShape(QFrame.Shape.NoFrame)
        self.steps.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.steps.viewport().setAutoFillBackground(False)
        self.items: dict[Step, QListWidgetItem] = {}
        size = QSize(0, 2 * self.fontMetrics().height() + 4)
        for number, step in enumerate(STEPS, 1):
            if step is STUDIES[0]:
                heading = QListWidgetItem(tr("Optional studies"), self.steps)
                heading.setFlags(Qt.ItemFlag.NoItemFlags)
                heading.setTextAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignBottom)
                heading.setSizeHint(size)
            self.items[step] = QListWidgetItem(icon(step.icon, selected="base"), f" {tr(step.title)}", self.steps)
            self.items[step].setSizeHint(size)
            self.items[step].setToolTip(f"Ctrl+{number}")
        self.steps.currentItemChanged.connect(self._tell_step)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(4, 4, 4, 4)
        self._column.setSpacing(0)
        self._column.addWidget(self.steps, 1)
        widest = max(self.fontMetrics().horizontalAdvance(item.text()) for item in self.items.values())
        self.setFixedWidth(max(_LEAST_WIDTH, widest + _BESIDE_THE_TEXT))

    def mark(self, step: Step) -> None:
        self.steps.setCurrentItem(self.items[step])

    def add_tools(self, actions: Iterable[QAction]) -> None:
        for action in actions:
            action.setIconText(action.iconText())  # Undo's own text goes on to name the edit
            tool = QToolButton(autoRaise=True, toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            tool.setDefaultAction(action)
            tool.setIconSize(QSize(18, 18))
            tool.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            tool.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
            self._column.addWidget(tool)

    def _tell_step(self, chosen: QListWidgetItem) -> None:
        for step, item in self.items.items():
            if item is chosen:
                self.step_chosen.emit(step)
