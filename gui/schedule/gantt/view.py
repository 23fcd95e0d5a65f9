"""The Gantt on the screen. It paints only the cells in view, so the size of the plant does not slow it."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from math import ceil, floor

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QToolTip

from domain.schedule.gantt.chart import Gantt
from domain.schedule.gantt.rows import Row
from domain.schedule.model.planning import Cell
from domain.schedule.plan.edits import can_move, move_window
from domain.text.translation import tr
from gui.charts.canvas import Canvas
from gui.charts.looks import ON_DARK, ON_LIGHT
from gui.core.theme import colours, is_dark
from gui.core.widgets import tip
from gui.schedule.gantt import marks
from gui.schedule.gantt.drawing import Drawing, Sizes
from gui.schedule.gantt.strips import draw_strips

ZOOM_STEP = 1.3
_NARROWEST, _WIDEST = 0.7, 16.0  # a period, in font sizes
_STEPS = {Qt.Key.Key_Left: (0, -1), Qt.Key.Key_Right: (0, 1), Qt.Key.Key_Up: (-1, 0), Qt.Key.Key_Down: (1, 0)}


@contextmanager
def _without_collection() -> Iterator[None]:
    """A repaint's thousands of short-lived points would now and then set off a full collection, and a stutter."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


class GanttView(QAbstractScrollArea):
    current_changed = Signal()
    previewed = Signal(object)  # the Gantt as it would be if the dragged job were dropped here
    move_asked = Signal(object, int)  # a job's cell, and the period that it should go to
    activated = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.gantt: Gantt | None = None
        self.empty_text = ""
        self.line = self.period = 0  # the current cell
        self._preview: Gantt | None = None
        self._dragged: Cell | None = None
        self._zoom = 1.0  # at 1, the whole plan fits if it can
        self._sizes = Sizes(12, 120)
        self.setAccessibleName(tr("Gantt chart"))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.viewport().setMouseTracking(True)

    def set_gantt(self, gantt: Gantt | None) -> None:
        """The current cell stays on its row, wherever that has moved."""
        was = self.current_row
        self.gantt, self._preview, self._dragged = gantt, None, None
        rows = gantt.rows if gantt else ()
        same = (line for line, row in enumerate(rows) if was and (row.line, row.label) == (was.line, was.label))
        self.line = min(same, key=lambda line: abs(line - self.line), default=0)
        self.period = min(self.period, len(gantt.periods) - 1) if gantt else 0
        self._lay_out()
        self.current_changed.emit()

    @property
    def current_row(self) -> Row | None:
        return self.gantt.rows[self.line] if self.gantt and self.gantt.rows else None

    @property
    def current_cell(self) -> Cell | None:
        row = self.current_row
        return None if row is None or row.line is None else (row.line, self.period)

    @property
    def drag_window(self) -> range:
        """The periods that the dragged job may go to."""
        return move_window(self.gantt.schedule, self._dragged) if self.gantt and self._dragged else range(0)

    def go_to(self, line: int, period: int) -> None:
        if not (self.gantt and self.gantt.rows):
            return
        self.line = max(0, min(line, len(self.gantt.rows) - 1))
        self.period = max(0, min(period, len(self.gantt.periods) - 1))
        down, across, column = self.verticalScrollBar(), self.horizontalScrollBar(), self._column
        down.setValue(min(self.line, max(down.value(), self.line + 1 - down.pageStep())))
        least = ceil((self.period + 1) * column - self._time_width)
        across.setValue(min(floor(self.period * column), max(across.value(), least)))
        self.setAccessibleDescription(self.gantt.describe(self.gantt.rows[self.line], self.period))
        self.viewport().update()
        self.current_changed.emit()

    def zoom(self, factor: float, about: float | None = None) -> None:
        """The date at x = `about`, or else the current period, stays where it is. A factor of 0 fits all."""
        if not self.gantt:
            return
        about = self._drawing().x_of(self.period + 0.5) if about is None else about
        moment = (about - self._drawing().origin) / self._column
        self._zoom = max(1.0, min(self._zoom * factor, _WIDEST * self._sizes.font / self._fitted_column))
        self._lay_out()
        self.horizontalScrollBar().setValue(round(moment * self._column - about + self._sizes.names))

    def centre_of(self, line: int, period: int) -> QPoint:
        """In `viewport()`."""
        centre = self._drawing().cell(line - self.verticalScrollBar().value(), period).center()
        return (centre + QPointF(0, self._sizes.header)).toPoint()

    @property
    def _time_width(self) -> float:
        return max(1.0, self.viewport().width() - self._sizes.names - self._sizes.totals)

    @property
    def _fitted_column(self) -> float:
        return max(self._time_width / len(self.gantt.periods) if self.gantt else 0, _NARROWEST * self._sizes.font)

    @property
    def _column(self) -> float:
        return self._fitted_column * self._zoom

    @property
    def _strips_top(self) -> float:
        """Beneath the last row, or at the foot of the view."""
        assert self.gantt
        sizes = self._sizes
        foot = self.viewport().height() - sizes.legend - sizes.strip * len(self.gantt.strips)
        return max(sizes.header + sizes.row, min(foot, sizes.header + sizes.row * len(self.gantt.rows)))

    def _lay_out(self) -> None:
        down, across = self.verticalScrollBar(), self.horizontalScrollBar()
        if self.gantt:
            sizes = Sizes.fitting(self.gantt, max(11, self.fontInfo().pixelSize()), 0.28 * self.width())
            self._sizes = sizes.filling(self.gantt, self.viewport().height())
            down.setPageStep(int((self._strips_top - self._sizes.header) / self._sizes.row))
            across.setPageStep(int(self._time_width))
            across.setSingleStep(ceil(self._column))
        down.setMaximum(max(0, len(self.gantt.rows) - down.pageStep()) if self.gantt else 0)
        across.setMaximum(max(0, round(len(self.gantt.periods) * self._column - self._time_width)) if self.gantt else 0)
        self.viewport().update()

    def _drawing(self) -> Drawing:
        gantt, column, shift = self._preview or self.gantt, self._column, self.horizontalScrollBar().value()
        assert gantt
        first = min(int(shift / column), len(gantt.periods) - 1)
        periods = gantt.periods[first : ceil((shift + self._time_width) / column)]
        inks = ON_DARK if is_dark() else ON_LIGHT
        return Drawing(gantt, self._sizes, inks, self.viewport().width(), periods, self._sizes.names - shift, column)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lay_out()

    def paintEvent(self, event: QPaintEvent) -> None:
        with _without_collection(), QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), QColor(colours().base))
            if self.gantt:
                self._paint(Canvas(painter), self._drawing())
            else:
                painter.setPen(QColor(colours().muted))
                room = self.viewport().rect().adjusted(60, 0, -60, 0)
                painter.drawText(room, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.empty_text)

    def _paint(self, canvas: Canvas, drawing: Drawing) -> None:
        sizes, first, top = self._sizes, self.verticalScrollBar().value(), self._strips_top
        height = top - sizes.header
        rows = drawing.gantt.rows[first : first + ceil(height / sizes.row)]
        canvas.painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        with canvas.moved(0.5, sizes.header + 0.5):
            canvas.painter.setClipRect(QRectF(-1, 0, drawing.width + 1, height))
            if rows:
                line = self.line - first
                canvas.box(QRectF(0, line * sizes.row, sizes.names, sizes.row), None, colours().selected)
                drawing.rows(canvas, rows)
                with drawing.time_area(canvas, height):
                    if window := self.drag_window:
                        area = drawing.cell(line, window[0]).united(drawing.cell(line, window[-1]))
                        fill = QColor(colours().accent)
                        fill.setAlpha(45)
                        canvas.box(area, colours().accent, fill, 1)
                    canvas.box(drawing.cell(line, self.period), colours().accent, width=2.5 if self.hasFocus() else 1)
            else:
                canvas.text(sizes.font, 0.3 * sizes.font, tr("Nothing matches."), sizes.font, ink=drawing.inks.muted)
        with canvas.moved(0.5, 0.5):
            drawing.header(canvas)
        with canvas.moved(0.5, top + 0.5):
            draw_strips(drawing, canvas)
        with canvas.moved(0, top + sizes.strip * len(drawing.gantt.strips)):
            marks.draw_legend(canvas, drawing.gantt.symbols, sizes.font - 1, drawing.inks)

    def _period_at(self, x: float) -> int | None:
        inside = self.gantt and 0 <= x - self._sizes.names < self._time_width
        return self._nearest_period(x) if inside else None

    def _nearest_period(self, x: float) -> int:
        assert self.gantt
        return max(0, min(floor((x - self._drawing().origin) / self._column), len(self.gantt.periods) - 1))

    def _line_at(self, y: float) -> int | None:
        if not self.gantt or not self._sizes.header <= y < self._strips_top:
            return None
        line = self.verticalScrollBar().value() + int((y - self._sizes.header) / self._sizes.row)
        return line if line < len(self.gantt.rows) else None

    def _movable_at(self, point: QPointF) -> Cell | None:
        line, period = self._line_at(point.y()), self._period_at(point.x())
        if not self.gantt or line is None or period is None or (own := self.gantt.rows[line].line) is None:
            return None
        return (own, period) if can_move(self.gantt.schedule, (own, period)) else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        line, period = self._line_at(event.position().y()), self._period_at(event.position().x())
        self._dragged = self._movable_at(event.position()) if event.button() == Qt.MouseButton.LeftButton else None
        if line is not None or period is not None:
            self.go_to(self.line if line is None else line, self.period if period is None else period)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not (self._dragged and self.gantt):
            movable = self._movable_at(event.position())
            self.viewport().setCursor(Qt.CursorShape.SizeHorCursor if movable else Qt.CursorShape.ArrowCursor)
        elif (period := self._nearest_period(event.position().x())) != self.period:
            self._preview = None if period == self._dragged[1] else self.gantt.with_job_moved(self._dragged, period)
            self.go_to(self.line, period)
            self.previewed.emit(self._preview or self.gantt)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        dragged, self._dragged = self._dragged, None
        self.viewport().update()
        if dragged and dragged[1] != self.period:
            self.move_asked.emit(dragged, self.period)

    def end_preview(self) -> None:
        """Put a dragged job back."""
        self._preview = self._dragged = None
        self.previewed.emit(self.gantt)
        self.viewport().update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.activated.emit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(ZOOM_STEP ** (event.angleDelta().y() / 120), event.position().x())
        else:
            super().wheelEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, page = Qt.Key(event.key()), self.verticalScrollBar().pageStep()
        far = len(self.gantt.periods) if self.gantt else 0
        steps = {Qt.Key.Key_PageUp: (-page, 0), Qt.Key.Key_PageDown: (page, 0)}
        steps |= {Qt.Key.Key_Home: (0, -far), Qt.Key.Key_End: (0, far), **_STEPS}
        if key == Qt.Key.Key_Escape and self._dragged:
            self.go_to(self.line, self._dragged[1])
            self.end_preview()
        elif key in steps and not self._dragged:
            self.go_to(self.line + steps[key][0], self.period + steps[key][1])
        else:
            event.ignore()

    def viewportEvent(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent) or event.type() != QEvent.Type.ToolTip:
            return super().viewportEvent(event)
        QToolTip.showText(event.globalPos(), tip(self.tip_at(event.pos())), self)
        return True

    def tip_at(self, point: QPoint) -> str:
        if not self.gantt:
            return ""
        line, period = self._line_at(point.y()), self._period_at(point.x())
        row = None if line is None else self.gantt.rows[line]
        if period is None:
            return f"{row.label}\n{row.note}".strip() if row else ""
        return self.gantt.describe(row, period) if row and not row.is_heading else self.gantt.describe_period(period)
