"""The Gantt's symbols. Each action has a shape of its own, so none is told by colour alone."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainterPath, QPen, QPolygonF

from algorithms.schedule.problem import REPAIR, REPLACE
from domain.schedule.gantt.chart import Symbol
from domain.schedule.tables import ACTION_WORDS
from domain.text.translation import tr
from gui.charts.canvas import Canvas, pen
from gui.charts.lettering import text_width
from gui.charts.looks import Inks, symbol

ALARM, SHADE, TASK, OUTAGE = 6, 5, 2, 4  # among the charts' looks
_LOOKS = {REPAIR: (1, 3), REPLACE: (0, 1)}  # of the colour and of the symbol: a diamond, and a square
# Of the colour and of the symbol, and the radius in font sizes.
_TASK_LOOKS = {
    "renew": (0, 1, 0.34),
    "check": (2, 0, 0.26),
    "test": (3, 2, 0.27),
    "service": (7, 3, 0.24),
    "": (5, 1, 0.2),
}
_TICK = ((-0.9, 0.0), (-0.25, 0.7), (1.0, -0.8))

_symbol = cache(symbol)


def shade(inks: Inks, level: int) -> QColor:
    return inks.tint(SHADE, 0.05 * level)


def draw_inspections(canvas: Canvas, centres: Sequence[QPointF], size: float, inks: Inks) -> None:
    dot = pen(inks.muted, size / 2.8)
    dot.setCapStyle(Qt.PenCapStyle.RoundCap)
    canvas.painter.setPen(dot)
    canvas.painter.drawPoints(QPolygonF(centres))


def draw_jobs(canvas: Canvas, cells: Sequence[QRectF], action: int, size: int, inks: Inks) -> None:
    """Bars of one size, with the action's word where it fits. A replacement's is solid, and a repair's pale."""
    if not cells:
        return
    painter, (colour, shape), word = canvas.painter, _LOOKS[action], tr(ACTION_WORDS[action])
    solid, room = action == REPLACE, cells[0].width()
    radius, bars = min(0.3 * size, room / 3.4), [cell.adjusted(0.8, 0.14 * size, -0.8, -0.14 * size) for cell in cells]
    worded = room > text_width(word, size) + 2.6 * size
    painter.setPen(pen(inks.of(colour), size / 12))
    painter.setBrush(QColor(inks.of(colour)) if solid else inks.tint(colour, 0.28))
    painter.drawRects(bars)
    left = -(text_width(word, size) + size) / 2 + radius if worded else 0
    centres = [bar.center() + QPointF(left, 0) for bar in bars]
    _fill_symbols(canvas, _symbol(shape, radius), centres, inks.paper if solid else inks.of(colour))
    if worded:
        canvas.use(size, ink=inks.paper if solid else inks.text)
        for centre in centres:
            canvas.more_lines(centre.x() + size - radius, centre.y() - 0.62 * size, [word])


def draw_tasks(canvas: Canvas, cells: Sequence[tuple[QRectF, int]], kind: str, size: int, inks: Inks) -> None:
    """The kind's symbol, and how many times where it is more than once. No kind stands for all of an asset's."""
    if not cells:
        return
    colour, shape, radius = _TASK_LOOKS[kind]
    canvas.use(size - 1, ink=inks.text)
    centres, room = [], cells[0][0].width()
    for cell, count in cells:
        centre = cell.center()
        if count > 1 and room > (width := text_width(text := f"×{count:,}", size - 1)) + size:
            centre -= QPointF(width / 2, 0)
            canvas.more_lines(centre.x() + 0.45 * size, centre.y() - 0.6 * size, [text])
        centres.append(centre)
    _fill_symbols(canvas, _symbol(shape, min(radius * size, room / 2.6)), centres, inks.of(colour))


def draw_late(canvas: Canvas, cell: QRectF, size: int, inks: Inks) -> None:
    canvas.painter.setPen(pen(inks.of(ALARM), size / 8, (2, 1)))
    canvas.painter.setBrush(Qt.BrushStyle.NoBrush)
    canvas.painter.drawRect(cell.adjusted(0.8, 0.1 * size, -0.8, -0.1 * size))


def draw_outage(canvas: Canvas, area: QRectF, size: int, inks: Inks) -> None:
    """A tint between two heavy lines."""
    canvas.box(area, None, inks.tint(OUTAGE, 0.22))
    for x in (area.left(), area.right()):
        canvas.line(x, area.top(), x, area.bottom(), inks.of(OUTAGE), size / 8)


def _fill_symbols(canvas: Canvas, path: QPainterPath, centres: Iterable[QPointF], ink: str) -> None:
    canvas.painter.setPen(Qt.PenStyle.NoPen)
    canvas.painter.setBrush(QColor(ink))
    for centre in centres:
        canvas.painter.drawPath(path.translated(centre))


def draw_pin(canvas: Canvas, cell: QRectF, size: int, inks: Inks) -> None:
    """A heavy frame with a folded corner."""
    frame, fold = cell.adjusted(0.8, 0.1 * size, -0.8, -0.1 * size), min(0.6 * size, cell.width() / 2)
    canvas.box(frame, inks.text, width=size / 8)
    corner = frame.topRight()
    canvas.painter.setBrush(QColor(inks.text))
    canvas.painter.drawPolygon(QPolygonF([corner, corner - QPointF(fold, 0), corner + QPointF(0, fold)]))


def draw_done(canvas: Canvas, cell: QRectF, size: int, inks: Inks) -> None:
    reach = min(0.4 * size, cell.width() / 3)
    centre = QPointF(max(cell.center().x(), cell.right() - 1.7 * reach), cell.center().y())
    canvas.painter.setPen(pen(inks.of(TASK), size / 12))
    canvas.painter.setBrush(QColor(inks.paper))
    canvas.painter.drawEllipse(centre, 1.4 * reach, 1.4 * reach)
    canvas.painter.setPen(pen(inks.of(TASK), size / 6))
    canvas.painter.drawPolyline(QPolygonF([centre + QPointF(x, y) * 0.85 * reach for x, y in _TICK]))


def draw_closed(canvas: Canvas, area: QRectF, size: int, inks: Inks) -> None:
    with canvas.moved():
        canvas.painter.setClipRect(area, Qt.ClipOperation.IntersectClip)
        canvas.painter.setPen(pen(inks.tint(SHADE, 0.5), size / 16))
        for step in range(int((area.height() + area.width()) / (0.7 * size)) + 1):
            top = area.top() + 0.7 * size * step
            canvas.painter.drawLine(QPointF(area.left(), top), QPointF(area.right(), top - area.width()))


def draw_legend(canvas: Canvas, symbols: Iterable[Symbol], size: int, inks: Inks) -> None:
    """One line, twice as high as its lettering."""
    painters: dict[Symbol, Callable[[QRectF], None]] = {
        Symbol.INSPECT: lambda cell: draw_inspections(canvas, [cell.center()], size, inks),
        Symbol.REPAIR: lambda cell: draw_jobs(canvas, [cell], REPAIR, size, inks),
        Symbol.REPLACE: lambda cell: draw_jobs(canvas, [cell], REPLACE, size, inks),
        Symbol.RENEW: lambda cell: draw_tasks(canvas, [(cell, 1)], "renew", size, inks),
        Symbol.CHECK: lambda cell: draw_tasks(canvas, [(cell, 1)], "check", size, inks),
        Symbol.TEST: lambda cell: draw_tasks(canvas, [(cell, 1)], "test", size, inks),
        Symbol.SERVICE: lambda cell: draw_tasks(canvas, [(cell, 1)], "service", size, inks),
        Symbol.TASKS: lambda cell: draw_tasks(canvas, [(cell, 1)], "", size, inks),
        Symbol.LATE: lambda cell: draw_late(canvas, cell, size, inks),
        Symbol.SHUTDOWN: lambda cell: draw_outage(canvas, cell, size, inks),
        Symbol.PINNED: lambda cell: draw_pin(canvas, cell, size, inks),
        Symbol.DONE: lambda cell: draw_done(canvas, cell, size, inks),
        Symbol.CLOSED: lambda cell: draw_closed(canvas, cell, size, inks),
        Symbol.SHADE: lambda cell: canvas.box(cell, None, shade(inks, 4)),
        Symbol.LIMIT: lambda cell: _draw_limit(canvas, cell, size, inks),
    }
    x = 0.3 * size
    for each in symbols:
        if each in painters:
            painters[each](QRectF(x, 0.35 * size, 1.7 * size, 1.3 * size))
            x += 2 * size
        canvas.text(x, 0.38 * size, tr(each.value), size, ink=inks.muted)
        x += text_width(tr(each.value), size) + 0.8 * size


def limit_pen(size: int, inks: Inks) -> QPen:
    return pen(inks.of(ALARM), size / 12, (3, 2))


def _draw_limit(canvas: Canvas, cell: QRectF, size: int, inks: Inks) -> None:
    canvas.painter.setPen(limit_pen(size, inks))
    canvas.painter.drawLine(QPointF(cell.left(), cell.center().y()), QPointF(cell.right(), cell.center().y()))
