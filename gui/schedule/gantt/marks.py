"""The Gantt's symbols. Each action has a shape of its own, so none is told by colour alone."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainterPath, QPen, QPolygonF

from algorithms.schedule.problem import REPAIR, REPLACE
from domain.schedule.results.gantt import Symbol
from domain.schedule.tables import ACTION_WORDS
from gui.charts.canvas import Canvas, pen
from gui.charts.lettering import text_width
from gui.charts.looks import Inks, symbol

ALARM, SHADE, TASK = 6, 5, 2  # among the charts' looks
_LOOKS = {REPAIR: (1, 3), REPLACE: (0, 1)}  # of the colour and of the symbol: a diamond, and a square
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
    painter, (colour, shape), word = canvas.painter, _LOOKS[action], ACTION_WORDS[action]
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


def draw_tasks(canvas: Canvas, cells: Sequence[tuple[QRectF, int]], size: int, inks: Inks) -> None:
    """A triangle, and how many times where it is more than once."""
    canvas.use(size - 1, ink=inks.text)
    centres = []
    for cell, count in cells:
        centre, text = cell.center(), f"×{count:,}"
        width = text_width(text, size - 1)
        if count > 1 and cell.width() > width + size:
            centre -= QPointF(width / 2, 0)
            canvas.more_lines(centre.x() + 0.45 * size, centre.y() - 0.6 * size, [text])
        centres.append(centre + QPointF(0, 0.08 * size))
    _fill_symbols(canvas, _symbol(TASK, 0.26 * size), centres, inks.of(TASK))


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
        Symbol.TASK: lambda cell: draw_tasks(canvas, [(cell, 1)], size, inks),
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
        canvas.text(x, 0.38 * size, each.value, size, ink=inks.muted)
        x += text_width(each.value, size) + 1.1 * size


def limit_pen(size: int, inks: Inks) -> QPen:
    return pen(inks.of(ALARM), size / 12, (3, 2))


def _draw_limit(canvas: Canvas, cell: QRectF, size: int, inks: Inks) -> None:
    canvas.painter.setPen(limit_pen(size, inks))
    canvas.painter.drawLine(QPointF(cell.left(), cell.center().y()), QPointF(cell.right(), cell.center().y()))
