"""Putting the tabs' parts side by side."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QButtonGroup,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QScrollArea,
    QSplitter,
    QTabWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from domain.core.columns import Setting
from gui.core.session import Session
from gui.core.settings_form import SettingsForm
from gui.core.widgets import label, named


def titled(title: str, body: QWidget, *beside_title: QWidget) -> QWidget:
    holder, heading = QWidget(), QHBoxLayout()
    heading.addWidget(label(title, bold=True), 1)
    for widget in beside_title:
        heading.addWidget(widget)
    layout = QVBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(4)
    layout.addLayout(heading)
    layout.addWidget(body, 1)
    return holder


def split(orientation: Qt.Orientation, sizes: Mapping[QWidget, int]) -> QSplitter:
    splitter = QSplitter(orientation)
    splitter.setChildrenCollapsible(False)
    for widget in sizes:
        splitter.addWidget(widget)
    splitter.setSizes(list(sizes.values()))
    return splitter


def form_column(
    session: Session, width: int, groups: Mapping[str, Sequence[Setting]]
) -> tuple[QScrollArea, list[SettingsForm]]:
    """Forms under their titles, with their fields in line."""
    holder, forms = QWidget(), []
    layout = QVBoxLayout(holder)
    for title, group in groups.items():
        forms.append(SettingsForm(session, group))
        layout.addWidget(label(title, bold=True))
        layout.addWidget(forms[-1])
        layout.addSpacing(6)
    layout.addStretch()
    grids = [grid for form in forms if isinstance(grid := form.layout(), QGridLayout)]
    captions = [caption.sizeHint().width() for form in forms for caption in form.findChildren(QLabel)]
    for grid in grids:
        grid.setColumnMinimumWidth(0, max(captions))
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QScrollArea.Shape.NoFrame)
    area.setWidget(holder)
    area.setFixedWidth(max(width, holder.minimumSizeHint().width() + area.verticalScrollBar().sizeHint().width()))
    for each in (holder, area.viewport()):
        each.setAutoFillBackground(False)
    return area, forms


class Pages(QWidget):
    """One of several pages, chosen by a row of buttons."""

    def __init__(self, pages: Mapping[str, QWidget]) -> None:
        super().__init__()
        # A tab widget without its bar, since a panel brings itself forward through those.
        self._stack, self._group, row = QTabWidget(documentMode=True), QButtonGroup(self), QHBoxLayout()
        self._stack.tabBar().hide()
        self.buttons: dict[QWidget, QToolButton] = {}
        for title, page in pages.items():
            self.buttons[page] = choice = named(QToolButton(autoRaise=True), title)
            choice.setText(title)
            choice.setCheckable(True)
            self._group.addButton(choice, self._stack.addTab(page, title))
            row.addWidget(choice)
        row.addStretch()
        self._group.idClicked.connect(self._stack.setCurrentIndex)
        self._stack.currentChanged.connect(self._follow)
        self._follow(0)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 0)
        layout.setSpacing(0)
        layout.addLayout(row)
        layout.addWidget(self._stack, 1)

    def _follow(self, index: int) -> None:
        self._group.button(index).setChecked(True)
        for choice in self._group.buttons():  # the dark theme draws a checked button much like the others
            choice.setStyleSheet("QToolButton { font-weight: bold; }" if choice.isChecked() else "")
