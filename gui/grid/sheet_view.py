"""The grid's keys, paste and fill over cells that are not laid out as their table is."""

from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QMenu

from domain.core.columns import Column, Flagged
from domain.core.project import Project
from domain.core.table import Table, TableSpec
from gui.core.session import Session
from gui.core.widgets import tip
from gui.grid.browsing import Browsing
from gui.grid.delegate import CellDelegate
from gui.grid.editing import Editing, Typed
from gui.grid.model import Index, TableModel
from gui.grid.view import TableView

Cell = tuple[int, str]  # a row of the shown table, and a column's name
Writer = Callable[[Project, Mapping[Cell, str]], Project]
_NOTHING = Table(TableSpec("nothing", "Table", ()))


class MarkedModel(TableModel):
    """Marked cells show a sign before their value, and say why when pointed at."""

    marks: Mapping[Cell, str] = {}
    sign = ""

    def mark(self, line: int, column: Column) -> str | None:
        return self.marks.get((self.rows[line], column.name)) if line < len(self.rows) else None

    def text(self, line: int, column: Column) -> str:
        text = super().text(line, column)
        return f"{self.sign} {text}" if self.sign and self.mark(line, column) else text

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.ToolTipRole and (reason := self.mark(index.row(), self.columns[index.column()])):
            return tip(reason)
        return super().data(index, role)

    def line_name(self, line: int) -> str:
        return ""  # these rows are not a sheet's, so they have no numbers


class _MarkedDelegate(CellDelegate):
    def _decorate(self, painter: QPainter, rect: QRect, line: int, column: Column, is_selected: bool) -> None:
        if isinstance(self._model, MarkedModel) and self._model.mark(line, column) and not is_selected:
            painter.fillRect(rect, QColor(self.look.warning_fill))


class _Writing(Editing):
    def __init__(self, session: Session, view: TableView, writer: Writer) -> None:
        super().__init__(session, _NOTHING.spec, view)
        self._writer = writer
        for unwanted in (self.insert_action, self.delete_action, self.column_action):
            view.removeAction(unwanted)

    def write(
        self, label: str, texts: Typed, literal: bool = False, flagged: Mapping[tuple[int, Column], Flagged] = {}
    ) -> bool:
        """The writer reads the text itself, and takes all of it or none."""
        rows = self._model.rows
        cells = {
            (rows[line], column.name): text for (line, column), text in texts.items() if self._takes(line, column, text)
        }
        return bool(cells) and self._session.edit(label, lambda project: self._writer(project, cells))


class SheetView(TableView):
    """What is typed goes to `writer`, as one undo step."""

    def __init__(self, session: Session, name: str, writer: Writer, sign: str = "", sortable: bool = True) -> None:
        self.sheet = MarkedModel(_NOTHING, session.formats, editable=True)
        self.sheet.can_add_rows, self.sheet.sign = False, sign
        super().__init__(self.sheet)
        self.sheet.setParent(self)
        self.use_delegate(_MarkedDelegate(self.sheet, self))
        self.setAccessibleName(name)
        self.frozen_columns = {"id", "labels"}
        self.editing, self.browsing = _Writing(session, self, writer), Browsing(session, self)
        self.header.setSectionsClickable(sortable)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._open_menu)

    def current_cell(self) -> Cell | None:
        index, model = self.currentIndex(), self.sheet
        is_valid = 0 <= index.row() < len(model.rows) and 0 <= index.column() < len(model.columns)
        return (model.rows[index.row()], model.columns[index.column()].name) if is_valid else None

    def select_cell(self, row: int, name: str) -> None:
        if row not in self.sheet.rows:
            self.browsing.clear()
        self.go_to(self.sheet.rows.index(row), self.sheet.position_of(name) or 0)

    def _open_menu(self, point: QPoint) -> None:
        menu, editing = QMenu(self), self.editing
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions([editing.cut_action, self.copy_action, editing.paste_action, editing.clear_action])
        menu.addActions([editing.fill_action, editing.set_action, self.browsing.export_action])
        menu.popup(self.viewport().mapToGlobal(point))
