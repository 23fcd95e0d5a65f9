"""A read-only table that sorts, filters, copies and exports."""

from collections.abc import Collection
from typing import Any

from PySide6.QtCore import QPoint, Qt, Signal

from domain.core.table import Table, TableSpec
from domain.text.translation import tr
from gui.core.session import Session
from gui.grid.browsing import Browsing
from gui.grid.model import TableModel
from gui.grid.view import TableView

_NOTHING = Table(TableSpec("nothing", "Table", ()))


class ResultView(TableView):
    row_selected = Signal(int)  # a row of the table, however the view is sorted

    def __init__(self, session: Session, empty_text: str = "", *, wrap: bool = False) -> None:
        super().__init__(TableModel(_NOTHING, session.formats, editable=False))
        self.table_model.setParent(self)
        self._session, self.empty_text, self.delegate.wraps = session, empty_text, wrap
        self._showing = False
        self.browsing = Browsing(session, self)
        self.verticalHeader().hide()
        self.header.hide()
        self.setAccessibleName(empty_text or tr(_NOTHING.spec.title))
        self.setTabKeyNavigation(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._open_cell_menu)
        self.header.customContextMenuRequested.connect(self._open_column_menu)
        self.current_changed.connect(self._announce_row)

    @property
    def table(self) -> Table:
        return self.table_model.table

    def show_table(self, table: Table | None, hide: Collection[str] = ()) -> None:
        """Show this table, without the columns named in `hide`. The sort order and the current line stay."""
        self._showing = True
        self.hidden_columns = set(hide)
        self.table_model.formats = self._session.formats
        self.table_model.show(_NOTHING if table is None else table, ())
        self.table_model.rearrange()
        self.setAccessibleName(tr(self.table.spec.title))
        self.header.setVisible(table is not None)
        self._showing = False

    def current_row(self) -> int | None:
        line = self.currentIndex().row()
        return self.table_model.rows[line] if line >= 0 else None

    def select_row(self, row: int | None) -> None:
        if row is not None and row in self.table_model.rows:
            self.go_to(self.table_model.rows.index(row), max(0, self.currentIndex().column()))
            self.selectRow(self.currentIndex().row())

    def select_key(self, key: Any) -> None:
        self.select_row(self.table.find(key) if self.table.spec.key else None)

    def _announce_row(self) -> None:
        if not self._showing and (row := self.current_row()) is not None:
            self.row_selected.emit(row)

    def _open_cell_menu(self, point: QPoint) -> None:
        self.browsing.cell_menu().popup(self.viewport().mapToGlobal(point))

    def _open_column_menu(self, point: QPoint) -> None:
        if self.table_model.columns:
            self.browsing.column_menu(self.browsing.column_at(point)).popup(self.header.mapToGlobal(point))
