"""Tick boxes in a list or table that show in the dark theme too."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QAbstractItemView, QStyledItemDelegate, QStyleOptionViewItem

from gui.core.theme import colours, is_dark


class _Outlined(QStyledItemDelegate):
    def initStyleOption(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> None:
        super().initStyleOption(option, index)
        if is_dark():  # Fusion outlines the box in a darker shade of the window's colour
            palette = option.palette
            palette.setColor(QPalette.ColorRole.Window, QColor(colours().muted))
            option.palette = palette


def outline_tick_boxes(view: QAbstractItemView) -> None:
    view.setItemDelegate(_Outlined(view))
