"""A small form that makes one edit."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QVBoxLayout, QWidget

from domain.core.columns import Column
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.typed import from_typed, to_typed
from domain.core.values import parse
from domain.text.translation import tr
from gui.core.session import Session
from gui.core.widgets import Notice, label, named, tip
from gui.window.guide import offer_guide

Values = Mapping[str, Any]


class FormDialog(QDialog):
    """It stays open, with the cause, while a value or the edit is refused."""

    def __init__(
        self,
        session: Session,
        parent: QWidget,
        title: str,
        intro: str,
        columns: Sequence[Column],
        edit: Callable[[Project, Values], Project],
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        offer_guide(self, "schedule")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(440)
        self._session, self._columns, self._edit = session, columns, edit
        self.form, self.notice = QFormLayout(), Notice()
        self.fields = {column.name: named(QLineEdit(), tr(column.label)) for column in columns}
        for column in columns:
            self.fields[column.name].setToolTip(tip(tr(column.help)))
            self.form.addRow(label(session.formats.header(column), wrap=False), self.fields[column.name])
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(label(intro))
        layout.addLayout(self.form)
        layout.addWidget(self.notice)
        layout.addWidget(self.buttons)

    def ask(self, **initial: Any) -> "FormDialog":
        for column in self._columns:
            self.fields[column.name].setText(to_typed(column, initial.get(column.name), self._session.formats))
        self.open()
        return self

    def accept(self) -> None:
        try:
            edited = self._edit(self._session.project, {column.name: self._read(column) for column in self._columns})
        except InputError as error:
            self.notice.show_problem(replace(error.problem, message=str(error), place=None))
            return
        if self._session.edit(self.windowTitle(), lambda _: edited):
            super().accept()

    def _read(self, column: Column) -> Any:
        field = self.fields[column.name]
        try:
            value = parse(column, from_typed(column, field.text(), self._session.formats))
            if value is None and column.required:
                raise ValueError(tr("it must not be empty"))
        except ValueError as error:
            field.setFocus()
            raise InputError(f"{tr(column.label)}: {error}") from None
        return value
