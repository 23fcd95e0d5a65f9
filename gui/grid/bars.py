"""Strips that a grid shows when they are wanted: find and replace, and the offer to add a new asset."""

import re
from collections.abc import Iterable

from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QWidget

from domain.core.columns import Column, Kind
from domain.core.errors import Problem
from domain.fmea.reuse.types import with_assets
from domain.plant.assets import asset_names
from domain.text.translation import tr, trn
from domain.text.wording import name_some
from gui.core.session import Session
from gui.core.widgets import Notice, action, button, label, named
from gui.grid.browsing import Browsing
from gui.grid.editing import Editing
from gui.grid.view import TableView


class ReplaceBar(QWidget):
    """It works on the text of the rows and columns in view, whatever its capitals."""

    def __init__(self, session: Session, view: TableView, browsing: Browsing, editing: Editing) -> None:
        super().__init__()
        self._session, self._view, self._browsing, self._editing = session, view, browsing, editing
        self.wanted, self.replacement = (
            named(QLineEdit(), tr("Text to replace")),
            named(QLineEdit(), tr("Replace with")),
        )
        self.one_button = button(tr("Replace"), self._replace_one)
        self.all_button = button(tr("Replace all"), self._replace_all)
        row = QHBoxLayout(self)
        row.setContentsMargins(4, 0, 4, 0)
        fields = (label(tr("Find"), wrap=False), self.wanted, label(tr("Replace with"), wrap=False), self.replacement)
        buttons = (
            button(tr("Next"), browsing.find_next),
            self.one_button,
            self.all_button,
            button(tr("Close"), self._close),
        )
        for widget in (*fields, *buttons):
            row.addWidget(widget)
        self.wanted.textChanged.connect(browsing.find_field.setText)
        self.wanted.returnPressed.connect(browsing.find_next)
        self.replacement.returnPressed.connect(self._replace_one)
        action(self, tr("Close"), self._close, keys="Esc")
        self.hide()

    def open(self) -> None:
        self.wanted.setText(self._browsing.find_field.text())
        self.show()
        self.wanted.setFocus()
        self.wanted.selectAll()

    def _close(self) -> None:
        self.hide()
        self._view.setFocus()

    def _replace(self, cells: Iterable[tuple[int, Column]]) -> int:
        model, pattern = self._view.table_model, re.compile(re.escape(self.wanted.text()), re.IGNORECASE)
        texts = {
            (line, column): pattern.sub(lambda _: self.replacement.text(), value)
            for line, column in cells
            if column.kind in (Kind.TEXT, Kind.ANY) and not column.choices and model.can_edit(column)
            if isinstance(value := model.at(line, column.name)[0], str) and self.wanted.text() and pattern.search(value)
        }
        count = sum(not model.continues(line, column.name) or len(texts) == 1 for line, column in texts)
        return count if self._editing.write(tr("Replace"), texts) else 0

    def _replace_one(self) -> None:
        if (current := self._view.currentIndex()).isValid():
            self._replace([(current.row(), self._view.table_model.columns[current.column()])])
        self._browsing.find_next()

    def _replace_all(self) -> None:
        model = self._view.table_model
        columns = [column for column in self._view.shown(model.columns) if column.name != model.table.spec.key]
        count = self._replace((line, column) for column in columns for line in range(len(model.rows)))
        self._session.notify(trn("Replaced in {count:,} cell.", "Replaced in {count:,} cells.", count))


class NewAssetOffer(Notice):
    """It asks without taking the keyboard, so that typing can go on."""

    def __init__(self, session: Session, grid: QWidget) -> None:
        super().__init__()
        self._session, self._names = session, list[str]()
        self.add_button = button(tr("Add to the assets (Ctrl+Shift+Y)"), self._add, "plus")
        self.row.addWidget(self.add_button)
        self.row.addWidget(button(tr("Not now"), self._forget))
        action(grid, tr("Add the new asset"), self._add, keys="Ctrl+Shift+Y")
        session.replaced.connect(self._forget)

    def offer(self, names: Iterable[str]) -> None:
        known = set(asset_names(self._session.project))
        self._names = [name for name in dict.fromkeys(names) if name not in known]
        message = trn(
            "{names} is not among the assets.",
            "{names} are not among the assets.",
            len(self._names),
            names=name_some(self._names),
        )
        self.show_problem(Problem(message, is_error=False) if self._names else None)

    def _forget(self) -> None:
        self._names = []
        self.show_problem(None)

    def _add(self) -> None:
        if self._names and self._session.edit(tr("Add asset"), lambda project: with_assets(project, self._names)):
            self._forget()
