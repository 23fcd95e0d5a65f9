"""A row of buttons that answer one question."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QToolButton, QWidget

from gui.core.widgets import named


class ChoiceButtons(QWidget):
    """One click answers, and a second click on the answer takes it back."""

    chosen = Signal(object)  # a value, or None

    def __init__(self, question: str, words: Mapping[Any, str]) -> None:
        super().__init__()
        self.buttons: dict[Any, QToolButton] = {}
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        for value, text in words.items():
            button = self.buttons[value] = named(QToolButton(), f"{question} {text}")
            button.setText(text)
            button.setCheckable(True)
            button.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
            button.setStyleSheet(
                "QToolButton:checked {background: palette(highlight); color: palette(highlighted-text);"
                " font-weight: bold; border-radius: 3px}"
            )
            button.setMinimumWidth(max(map(self.fontMetrics().horizontalAdvance, text.splitlines())) + 20)
            button.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
            button.clicked.connect(lambda checked, value=value: self._choose(value if checked else None))
            layout.addWidget(button)

    def _choose(self, value: Any) -> None:
        self.show_value(value)
        self.chosen.emit(value)

    def show_value(self, value: Any) -> None:
        for each, button in self.buttons.items():
            button.setChecked(value is not None and each == value)
