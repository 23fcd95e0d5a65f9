"""Starting a comparison of the user's own criteria."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QPlainTextEdit, QWidget

from domain.core.errors import InputError
from domain.ranking.pairwise.network import add_hierarchy
from domain.text.translation import tr
from gui.core.session import Session
from gui.core.widgets import Notice, named
from gui.window.guide import offer_guide


class HierarchyDialog(QDialog):
    added = Signal(str)  # the goal's name

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self._session = session
        self.setWindowTitle(tr("New comparison"))
        offer_guide(self, "ranking#comparisons")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.goal = named(QLineEdit(placeholderText=tr("Such as: Choose a pump")), tr("Goal"))
        self.criteria = named(QPlainTextEdit(placeholderText=tr("One to a line"), tabChangesFocus=True), tr("Criteria"))
        self.options = named(
            QPlainTextEdit(placeholderText=tr("One to a line, if any"), tabChangesFocus=True), tr("Options")
        )
        self.notice = Notice()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        for field in (self.goal, self.criteria, self.options):
            form.addRow(field.accessibleName(), field)
        form.addRow(self.notice)
        form.addRow(buttons)
        self.resize(420, 400)

    def accept(self) -> None:
        goal = self.goal.text().strip()
        criteria, options = (
            [name.strip() for name in box.toPlainText().splitlines() if name.strip()]
            for box in (self.criteria, self.options)
        )
        try:
            edited = add_hierarchy(self._session.project, goal, criteria, options)
        except InputError as error:
            self.notice.show_problem(error.problem)
            return
        if self._session.edit(tr("New comparison"), lambda _: edited):
            self.added.emit(goal)
        super().accept()
