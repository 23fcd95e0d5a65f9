"""The table widget: the cursor, the selection, keys, and copying."""

import csv
import io

from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QAbstractItemView, QApplication, QWidget

from domain.core.columns import Column
from domain.text.translation import tr
from gui.core.theme import colours
from gui.core.widgets import action
from gui.grid import keys
from gui.grid.model import TableModel
from gui.grid.painting import paint_cells
from gui.grid.sizing import SizedView

_Move, _Select, _Held = QAbstractItemView.CursorAction, QItemSelectionModel.SelectionFlag, Qt.KeyboardModifier
_FEW_ROWS = 20  # with more, one row added or deleted leaves the columns' widths alone


class TableView(SizedView):
    current_changed = Signal()
    editor_closed = Signal()

    def __init__(self, model: TableModel) -> None:
        super().__init__(model)
        self.empty_text = ""
        self._kept, self._had_focus = (-1, "", 0, 0), False
        self._kept_shape: tuple[list[Column], int] = ([], 0)
        self._tabbed: tuple[str, int, str] | None = None  # the column where a run of Tabs began, and its last cell
        self.setShowGrid(False)
        self.setSelectionMode(QAbstractItemView.SelectionMode.ContiguousSelection)
        self.copy_action = action(self, tr("Copy"), self.copy, "content-copy", "Ctrl+C")
        action(self, tr("Zoom in"), lambda: self.zoom_by(1), keys="Ctrl+Alt+=")
        action(self, tr("Zoom out"), lambda: self.zoom_by(-1), keys="Ctrl+Alt+-")
        model.modelAboutToBeReset.connect(self._keep_position)
        model.modelReset.connect(self._restore_position)
        self.selectionModel().currentChanged.connect(self.current_changed)
        for signal in (self.selectionModel().currentChanged, self.selectionModel().selectionChanged):
            signal.connect(self._redraw)

    def _redraw(self) -> None:
        self.viewport().update()

    def selected_block(self) -> tuple[range, list[Column]]:
        """The selected lines, and the selected columns that are not hidden."""
        lines, positions = self._selected_ranges()
        return lines, self.shown(self.table_model.columns[positions.start : positions.stop])

    def _selected_ranges(self) -> tuple[range, range]:
        current = self.currentIndex()
        parts = list(self.selectionModel().selection() or QItemSelection(current, current))  # type: ignore[call-overload]
        if not parts:
            return range(0), range(0)
        lines = range(min(part.top() for part in parts), max(part.bottom() for part in parts) + 1)
        return lines, range(min(part.left() for part in parts), max(part.right() for part in parts) + 1)

    def go_to(self, line: int, position: int) -> None:
        index = self.table_model.index(line, position)
        self.selectionModel().setCurrentIndex(index, _Select.ClearAndSelect)
        self.scrollTo(index)

    def _select(self, corner: keys.Spot, opposite: keys.Spot) -> None:
        (top, bottom), (left, right) = (sorted(pair) for pair in zip(corner, opposite, strict=True))
        block = QItemSelection(self.table_model.index(top, left), self.table_model.index(bottom, right))
        self.selectionModel().select(block, _Select.ClearAndSelect)

    def _extend_to(self, spot: keys.Spot) -> None:
        (lines, positions), current = self._selected_ranges(), self.currentIndex()
        ends = []
        for span, now, new in ((lines, current.row(), spot[0]), (positions, current.column(), spot[1])):
            ends.append((span[0], span[-1]) if new == now else (span[0 if now == span[-1] else -1], new))
        self.go_to(*spot)
        self._select(*zip(*ends, strict=True))

    def copy(self) -> None:
        (lines, columns), model = self.selected_block(), self.table_model
        text = io.StringIO()
        rows = ([model.full_text(line, column) for column in columns] for line in lines if line < len(model.rows))
        csv.writer(text, dialect="excel-tab", lineterminator="\n").writerows(rows)
        QApplication.clipboard().setText(text.getvalue())

    def _keep_position(self) -> None:
        """By the column's name, as a result may arrive in a new column before it."""
        model, current, focus = self.table_model, self.currentIndex(), self.window().focusWidget()
        self._had_focus = focus is not None and self.isAncestorOf(focus)
        name = model.columns[current.column()].name if current.isValid() else ""
        self._kept = (current.row(), name, self.verticalScrollBar().value(), self.horizontalScrollBar().value())
        self._kept_shape = (self.shown(model.columns), len(model.rows))

    def _restore_position(self) -> None:
        (line, name, down, across), (columns, rows), model = self._kept, self._kept_shape, self.table_model
        is_alike = [column.name for column in self.shown(model.columns)] == list(self._widths) and rows > _FEW_ROWS
        if model.editable and is_alike and columns == self.shown(model.columns) and abs(len(model.rows) - rows) == 1:
            self._apply_widths()
        else:
            self.fit_columns()
        self.updateGeometries()
        if line >= 0 and model.rowCount() and (shown := self._shown_positions()):
            position = model.position_of(name)
            self.verticalScrollBar().setValue(down)
            self.go_to(min(line, model.rowCount() - 1), position if position in shown else shown[0])
        self.verticalScrollBar().setValue(down)
        self.horizontalScrollBar().setValue(across)
        if self._had_focus:
            self.setFocus()

    def _shown_positions(self) -> list[int]:
        return [n for n, column in enumerate(self.table_model.columns) if column.name not in self.hidden_columns]

    def moveCursor(self, move: QAbstractItemView.CursorAction, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        model, current = self.table_model, self.currentIndex()
        step = {_Move.MoveNext: 1, _Move.MovePrevious: -1}.get(move)
        if not (step and model.editable and current.isValid()):
            return super().moveCursor(move, modifiers)
        if not (spot := keys.tab_target(model, self._shown_positions(), (current.row(), current.column()), step)):
            return current  # which passes the focus on
        began = model.columns[self._first_of_run()].name
        self._tabbed = (began, spot[0], model.columns[spot[1]].name) if spot[0] == current.row() else None
        return model.index(*spot)

    def _first_of_run(self) -> int:
        model, current = self.table_model, self.currentIndex()
        in_run = self._tabbed and self._tabbed[1:] == (current.row(), model.columns[current.column()].name)
        began = model.position_of(self._tabbed[0]) if self._tabbed and in_run else None
        return current.column() if began is None else began

    def keyPressEvent(self, event: QKeyEvent) -> None:
        model, current, key, shown = self.table_model, self.currentIndex(), event.key(), self._shown_positions()
        spot, held = (current.row(), current.column()), event.modifiers()
        with_shift, with_control = bool(held & _Held.ShiftModifier), bool(held & _Held.ControlModifier)
        if not (current.isValid() and shown) or held & _Held.AltModifier:
            super().keyPressEvent(event)
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and model.editable:
            self.go_to(keys.step_down(model, *spot, -1 if with_shift else 1), self._first_of_run())
        elif key == Qt.Key.Key_Space and with_shift != with_control:
            lines, positions = self._selected_ranges()
            lines, across = (lines, shown) if with_shift else (range(max(1, len(model.rows))), list(positions))
            self._select((lines[0], across[0]), (lines[-1], across[-1]))
        elif target := keys.target(model, shown, spot, key, with_control):
            self._extend_to(target) if with_shift else self.go_to(*target)
        else:
            super().keyPressEvent(event)
            if key == Qt.Key.Key_F2:
                self.delegate.edit_from_end()

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        self.editor_closed.emit()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        super().mouseDoubleClickEvent(event)
        self.delegate.edit_from_end()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "delegate"):
            self.delegate.look = colours()

    def paintEvent(self, event: QPaintEvent) -> None:
        model = self.table_model
        self._fit_visible_lines()
        with QPainter(self.viewport()) as painter:
            paint_cells(painter, self, model, self.delegate, self.frozen_edges(), event.region())
            if not model.rows:
                painter.setFont(self.font())
                painter.setPen(QColor(self.delegate.look.muted))
                room = self.viewport().rect().adjusted(24, 30, -24, 0)
                flags = Qt.AlignmentFlag.AlignCenter.value | Qt.TextFlag.TextWordWrap.value
                is_filtered = model.search_text and len(model.table)
                painter.drawText(room, flags, tr("No row passes the filter.") if is_filtered else self.empty_text)
