"""The ranking's intermediate tables, for all modes at once."""

from collections.abc import Sequence

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from domain.core.table import Table
from domain.text.translation import tr
from gui.core.session import Session
from gui.core.widgets import button
from gui.experts.picker import Picker
from gui.grid.result_view import ResultView


class TablesTab(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._tables: dict[str, Table] = {}
        self.picker, self.view = (
            Picker(tr("Table"), self._show, 24),
            ResultView(session, tr("There is nothing to list.")),
        )
        self.export_button = button(tr("Export…"), self.view.browsing.export, "export")
        top = QHBoxLayout()
        self.picker.add_to(top)
        top.addStretch(1)
        top.addWidget(self.export_button)
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(self.view)

    def show_tables(self, tables: Sequence[Table]) -> None:
        self._tables = {table.spec.name: table for table in tables}
        self.picker.offer((tr(table.spec.title), name) for name, table in self._tables.items())
        self.export_button.setEnabled(bool(tables))
        self._show()

    def _show(self) -> None:
        self.view.show_table(self._tables.get(self.picker.value))
