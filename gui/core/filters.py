"""A drop-down that hides rows must not go on hiding those of the next project."""

from PySide6.QtCore import QObject, QSignalBlocker
from PySide6.QtWidgets import QComboBox

from gui.core.session import Session


class _Reset(QObject):
    """The box's child, so that it stops listening when the box goes."""

    def __init__(self, box: QComboBox) -> None:
        super().__init__(box)
        self._box = box

    def to_first(self) -> None:
        with QSignalBlocker(self._box):  # its panel is about to refresh anyway
            self._box.setCurrentIndex(0)


def reset_with_project(session: Session, box: QComboBox) -> None:
    session.replaced.connect(_Reset(box).to_first)
