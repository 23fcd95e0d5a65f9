"""Putting the tabs' parts side by side."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QVBoxLayout, QWidget

from gui.core.widgets import label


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
