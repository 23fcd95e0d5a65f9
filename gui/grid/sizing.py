"""The base of the table widget: column widths, wrapped rows, frozen columns and zoom."""

from collections.abc import Sequence
from math import ceil

from PySide6.QtCore import QItemSelectionModel, QModelIndex, QPoint, QRect, Qt, QTimer, Signal
from PySide6.QtGui import QAccessible, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractItemView, QTableView

from domain.core.columns import Column, Kind
from gui.grid.delegate import MOST_DRAWN_CHARACTERS, PADDING, CellDelegate
from gui.grid.header import LineHeader, WrappingHeader
from gui.grid.model import Index, TableModel
from gui.grid.widths import Width, measure, share_out

ZOOMS = (80, 100, 125, 150, 175, 200)
_MOST_LINES = 8
_LONGEST_SPAN = 8  # a cell merged over more lines than this has room enough


class SizedView(QTableView):
    zoomed = Signal(int)

    def __init__(self, model: TableModel) -> None:
        super().__init__()
        self.table_model, self.delegate = model, CellDelegate(model, self)
        self.hidden_columns: set[str] = set()
        self.frozen_columns: set[str] = set()  # they stop at the left edge as the rest scroll on
        self.fit_through = ""  # wrapped columns narrow so that those up to this one are in view; by default, all
        self.zoom, self._points = 100, self.font().pointSizeF()
        self._user_widths: dict[str, int] = {}
        self._widths: dict[str, int] = {}
        self._fitted_lines: set[int] = set()
        self._sizing = False
        self._fit_timer = QTimer(self, singleShot=True, interval=0)
        self.header = WrappingHeader(self, self.frozen_edges)
        self.setHorizontalHeader(self.header)
        self.setVerticalHeader(LineHeader(self, model))
        self.setModel(model)
        # To paint itself, a header that shares the selection asks about every cell of each selected column.
        self.header.setSelectionModel(QItemSelectionModel(model, self))
        self.setItemDelegate(self.delegate)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.verticalHeader().setResizeContentsPrecision(0)
        self._fit_timer.timeout.connect(self._fit_visible_lines)
        model.dataChanged.connect(self._refit_lines)
        self.verticalScrollBar().valueChanged.connect(self._fit_visible_lines)
        self.header.sectionResized.connect(self._note_width)

    def use_delegate(self, delegate: CellDelegate) -> None:
        delegate.wraps, delegate.suggestions = self.delegate.wraps, self.delegate.suggestions
        self.delegate = delegate
        self.setItemDelegate(delegate)

    def set_wrapping(self, wraps: bool) -> None:
        self.delegate.wraps = wraps
        self.table_model.rearrange()
        self.fit_columns()

    def set_zoom(self, percent: int) -> None:
        font = self.font()
        font.setPointSizeF(self._points * percent / 100)
        self._user_widths = {name: width * percent // self.zoom for name, width in self._user_widths.items()}
        self.zoom = percent
        for widget in (self, self.header, self.verticalHeader()):
            widget.setFont(font)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.updateGeometries()
        self.fit_columns()
        self.zoomed.emit(percent)

    def zoom_by(self, step: int) -> None:
        self.set_zoom(ZOOMS[min(max(ZOOMS.index(self.zoom) + step, 0), len(ZOOMS) - 1)])

    def shown(self, columns: Sequence[Column]) -> list[Column]:
        return [column for column in columns if column.name not in self.hidden_columns]

    def fit_columns(self) -> None:
        shown = self.shown(self.table_model.columns)
        names = [column.name for column in shown]
        squeezed = (
            names.index(self.fit_through) + 1 if self.fit_through in names else len(names)
        ) * self.delegate.wraps
        shared = share_out([self._measure(column) for column in shown], self.viewport().width(), squeezed)
        self._widths = dict(zip(names, shared, strict=True))
        self._apply_widths()

    def _apply_widths(self) -> None:
        self._sizing = True
        for position, column in enumerate(self.table_model.columns):
            self.setColumnHidden(position, column.name not in self._widths)
            if column.name in self._widths:
                self.setColumnWidth(position, self._widths[column.name])
        self._sizing = False
        self._refit_lines()

    def _measure(self, column: Column) -> Width:
        if chosen := self._user_widths.get(column.name):
            return Width(chosen, chosen, stretches=False)
        header = self.header.least_width(self.table_model.formats.header(column))
        return measure(self.table_model, column, self.fontMetrics().horizontalAdvance, header)

    def _note_width(self, position: int, _old: int, width: int) -> None:
        if not self._sizing and width:
            name = self.table_model.columns[position].name
            self._user_widths[name] = self._widths[name] = width
            self._refit_lines()

    def dataChanged(self, first: Index, last: Index, roles: Sequence[int] = ()) -> None:
        """For more than a few cells, Qt paints the whole view again."""
        if first.column() != last.column() or QAccessible.isActive():
            super().dataChanged(first, last, list(roles))
        elif width := self.columnWidth(position := first.column()):
            left = self.frozen_edges().get(position, self.columnViewportPosition(position))
            self.viewport().update(left, 0, width, self.viewport().height())

    def _refit_lines(self) -> None:
        self._fitted_lines.clear()
        self._fit_timer.start()

    def _fit_visible_lines(self) -> None:
        self._fit_lines(max(0, self.rowAt(0)), 1)

    def _fit_lines(self, line: int, step: int) -> None:
        """Only a screenful is measured, so a long sheet costs no more than a short one."""
        model, room = self.table_model, self.viewport().height()
        if not self.delegate.wraps:
            return
        widths = [(c, self.columnWidth(n)) for n, c in enumerate(model.columns) if c.kind in (Kind.TEXT, Kind.ANY)]
        boxes = [(column, width - 2 * PADDING) for column, width in widths if width]
        while room > 0 and 0 <= line < len(model.rows):
            if line not in self._fitted_lines:
                self._fitted_lines.add(line)
                self.setRowHeight(line, self._height_for(line, boxes))
            room -= self.rowHeight(line)
            line += step

    def _height_for(self, line: int, boxes: Sequence[tuple[Column, int]]) -> int:
        """The lines of a merged cell share its height."""
        model, metrics = self.table_model, self.fontMetrics()
        height, most = metrics.height() + 8, _MOST_LINES * metrics.lineSpacing()
        for column, width in boxes:
            if text := model.text(line, column)[:MOST_DRAWN_CHARACTERS]:
                needed = min(self.delegate.wrapped_size(metrics, text, width)[1], most) + 8
                if needed > height:
                    height = max(height, ceil(needed / len(model.merged_lines(line, column.name, _LONGEST_SPAN))))
        return height

    def _frozen_positions(self) -> list[int]:
        """As many as leave half of the view to the rest."""
        positions, room = [], self.viewport().width() // 2
        for position, column in enumerate(self.table_model.columns if self.frozen_columns else ()):
            if column.name in self.frozen_columns and 0 < (width := self.columnWidth(position)) <= room:
                positions.append(position)
                room -= width
        return positions

    def frozen_edges(self) -> dict[int, int]:
        edges, left = {}, 0
        for position in self._frozen_positions():
            if self.columnViewportPosition(position) < left:
                edges[position] = left
            left += self.columnWidth(position)
        return edges

    def visualRect(self, index: Index) -> QRect:
        rect = super().visualRect(index)
        if self.frozen_columns and (left := self.frozen_edges().get(index.column())) is not None:
            rect.moveLeft(left)
        return rect

    def indexAt(self, point: QPoint) -> QModelIndex:
        return super().indexAt(QPoint(self.header.unfrozen(point.x()), point.y()))

    def scrollTo(
        self, index: Index, hint: QAbstractItemView.ScrollHint = QAbstractItemView.ScrollHint.EnsureVisible
    ) -> None:
        """Rows are measured first, as they would push the cell out of view when they grow."""
        if not index.isValid():
            return
        self._fit_visible_lines()
        if not self.rowAt(0) <= index.row() < self.rowAt(self.viewport().height()):
            self._fit_lines(min(index.row(), len(self.table_model.rows) - 1), -1)
            self.updateGeometries()
        bar, frozen = self.horizontalScrollBar(), self._frozen_positions()
        across = bar.value()
        super().scrollTo(index, hint)
        covered = sum(self.columnWidth(position) for position in frozen if position < index.column())
        if index.column() in frozen:
            bar.setValue(max(across, bar.value()))
        elif (hidden := covered - self.columnViewportPosition(index.column())) > 0:
            bar.setValue(bar.value() - hidden)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self.viewport().update()  # frozen and merged cells do not move with the rest
        self.header.viewport().update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier and event.angleDelta().y():
            self.zoom_by(1 if event.angleDelta().y() > 0 else -1)
        else:
            super().wheelEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self.fit_columns()
        self._fit_timer.start()
