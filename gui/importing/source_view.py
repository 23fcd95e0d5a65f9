"""The file as it is, marked with what the import makes of each row and column."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QSize, Qt
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QTableView

from domain.core.table import column_letters
from domain.core.values import plain_text
from domain.importing.attempt import OWN, SKIP, Attempt
from domain.importing.fields import TARGETS
from domain.importing.notes import Topic
from domain.importing.reading.sheet import Sheet
from domain.text.translation import phrase, tr
from gui.core.theme import colours, icon
from gui.core.widgets import tip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_MEASURED_ROWS = 60
_WIDEST = 190
_SHORT_USES = {
    OWN: phrase("(own)"),
    SKIP: phrase("(left out)"),
    "start_time": phrase("Start time"),
    "end_time": phrase("End time"),
    "type_code": phrase("Type"),
}


def use_label(kind: str, use: str) -> str:
    return {OWN: tr("Keep as my own column"), SKIP: tr("Leave out")}.get(use) or tr(TARGETS[kind].fields[use].label)


class SourceModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.sheet = Sheet("", [])
        self._width = 0
        self._header_rows: set[int] = set()
        self._taken_rows: set[int] = set()
        self._uses: dict[int, str] = {}
        self._said: dict[tuple[int, int | None], str] = {}
        self._left_out: set[int] = set()

    def show(self, sheet: Sheet, attempt: Attempt) -> None:
        self.beginResetModel()
        self.sheet, self._width = sheet, max(map(len, sheet.rows), default=0)
        blocks = [block for block in (attempt.table.blocks if attempt.table else ()) if block.sheet is sheet]
        self._header_rows = {row for block in blocks for row in block.header_rows}
        self._taken_rows = set().union(*(block.rows for block in blocks))
        self._uses = {
            column.positions[block]: tr(_SHORT_USES[use])
            if use in _SHORT_USES
            else use_label(attempt.choices.kind, use)
            for block in reversed(blocks)
            for column in (attempt.table.columns if attempt.table else ())
            if block in column.positions and (use := attempt.use_of(column))
        }
        notes = [note for note in (attempt.draft.notes if attempt.draft else ()) if note.sheet is sheet]
        self._said = {(note.row, note.column): note.message for note in notes}
        self._left_out = {note.row for note in notes if note.topic is Topic.LEFT_OUT}
        self.endResetModel()

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(self.sheet.rows)

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else self._width

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(section + 1)
        return column_letters(section) + f"\n{self._uses.get(section, '')}"

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, column = index.row(), index.column()
        is_header, is_noted = row in self._header_rows, (row, column) in self._said
        if role == Role.DisplayRole:
            return " ".join(plain_text(self.sheet.cell(row, column))[:200].split())
        if role == Role.SizeHintRole and not is_header and row not in self._taken_rows:
            return QSize(0, 0)  # a title does not widen its column
        if role == Role.ToolTipRole:
            said = self._said.get((row, column)) or self._said.get((row, None))
            return tip(said or plain_text(self.sheet.cell(row, column))[:1000])
        if role == Role.FontRole and (is_header or row in self._left_out):
            font = QFont()
            font.setBold(is_header)
            font.setStrikeOut(not is_header)
            return font
        if role == Role.BackgroundRole and (is_header or is_noted):
            return QColor(colours().selected if is_header else colours().warning_fill)
        if role == Role.DecorationRole and is_noted:
            return icon("alert", "warning")
        if role == Role.ForegroundRole and not (column in self._uses and (is_header or row in self._taken_rows)):
            return QColor(colours().muted)
        return None


class SourceView(QTableView):
    def __init__(self) -> None:
        super().__init__(wordWrap=False)
        self.setTabKeyNavigation(False)
        self.setAccessibleName(tr("The source file"))
        self.source = SourceModel()
        self.source.setParent(self)
        self.setModel(self.source)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setResizeContentsPrecision(_MEASURED_ROWS)
        self.horizontalHeader().setMaximumSectionSize(_WIDEST)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)

    def show_sheet(self, sheet: Sheet, attempt: Attempt) -> None:
        self.source.show(sheet, attempt)
        self.horizontalHeader().setMaximumSectionSize(_WIDEST)
        self.resizeColumnsToContents()
        self.horizontalHeader().setMaximumSectionSize(10 * _WIDEST)

    def go_to(self, row: int, column: int | None) -> None:
        index = self.source.index(row, column or 0)
        self.setCurrentIndex(index)
        if column is None:
            self.selectRow(row)
        self.scrollTo(index)
