"""Drawing the cells in view. Qt's own drawing has no frozen columns, and is slow with many merged cells."""

from collections.abc import Iterator, Mapping

from PySide6.QtCore import QRect
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QStyle, QStyleOptionViewItem, QTableView

from gui.grid.delegate import CellDelegate
from gui.grid.model import TableModel

_State = QStyle.StateFlag


def paint_cells(
    painter: QPainter,
    view: QTableView,
    model: TableModel,
    delegate: CellDelegate,
    frozen: Mapping[int, int],
    area: QRect,
) -> None:
    """`frozen` gives the left edge of each column that has stopped scrolling."""
    size, look, current = view.viewport().size(), delegate.look, view.currentIndex()
    edges, line = {}, max(0, view.rowAt(0))
    while line < model.rowCount() and (top := view.rowViewportPosition(line)) < size.height():
        edges[line] = top, top + view.rowHeight(line)
        line += 1
    blocks = [(p.top(), p.bottom(), p.left(), p.right()) for p in view.selectionModel().selection()]  # type: ignore[attr-defined]
    option, base, rule = QStyleOptionViewItem(), QColor(look.base), QColor(look.line)
    option.font, has_cursor = view.font(), view.hasFocus()
    scrolling = {n: view.columnViewportPosition(n) for n in range(len(model.columns)) if n not in frozen}
    for position, left in (*scrolling.items(), *frozen.items()):
        if not (width := view.columnWidth(position)) or left + width < area.left() or left > area.right():
            continue
        for first, last in _runs(model, list(edges), model.columns[position].name):
            option.rect = rect = QRect(left, edges[first][0], width, edges[last][1] - edges[first][0])
            if not rect.intersects(area):
                continue
            state = _State.State_None
            if any(a <= last and first <= b and c <= position <= d for a, b, c, d in blocks):
                state |= _State.State_Selected
            if has_cursor and position == current.column() and first <= current.row() <= last:
                state |= _State.State_HasFocus
            option.state = state
            if position in frozen:
                painter.fillRect(rect, base)
            delegate.paint(painter, option, model.index(first, position))
            painter.fillRect(left, rect.bottom(), width, 1, rule)
            painter.fillRect(rect.right(), rect.top(), 1, rect.height(), rule)
    if frozen and edges:
        edge = max(left + view.columnWidth(position) for position, left in frozen.items())
        painter.fillRect(edge - 1, 0, 2, edges[line - 1][1], QColor(look.muted))


def _runs(model: TableModel, lines: list[int], name: str) -> Iterator[tuple[int, int]]:
    """The first and last line in view of each cell."""
    starts = [line for line in lines if line == lines[0] or not model.continues(line, name)]
    return zip(starts, [*(start - 1 for start in starts[1:]), *lines[-1:]], strict=True)
