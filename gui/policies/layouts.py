"""Shorthand for laying out the tabs of the Policies panel."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QScrollArea, QSplitter, QTabWidget, QVBoxLayout, QWidget

from gui.core.widgets import DownwardScroll, named


def stacked(*parts: QWidget | QHBoxLayout, grows: int = -1, margin: int = 0) -> QWidget:
    """One above another. The part at `grows` takes the spare height; by default nothing does."""
    holder = QWidget()
    layout = QVBoxLayout(holder)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(5)
    for position, part in enumerate(parts):
        if isinstance(part, QWidget):
            layout.addWidget(part, position == grows)
        else:
            layout.addLayout(part)
    if grows < 0:
        layout.addStretch(1)
    return holder


def in_row(*widgets: QWidget, grows: QWidget | None = None) -> QHBoxLayout:
    row = QHBoxLayout()
    for widget in widgets:
        row.addWidget(widget, widget is grows)
    if grows is None:
        row.addStretch(1)
    return row


def split(sizes: Mapping[QWidget, int], across: bool = True) -> QSplitter:
    splitter = QSplitter(Qt.Orientation.Horizontal if across else Qt.Orientation.Vertical, childrenCollapsible=False)
    for widget in sizes:
        splitter.addWidget(widget)
    splitter.setSizes([10 * size for size in sizes.values()])  # larger than any screen, so they act as shares
    return splitter


def scrolling(widget: QWidget, name: str) -> QScrollArea:
    area = named(DownwardScroll(widgetResizable=True), name)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setWidget(widget)
    return area


def tabbed(name: str, pages: Mapping[str, QWidget]) -> QTabWidget:
    tabs = named(QTabWidget(usesScrollButtons=False), name)  # so its pane is never narrower than its tabs
    for title, page in pages.items():
        tabs.addTab(page, title)
    return tabs


def fill(panel: QWidget, *parts: QWidget | QHBoxLayout) -> None:
    """Lay these out down the panel, the last taking the spare height."""
    layout = QVBoxLayout(panel)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.addWidget(stacked(*parts, grows=len(parts) - 1, margin=6))
