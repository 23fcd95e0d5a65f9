"""Drawing the plant's figures beneath the Gantt's rows."""

from itertools import groupby

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPolygonF

from domain.schedule.gantt.strips import Strip
from gui.charts.canvas import CENTRE, RIGHT, Canvas, pen
from gui.charts.lettering import elide, text_width
from gui.schedule.gantt import marks
from gui.schedule.gantt.drawing import Drawing


def draw_strips(drawing: Drawing, canvas: Canvas) -> None:
    step, strips = drawing.sizes.strip, drawing.gantt.strips
    drawing.rule(canvas, [step * line for line in range(len(strips) + 1)])
    canvas.line(0, 0, drawing.width, 0, drawing.inks.muted, drawing.sizes.font / 14)
    for line, strip in enumerate(strips):
        with canvas.moved(0, line * step):
            _draw_strip(drawing, canvas, strip)


def _draw_strip(drawing: Drawing, canvas: Canvas, strip: Strip) -> None:
    font, inks, height = drawing.sizes.font, drawing.inks, drawing.sizes.strip
    middle = (height - 1.25 * font) / 2
    canvas.text(font / 2, middle, elide(strip.label, drawing.sizes.names - font, font), font, ink=inks.text)
    canvas.text(drawing.width - font / 2, middle, strip.range_text, font, align=RIGHT, ink=inks.muted)
    texts = {period: strip.texts[period] for period in drawing.periods}
    worded = all(text_width(text, font - 1) < drawing.column - font / 2 for text in texts.values())
    top, bottom = (1.4 if worded else 0.35) * font, height - 0.3 * font
    with drawing.time_area(canvas, height):
        for period in np.flatnonzero(strip.broken).tolist():
            canvas.box(QRectF(drawing.x_of(period), 0, drawing.column, height), None, inks.tint(marks.ALARM, 0.25))
        levels = (bottom - (bottom - top) * strip.shares(values) for values in (strip.values, strip.limit))
        figure, limit = ([(at, y) for at, y in drawing.in_view(level) if np.isfinite(y)] for level in levels)
        if strip.bars:
            canvas.painter.setPen(Qt.PenStyle.NoPen)
            canvas.painter.setBrush(inks.tint(0, 0.6))
            canvas.painter.drawRects(
                [QRectF(drawing.x_of(at + 0.12), y, 0.76 * drawing.column, bottom - y) for at, y in figure]
            )
        else:
            canvas.painter.setPen(pen(inks.of(0), font / 8))
            canvas.painter.drawPolyline(
                QPolygonF([QPointF(drawing.x_of(at + end), y) for at, y in figure for end in (0, 1)])
            )
        canvas.painter.setPen(marks.limit_pen(font, inks))
        for y, group in groupby(limit, lambda step: step[1]):
            for _, run in groupby(enumerate(at for at, _ in group), lambda place: place[1] - place[0]):
                periods = [at for _, at in run]
                canvas.painter.drawLine(QLineF(drawing.x_of(periods[0]), y, drawing.x_of(periods[-1] + 1), y))
        if worded:
            canvas.use(font - 1, ink=inks.text)
            for period, text in texts.items():
                canvas.more_lines(drawing.x_of(period + 0.5), 0.08 * font, [text], CENTRE)
