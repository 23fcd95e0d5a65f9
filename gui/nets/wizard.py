"""The short form that makes a net from a few assets or from a fault tree."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QGridLayout, QListWidget, QListWidgetItem, QWidget

from domain.core.columns import Column
from domain.core.errors import InputError, Problem
from domain.core.values import parse
from domain.nets.making.command import make_net
from domain.nets.making.form import FROM_A_TREE, Form
from domain.system.editing.event_links import link_targets
from domain.system.model import trees
from domain.text.translation import tr
from gui.core.session import Session
from gui.core.tick_boxes import outline_tick_boxes
from gui.core.widgets import Notice, commit_typing, label, named
from gui.nets.row_form import RowForm
from gui.window.guide import offer_guide


class Wizard(QDialog):
    made = Signal()

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Make a net"))
        offer_guide(self, "nets")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._session, self._answers = session, Form(needed=1, standby=True, crews=1)
        self._refused: dict[Column, Problem] = {}
        self.source, self.assets = named(QComboBox(), tr("Make it from")), named(QListWidget(), tr("Assets"))
        outline_tick_boxes(self.assets)
        self.source.addItem(tr("From assets that back each other up"), None)
        for name in trees(session.project):
            self.source.addItem(tr("From the tree “{name}”", name=name), name)
        for target in link_targets(session.project).values():
            if target.column == "asset":
                item = QListWidgetItem(target.words, self.assets)
                item.setData(Qt.ItemDataRole.UserRole, target.key)
                item.setCheckState(Qt.CheckState.Unchecked)
        self.form, self.notice = RowForm(session, Form.COLUMNS, self._answer), Notice()
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.make_button = self.buttons.addButton(tr("Make and analyse"), QDialogButtonBox.ButtonRole.AcceptRole)
        self.buttons.accepted.connect(self._make)
        self.buttons.rejected.connect(self.reject)
        self.source.currentIndexChanged.connect(self._show)
        self.assets.itemChanged.connect(self._show)
        grid = QGridLayout(self)
        words = tr("Tick the assets, or tick none and describe like units. Leave empty what does not apply.")
        grid.addWidget(label(words, muted=True), 0, 0, 1, 2)
        grid.addWidget(self.source, 1, 0)
        grid.addWidget(self.assets, 2, 0)
        grid.addWidget(self.form, 1, 1, 2, 1)
        grid.addWidget(self.notice, 3, 0, 1, 2)
        grid.addWidget(self.buttons, 4, 0, 1, 2)
        self.resize(720, 440)
        self._show()

    def _ticked(self) -> list[str]:
        items = (self.assets.item(row) for row in range(self.assets.count()))
        return [item.data(Qt.ItemDataRole.UserRole) for item in items if item.checkState() == Qt.CheckState.Checked]

    def _unasked(self) -> tuple[Column, ...]:
        return FROM_A_TREE if self.source.currentData() else (Form.units,) if self._ticked() else ()

    def _show(self) -> None:
        self.assets.setEnabled(self.source.currentData() is None)
        self.form.show_row(self._answers, self._unasked())
        self._refused.clear()

    def _answer(self, column: Column, raw: object) -> None:
        self._refused.pop(column, None)
        try:
            self._answers = self._answers.but(**{column.name: parse(column, raw)})
        except ValueError as error:
            self._refused[column] = Problem(f"{tr(column.label)}: {error}")
        self.notice.show_problem(next(iter(self._refused.values()), None))

    def _make(self) -> None:
        commit_typing()
        if self._refused:
            return
        answers = self._answers.but(**dict.fromkeys(column.name for column in self._unasked()))
        try:
            project, result = make_net(self._session.project, answers, self._ticked(), self.source.currentData())
        except InputError as error:
            self.notice.show_problem(error.problem)
            return
        if self._session.edit(tr("Make a net"), lambda _: project):
            if result.warnings:
                self._session.notify(" ".join(result.warnings))
            self.made.emit()
            self.accept()
