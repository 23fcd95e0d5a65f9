"""Any table, with its derived values, as Qt's item model. It sorts and filters, and changes nothing."""

import sys
from collections.abc import Collection, Sequence
from functools import cache
from itertools import chain, islice, repeat
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt, Signal

from domain.core.columns import Column, Flagged
from domain.core.searching import rows_holding, sorted_rows
from domain.core.settings import Formats
from domain.core.table import Cells, Table
from domain.core.typed import to_typed
from domain.overlays import arranged_columns
from domain.subject import Derived
from domain.text.translation import tr
from gui.core.widgets import tip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_DISPLAY, _EDIT, _TOOLTIP, _ACCESSIBLE = Role.DisplayRole, Role.EditRole, Role.ToolTipRole, Role.AccessibleTextRole
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable
_ROOT = QModelIndex()


class TableModel(QAbstractTableModel):
    """A "line" is a place in the view, and a "row" a place in the table. An editable grid ends in a blank line."""

    typed = Signal(int, int, str)  # line, column position, text

    def __init__(self, table: Table, formats: Formats, editable: bool, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.table, self.formats, self.editable = table, formats, editable
        self.can_add_rows = editable

        self.read_only: Collection[str] = ()
        self.derived: dict[str, Derived] = {}
        self.columns: list[Column] = list(table.columns)
        self.rows: Sequence[int] = range(len(table))
        self.sorting: tuple[str, bool] | None = None  # column name, descending
        self.search_text = ""
        self.only: dict[str, Collection[Any]] = {}  # by column name, the values to keep
        self._hold(table)
        self._headings: tuple[Formats, Cells | None] | None = None  # what the two headers are written from

    def _hold(self, table: Table) -> None:
        self.table, self._cells = table, cache(table.cells)
        self._stored = {column.name for column in table.columns}

    def show(self, table: Table, derived: Sequence[Derived], rows: Sequence[int] | None = None) -> None:
        """As in a spreadsheet, an edited row stays where it is; `rows` says where added and deleted ones go."""
        resized, columns = len(table) != len(self.table), self._columns_of(table, derived)
        resets = resized or columns != self.columns or rows is not None
        headings = self.formats, table.cells(table.spec.key) if table.spec.key else None
        if resets:
            self.beginResetModel()
        self._hold(table)
        self.columns = columns
        self.derived = {layer.column.name: layer for layer in derived}
        if resets:
            names = {column.name for column in columns}
            self.only = {name: values for name, values in self.only.items() if name in names}
            self.sorting = self.sorting if self.sorting and self.sorting[0] in names else None
            self.rows = rows if rows is not None else self._arranged() if resized else self.rows
            self.endResetModel()
        elif columns:
            if self.rowCount():
                self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, len(columns) - 1))
            if headings != self._headings:  # Qt answers by laying out and painting the whole view once more
                self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(columns) - 1)
        self._headings = headings

    def show_derived(self, derived: Sequence[Derived]) -> None:
        """Over the same table. Where the columns stay as they are, only the derived ones are drawn again."""
        if self._columns_of(self.table, derived) != self.columns:
            self.show(self.table, derived)
            return
        before, self.derived = self.derived, {layer.column.name: layer for layer in derived}
        self._redraw({*before, *self.derived})

    def _redraw(self, names: Collection[str]) -> None:
        for position, column in enumerate(self.columns if self.rows else ()):
            if column.name in names:
                self.dataChanged.emit(self.index(0, position), self.index(len(self.rows) - 1, position))

    def _columns_of(self, table: Table, derived: Sequence[Derived]) -> list[Column]:
        return arranged_columns(table, derived)

    def rearrange(self) -> None:
        """Apply `sorting`, `search_text` and `only`."""
        self.beginResetModel()
        self.rows = self._arranged()
        self.endResetModel()

    def _arranged(self) -> Sequence[int]:
        rows: Sequence[int] = range(len(self.table))
        for name, kept in self.only.items():
            values = self.values(name)
            rows = [row for row in rows if values[row] in kept]
        if self.search_text:
            found = set().union(*(self.rows_holding(column, self.search_text) for column in self.columns))
            rows = list(filter(found.__contains__, rows))
        return sorted_rows(self.values(self.sorting[0]), rows, self.sorting[1]) if self.sorting else rows

    def rows_holding(self, column: Column, text: str) -> list[int]:
        formats, values = self.formats, self.values(column.name)
        if formats.scale(column) != 1:
            values = Cells(formats.shown(column, value) for value in values)
        return rows_holding(column, values, text, formats.date_format, formats.decimal_mark)

    def lines_holding(self, column: Column, text: str) -> list[int]:
        found = set(self.rows_holding(column, text))
        return [line for line, row in enumerate(self.rows) if row in found] if found else []

    def values(self, name: str) -> Cells:
        """A column as shown, by row."""
        if name not in self.derived:
            return self.table.cells(name)
        # Until they are derived again, there may be too few values or too many.
        derived = islice(chain(self.derived[name].values, repeat(None)), len(self.table))
        if name not in self._stored or not (entered := self.table.cells(name)).types:
            return Cells(derived)
        return Cells([other if value is None else value for value, other in zip(entered, derived, strict=True)])

    def cell(self, row: int, name: str) -> tuple[Any, Derived | None]:
        """The value, and the derived column that it comes from if it was not entered."""
        value = self._cells(name)[row] if name in self._stored else None
        layer = self.derived.get(name) if value is None else None
        if layer and row < len(layer.values) and layer.values[row] is not None:
            return layer.values[row], layer
        return value, None

    def at(self, line: int, name: str) -> tuple[Any, Derived | None]:
        """As `cell`, by line."""
        return self.cell(self.rows[line], name) if line < len(self.rows) else (None, None)

    def continues(self, line: int, name: str) -> bool:
        """Whether this cell is merged with the one above."""
        return False

    def merged_lines(self, line: int, name: str, reach: int = sys.maxsize) -> range:
        """The lines of a merged cell, as far as `reach` on either side."""
        first, stop = line, line + 1
        while line - first < reach and self.continues(first, name):
            first -= 1
        while stop - line < reach and self.continues(stop, name):
            stop += 1
        return range(first, stop)

    def text(self, line: int, column: Column) -> str:
        value, layer = self.at(line, column.name)
        if value is None:
            return ""
        text = self.formats.cell(column, value)
        if type(value) is Flagged:
            return f"⚠ {text}"
        return f"{text} *" if layer and layer.is_assumed(self.rows[line]) else text

    def widest_text(self, column: Column) -> str:
        """For a column whose width is known without a look at its cells."""
        return ""

    def full_text(self, line: int, column: Column) -> str:
        return to_typed(column, self.at(line, column.name)[0], self.formats)

    def row_at(self, line: int) -> int:
        """Lines past the last row stand for rows yet to be added."""
        return self.rows[line] if line < len(self.rows) else len(self.table) + line - len(self.rows)

    def position_of(self, name: str | None) -> int | None:
        return next((position for position, column in enumerate(self.columns) if column.name == name), None)

    def can_edit(self, column: Column) -> bool:
        name = column.name
        return self.editable and name in self._stored and not column.compute and name not in self.read_only

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows) + self.can_add_rows

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE if index.isValid() and self.can_edit(self.columns[index.column()]) else _READ_ONLY

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role in (_DISPLAY, _ACCESSIBLE):
            return self.text(index.row(), self.columns[index.column()])
        if role == _EDIT:
            return self.full_text(index.row(), self.columns[index.column()])
        if role == _TOOLTIP and index.row() < len(self.rows):
            row = self.rows[index.row()]
            value, layer = self.at(index.row(), self.columns[index.column()].name)
            long_text = value if isinstance(value, str) and len(value) > 20 else ""
            return tip(value.reason if type(value) is Flagged else (layer and layer.note(row)) or long_text)
        return None

    def setData(self, index: Index, value: Any, role: int = _EDIT) -> bool:
        self.typed.emit(index.row(), index.column(), value)
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if role != _DISPLAY and role != _TOOLTIP:
            return None
        if orientation is Qt.Orientation.Vertical:
            return self.line_name(section) if role == _DISPLAY else None
        if section >= len(self.columns):
            return None
        column = self.columns[section]
        if role == _TOOLTIP:
            return tip(tr(column.help))
        arrow = (" ↓" if self.sorting[1] else " ↑") if self.sorting and self.sorting[0] == column.name else ""
        return self.formats.header(column) + arrow + (" ▽" if column.name in self.only else "")

    def line_name(self, line: int) -> str:
        if line >= len(self.rows):
            return "+"
        # Numbered as in the workbook, whose first row is the header, so that a message's cell address holds here.
        return str(self.rows[line] + 2)
