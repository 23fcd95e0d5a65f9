"""The table widget: column widths, wrapped rows, keys, and copying."""

import csv
import io
from collections.abc import Sequence

from PySide6.QtCore import QEvent, QItemSelectionModel, QModelIndex, QRect, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QApplication, QTableView

from domain.core.columns import Column, Kind
from domain.text.translation import tr
from gui.core.theme import colours
from gui.core.widgets import action
from gui.grid.delegate import MOST_DRAWN_CHARACTERS, PADDING, WRAPPED, CellDelegate
from gui.grid.header import WrappingHeader
from gui.grid.model import TableModel
from gui.grid.widths import Width, measure, share_out

_MOST_LINES = 6


_Move = QAbstractItemView.CursorAction


class TableView(QTableView):
    current_changed = Signal()

    def __init__(self, model: TableModel) -> None:
        super().__init__()
        self.table_model, self.delegate = model, CellDelegate(model, self)
        self.empty_text = ""
        self.hidden_columns: set[str] = set()
        self.fit_through = ""  # wrapped columns narrow so that those up to this one are in view; by default, all
        self._numbers_width = 0
        self._user_widths: dict[str, int] = {}
        self._fitted_lines: set[int] = set()
        self._sizing = False
        self._kept, self._had_focus = (-1, -1, 0, 0), False
        self._tabbed: tuple[int, QModelIndex] | None = None  # the column where a run of Tabs began, and its last cell
        self._fit_timer = QTimer(self, singleShot=True, interval=0)
        self.header = WrappingHeader(self)
        self.setHorizontalHeader(self.header)
        self.setModel(model)
        # To paint itself, a header that shares the selection asks about every cell of each selected column.
        self.header.setSelectionModel(QItemSelectionModel(model, self))
        self.setShowGrid(False)
        self.setItemDelegate(self.delegate)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setSelectionMode(QAbstractItemView.SelectionMode.ContiguousSelection)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.verticalHeader().setResizeContentsPrecision(0)
        self.copy_action = action(self, tr("Copy"), self.copy, "content-copy", "Ctrl+C")
        self._connect()

    def _connect(self) -> None:
        self._fit_timer.timeout.connect(self._fit_visible_lines)
        self.table_model.modelAboutToBeReset.connect(self._keep_position)
        self.table_model.modelReset.connect(self._restore_position)
        self.table_model.dataChanged.connect(self._refit_lines)
        self.verticalScrollBar().valueChanged.connect(self._fit_visible_lines)
        self.horizontalScrollBar().valueChanged.connect(self._keep_keys_in_sight)
        self.header.sectionResized.connect(self._note_width)
        self.selectionModel().currentChanged.connect(self.current_changed)

    def set_wrapping(self, wraps: bool) -> None:
        self.delegate.wraps = wraps
        self.table_model.rearrange()

    def selected_block(self) -> tuple[range, list[Column]]:
        """The selected lines, and the selected columns that are not hidden."""
        parts = list(self.selectionModel().selection())  # type: ignore[call-overload]
        if not parts:
            current = self.currentIndex()
            if not current.isValid():
                return range(0), []
            return range(current.row(), current.row() + 1), [self.table_model.columns[current.column()]]
        lines = range(min(part.top() for part in parts), max(part.bottom() for part in parts) + 1)
        left, right = min(part.left() for part in parts), max(part.right() for part in parts)
        return lines, self.shown(self.table_model.columns[left : right + 1])

    def shown(self, columns: Sequence[Column]) -> list[Column]:
        return [column for column in columns if column.name not in self.hidden_columns]

    def go_to(self, line: int, position: int) -> None:
        index = self.table_model.index(line, position)
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self.scrollTo(index)

    def copy(self) -> None:
        (lines, columns), model = self.selected_block(), self.table_model
        text = io.StringIO()
        rows = ([model.full_text(line, column) for column in columns] for line in lines if line < len(model.rows))
        csv.writer(text, dialect="excel-tab", lineterminator="\n").writerows(rows)
        QApplication.clipboard().setText(text.getvalue())

    def fit_columns(self) -> None:
        model, shown = self.table_model, self.shown(self.table_model.columns)
        names = [column.name for column in shown]
        squeezed = names.index(self.fit_through) + 1 if self.fit_through in names else len(names)
        # Row keys widen the left header for a while, and the columns must not shift under them.
        room = self.viewport().width() + (self.verticalHeader().width() - self._numbers_width) * model.shows_keys
        shared = share_out([self._measure(column) for column in shown], room, squeezed * self.delegate.wraps)
        widths = dict(zip(names, shared, strict=True))
        self._sizing = True
        for position, column in enumerate(model.columns):
            self.setColumnHidden(position, column.name not in widths)
            if column.name in widths:
                self.setColumnWidth(position, widths[column.name])
        self._sizing = False
        self._refit_lines()

    def _measure(self, column: Column) -> Width:
        if chosen := self._user_widths.get(column.name):
            return Width(chosen, chosen, stretches=False)
        header = self.header.least_width(self.table_model.formats.header(column))
        return measure(self.table_model, column, self.fontMetrics().horizontalAdvance, header)

    def _keep_keys_in_sight(self, scrolled: int) -> None:
        """Once the first column has scrolled away, the left header names each row."""
        model, away = self.table_model, scrolled > self.columnWidth(0) // 2
        if away != model.shows_keys and model.editable and model.rows:
            if away:
                self._numbers_width = self.verticalHeader().width()
            model.shows_keys = away
            self.verticalHeader().setMinimumWidth(self.columnWidth(0) if away else 0)
            self.verticalHeader().setMaximumWidth(self.columnWidth(0) if away else self.maximumWidth())
            self.verticalHeader().headerDataChanged(Qt.Orientation.Vertical, 0, 0)
            self.updateGeometries()

    def _note_width(self, position: int, _old: int, width: int) -> None:
        if not self._sizing and width:
            self._user_widths[self.table_model.columns[position].name] = width
            self._refit_lines()

    def _refit_lines(self) -> None:
        self._fitted_lines.clear()
        self._fit_timer.start()

    def _fit_visible_lines(self) -> None:
        """Only the lines in view are measured, so a long sheet costs no more than a short one."""
        if not self.delegate.wraps:
            return
        model, metrics = self.table_model, self.fontMetrics()
        widths = [(c, self.columnWidth(n)) for n, c in enumerate(model.columns) if c.kind in (Kind.TEXT, Kind.ANY)]
        boxes = [(column, QRect(0, 0, width - 2 * PADDING - 1, 0)) for column, width in widths if width]
        line, room = max(0, self.rowAt(0)), self.viewport().height()
        while room > 0 and line < len(model.rows):
            if line not in self._fitted_lines:
                self._fitted_lines.add(line)
                texts = ((box, model.text(line, column)[:MOST_DRAWN_CHARACTERS]) for column, box in boxes)
                height = max(
                    (metrics.boundingRect(box, WRAPPED, text).height() for box, text in texts if text), default=0
                )
                self.setRowHeight(line, min(max(height, metrics.height()), _MOST_LINES * metrics.lineSpacing()) + 8)
            room -= self.rowHeight(line)
            line += 1

    def _keep_position(self) -> None:
        current, focus = self.currentIndex(), self.window().focusWidget()
        self._had_focus = focus is not None and self.isAncestorOf(focus)
        self._kept = (
            current.row(),
            current.column(),
            self.verticalScrollBar().value(),
            self.horizontalScrollBar().value(),
        )

    def _restore_position(self) -> None:
        (line, position, down, across), model = self._kept, self.table_model
        self.fit_columns()
        self.updateGeometries()
        if line >= 0 and model.rowCount():
            self.go_to(min(line, model.rowCount() - 1), min(position, len(model.columns) - 1))
        self.verticalScrollBar().setValue(down)
        self.horizontalScrollBar().setValue(across)
        if self._had_focus:
            self.setFocus()

    def moveCursor(self, move: QAbstractItemView.CursorAction, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        """Tab passes over computed columns, so that S, O and D can be typed in one run."""
        model, current = self.table_model, self.currentIndex()
        step = {_Move.MoveNext: 1, _Move.MovePrevious: -1}.get(move)
        typable = [n for n, column in enumerate(model.columns) if model.can_edit(column) and not self.isColumnHidden(n)]
        if not (step and typable and current.isValid()):
            return super().moveCursor(move, modifiers)
        onward = [position for position in typable[::step] if (position - current.column()) * step > 0]
        target = (
            model.index(current.row(), onward[0]) if onward else model.index(current.row() + step, typable[::step][0])
        )
        self._tabbed = (self._first_of_run(), target) if onward else None
        return target

    def _first_of_run(self) -> int:
        current = self.currentIndex()
        return self._tabbed[0] if self._tabbed and self._tabbed[1] == current else current.column()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        current, key = self.currentIndex(), event.key()
        if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and current.isValid() and self.table_model.editable:
            step = -1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            self.go_to(min(max(current.row() + step, 0), self.table_model.rowCount() - 1), self._first_of_run())
        elif key in (Qt.Key.Key_Up, Qt.Key.Key_Down) and event.modifiers() == Qt.KeyboardModifier.ControlModifier:
            self.go_to(0 if key == Qt.Key.Key_Up else max(0, len(self.table_model.rows) - 1), max(0, current.column()))
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self.fit_columns()
        self._fit_timer.start()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "delegate"):
            self.delegate.look = colours()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            self._draw_rules(painter)
            if not self.table_model.rows:
                filtered = self.table_model.search_text and len(self.table_model.table)
                painter.setPen(QColor(self.delegate.look.muted))
                room = self.viewport().rect().adjusted(24, 30, -24, 0)
                flags = Qt.AlignmentFlag.AlignCenter.value | Qt.TextFlag.TextWordWrap.value
                painter.drawText(room, flags, tr("No row passes the filter.") if filtered else self.empty_text)

    def _draw_rules(self, painter: QPainter) -> None:
        """Qt's own grid lines cannot be seen in the dark theme."""
        model, size = self.table_model, self.viewport().size()
        right, bottom, line = self.header.length() - self.header.offset() - 1, -1, max(0, self.rowAt(0))
        painter.setPen(QColor(self.delegate.look.line))
        while line < model.rowCount() and bottom < size.height():
            bottom = self.rowViewportPosition(line) + self.rowHeight(line) - 1
            painter.drawLine(0, bottom, right, bottom)
            line += 1
        for position in range(len(model.columns)):
            if width := self.columnWidth(position):
                edge = self.columnViewportPosition(position) + width - 1
                painter.drawLine(edge, -1, edge, bottom)
