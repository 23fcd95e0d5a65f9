"""Toolbars on which every tool has its words."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QToolBar, QToolButton, QWidget

from domain.text.translation import tr
from gui.core.widgets import action, named

_ARROW_WIDTH = 14


def tool_bar(name: str) -> QToolBar:
    return named(QToolBar(iconSize=QSize(18, 18), toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon), name)


class MenuButton(QToolButton):
    def __init__(self, text: str, actions: Iterable[QAction] = ()) -> None:
        super().__init__(autoRaise=True, popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self.setText(text)
        self.setAccessibleName(text)
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.entries = QMenu(self)
        self.entries.addActions(list(actions))
        self.setMenu(self.entries)

    def sizeHint(self) -> QSize:
        """Qt draws the arrow over the end of the text."""
        return super().sizeHint() + QSize(_ARROW_WIDTH if self.icon().isNull() else 0, 0)


def zoom_actions(
    view: QWidget, zoom_by: Callable[[float], object], step: float, fit: Callable[[], object], keys: Iterable[str]
) -> list[QAction]:
    """In, out and fit, with their `keys` in that order."""
    tools = (
        (tr("Zoom in"), tr("In"), lambda: zoom_by(step), "magnify-plus-outline"),
        (tr("Zoom out"), tr("Out"), lambda: zoom_by(1 / step), "magnify-minus-outline"),
        (tr("Zoom to fit"), tr("Fit"), fit, "fit-to-screen-outline"),
    )
    made = []
    for (text, short, run, icon_name), key in zip(tools, keys, strict=True):
        made.append(action(view, text, run, icon_name, key))
        made[-1].setIconText(short)
    return made
