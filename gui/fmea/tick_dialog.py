"""A dialog that asks for some entries of a list, with a search field over it."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QWidget,
)

from domain.core.errors import InputError
from domain.text.translation import tr
from gui.core.tick_boxes import outline_tick_boxes
from gui.core.widgets import Notice, button, label, named
from gui.window.guide import offer_guide

_TICKED, _UNTICKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class TickDialog(QDialog):
    """`take` gets the ticked positions. An InputError from it is shown, and keeps the dialog open."""

    def __init__(self, parent: QWidget, title: str, about: str, verb: str, take: Callable[[list[int]], object]) -> None:
        super().__init__(parent)
        self._take = take
        self.setWindowTitle(title)
        offer_guide(self, "fmea")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.search = named(QLineEdit(placeholderText=tr("Search"), clearButtonEnabled=True), tr("Search"))
        self.entries, self.notice = named(QListWidget(), title), Notice()
        outline_tick_boxes(self.entries)
        self.search.textChanged.connect(self._filter)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.button(QDialogButtonBox.StandardButton.Ok).setText(verb)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        row = QHBoxLayout()
        row.addWidget(self.search, 1)
        for each in (
            button(tr("&All"), lambda: self._tick(_TICKED)),
            button(tr("&None"), lambda: self._tick(_UNTICKED)),
        ):
            each.setAutoDefault(False)
            row.addWidget(each)
        self.form = QFormLayout(self)
        self.form.addRow(label(about))
        self.form.addRow(row)
        for widget in (self.entries, self.notice, buttons):
            self.form.addRow(widget)
        self.resize(640, 520)

    def add_field(self, name: str, field: QWidget) -> None:
        """Above the list. The last one added comes first."""
        self.form.insertRow(1, name, named(field, name))
        self.setTabOrder(field, self.search)
        field.setFocus()

    def offer(self, entries: Iterable[tuple[str, bool]]) -> None:
        self.entries.clear()
        for text, is_ticked in entries:
            QListWidgetItem(text, self.entries).setCheckState(_TICKED if is_ticked else _UNTICKED)
        self._filter()

    def _items(self) -> list[QListWidgetItem]:
        return [self.entries.item(row) for row in range(self.entries.count())]

    def _filter(self) -> None:
        for item in self._items():
            item.setHidden(not all(word in item.text().casefold() for word in self.search.text().casefold().split()))

    def _tick(self, state: Qt.CheckState) -> None:
        for item in self._items():
            if not item.isHidden():
                item.setCheckState(state)

    def accept(self) -> None:
        try:
            if not (ticked := [row for row, item in enumerate(self._items()) if item.checkState() == _TICKED]):
                raise InputError(tr("Tick at least one."))
            self._take(ticked)
        except InputError as error:
            self.notice.show_problem(error.problem)
        else:
            super().accept()
