"""Drawing the cells in view. Qt's own drawing has no frozen columns, and is slow with many merged cells."""

from collections.abc import Iterator, Mapping

from PySide6.QtCore import QRect
from PySide6.QtGui import QColor, QPainter, QPen, QRegion
from PySide6.QtWidgets import QTableView

from gui.grid.delegate import CellDelegate
from gui.grid.model import TableModel


def paint_cells(
    painter: QPainter,
    view: QTableView,
    model: TableModel,
    delegate: CellDelegate,
    frozen: Mapping[int, int],
    area: QRegion,
) -> None:
    """`frozen` gives the left edge of each column that has stopped scrolling."""
    size, look, current = view.viewport().size(), delegate.look, view.currentIndex()
    edges, line = {}, max(0, view.rowAt(0))
    while line < model.rowCount() and (top := view.rowViewportPosition(line)) < size.height():
        edges[line] = top, top + view.rowHeight(line)
        line += 1
    if not edges:
        return
    bottom = edges[line - 1][1]
    blocks = [(p.top(), p.bottom(), p.left(), p.right()) for p in view.selectionModel().selection()]  # type: ignore[attr-defined]
    base, rule, cursor = QColor(look.base), QColor(look.line), None
    cursor_line, cursor_position = current.row(), current.column() if view.hasFocus() else -1
    painter.setFont(view.font())
    scrolling = {n: view.columnViewportPosition(n) for n in range(len(model.columns)) if n not in frozen}
    for position, left in (*scrolling.items(), *frozen.items()):
        if not (width := view.columnWidth(position)) or not area.intersects(QRect(left, 0, width, bottom)):
            continue
        column = model.columns[position]
        if position in frozen:
            painter.fillRect(left, 0, width, bottom, base)
            cursor = None if cursor and cursor.left() < left + width and cursor_position not in frozen else cursor
        selected = [(a, b) for a, b, c, d in blocks if c <= position <= d]
        for first, last in _runs(model, list(edges), column.name):
            rect = QRect(left, edges[first][0], width, edges[last][1] - edges[first][0])
            is_selected = bool(selected) and any(a <= last and first <= b for a, b in selected)
            delegate.draw(painter, rect, first, column, is_selected)
            painter.fillRect(left, edges[last][1] - 1, width, 1, rule)
            if position == cursor_position and first <= cursor_line <= last:
                cursor = rect
        painter.fillRect(left + width - 1, 0, 1, bottom, rule)
    if cursor:
        painter.setPen(QPen(QColor(look.accent), 2))
        painter.drawRect(cursor.adjusted(1, 1, -2, -2))
    if frozen:
        edge = max(left + view.columnWidth(position) for position, left in frozen.items())
        painter.fillRect(edge - 1, 0, 2, bottom, QColor(look.muted))


def _runs(model: TableModel, lines: list[int], name: str) -> Iterator[tuple[int, int]]:
    """The first and last line in view of each cell."""
    starts = [line for line in lines if line == lines[0] or not model.continues(line, name)]
    return zip(starts, [*(start - 1 for start in starts[1:]), *lines[-1:]], strict=True)
