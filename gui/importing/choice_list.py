"""A list of things to decide, each with its answer in a drop-down."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QHeaderView, QTreeWidget, QTreeWidgetItem

from gui.core.theme import icon
from gui.core.widgets import named, tip


@dataclass(frozen=True)
class Choice:
    subject: str
    answer: str
    answers: Mapping[str, str]  # the words for each
    detail: str
    choose: Callable[[str], object]
    doubtful: bool = False
    used: bool = True


class _Answer(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling the list must not change an answer


class ChoiceList(QTreeWidget):
    def __init__(self, *headers: str) -> None:
        super().__init__()
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setAccessibleName(headers[0])
        self.setHeaderLabels(list(headers))
        self.setSelectionMode(QTreeWidget.SelectionMode.NoSelection)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        self.setColumnWidth(0, 280)
        self.setColumnWidth(1, 250)
        self.boxes: dict[str, QComboBox] = {}  # by subject
        self.held = False  # answers wait until the choices are shown again
        self._choices: Sequence[Choice] = ()
        self._waiting: dict[str, str] = {}

    @property
    def doubts(self) -> int:
        return sum(choice.doubtful for choice in self._choices)

    def _answer(self, subject: str, answer: str) -> None:
        self._waiting[subject] = answer
        self.pass_on()

    def pass_on(self) -> None:
        """Hand over the oldest answer that is waiting."""
        while self._waiting and not self.held:
            subject = next(iter(self._waiting))
            answer = self._waiting.pop(subject)
            for choice in (choice for choice in self._choices if choice.subject == subject):
                choice.choose(answer)

    def show_choices(self, choices: Sequence[Choice]) -> None:
        """The same subjects keep their widgets, and so the focus and the scroll position."""
        same = [(c.subject, c.answers) for c in choices] == [(c.subject, c.answers) for c in self._choices]
        self._choices = choices
        if not same:
            self.clear()
            self.boxes = {choice.subject: self._add(choice) for choice in choices}
        for line, choice in enumerate(choices):
            item, box = self.topLevelItem(line), self.boxes[choice.subject]
            assert item is not None
            mark = "check" if choice.used else "minus"
            item.setIcon(0, icon("help-circle", "warning") if choice.doubtful else icon(mark, "muted"))
            item.setText(2, choice.detail)
            item.setToolTip(2, tip(choice.detail))
            box.setCurrentIndex(box.findData(self._waiting.get(choice.subject, choice.answer)))

    def _add(self, choice: Choice) -> QComboBox:
        item, box = QTreeWidgetItem(self, [choice.subject]), named(_Answer(maxVisibleItems=30), choice.subject)
        item.setToolTip(0, tip(choice.subject))
        item.setSizeHint(1, QSize(0, box.sizeHint().height() + 2))
        for answer, text in choice.answers.items():
            box.addItem(text, answer)
        box.activated.connect(lambda index: self._answer(choice.subject, box.itemData(index)))
        self.setItemWidget(item, 1, box)
        return box
