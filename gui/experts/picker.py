"""A drop-down whose choices follow the project."""

from collections.abc import Callable, Iterable
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QBoxLayout, QComboBox

from gui.core.widgets import label


class Picker(QComboBox):
    """`on_pick` hears of the user's choices and of `pick`, but not of `offer`."""

    def __init__(self, name: str, on_pick: Callable[[], object], characters: int = 16) -> None:
        super().__init__(minimumContentsLength=characters)
        self._choices: list[tuple[str, Any]] = []
        self.caption = label(name, wrap=False)
        self.setAccessibleName(name)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.currentIndexChanged.connect(lambda: on_pick())

    @property
    def value(self) -> Any:
        return self._choices[self.currentIndex()][1] if self._choices else None

    def offer(self, choices: Iterable[tuple[str, Any]]) -> None:
        """(text, value) pairs. The chosen one stays chosen if its value or its text is still there."""
        choices, text, value = list(choices), self.currentText(), self.value
        if choices != self._choices:
            same = [
                n for n, choice in enumerate(choices) if self._choices and (choice[1] == value or choice[0] == text)
            ]
            with QSignalBlocker(self):
                self._choices = choices
                self.clear()
                self.addItems([words for words, _ in choices])
                self.setCurrentIndex(same[0] if same else 0)
            self.view().setMinimumWidth(min(600, self.view().sizeHintForColumn(0) + 24))

    def pick(self, value: Any) -> bool:
        values = [offered for _, offered in self._choices]
        if value in values:
            self.setCurrentIndex(values.index(value))
        return value in values

    def add_to(self, row: QBoxLayout, stretch: int = 0) -> None:
        row.addWidget(self.caption)
        row.addWidget(self, stretch)
