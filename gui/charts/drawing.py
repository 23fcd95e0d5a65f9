"""A whole chart at one size: its title, legend, axes and marks."""

from PySide6.QtCore import QLineF, QRectF, Qt

from domain.reports.charts import Chart, Series, Style
from gui.charts.canvas import CENTRE, RIGHT, Canvas, pen
from gui.charts.labels import Labeller
from gui.charts.lettering import LEADING, elide, text_width, wrap
from gui.charts.looks import Inks, draw_bar, symbol
from gui.charts.marks import (
    LINE_WIDTH,
    LINES,
    POINT_RADIUS,
    dashes_of,
    depth,
    draw_arrow,
    draw_marks,
    is_hatched,
    place,
)
from gui.charts.scales import Scale, Span, full_spans, ticks

_TITLE, _TEXT, _TICK = 9, 8, 7
_ROW = _TEXT * LEADING + 1
_SAMPLE = 22  # the width of a series' sample in the legend
_SLANT, _SLANTED_REACH = -40, (0.77, 0.65)  # and its cosine and sine
_BACK_TO_FRONT = (Style.CELLS, Style.BAND, Style.BARS, Style.ARROWS, *LINES, Style.POINTS, Style.TEXT)


class Drawing:
    """`spans` are the positions in view; by default, all of the chart."""

    def __init__(self, chart: Chart, width: float, height: float, spans: tuple[Span, Span] | None = None) -> None:
        self.chart, self._width, self._height = chart, max(width, 120.0), max(height, 70.0)
        x_span, y_span = spans or full_spans(chart)
        self._title = wrap(chart.title, self._width, _TITLE, True)[:2] if chart.title else []
        self._legend = self._lay_out_legend()
        top = self._legend[-1][2] + _ROW + 5 if self._legend else len(self._title) * _TITLE * LEADING + 6
        self.area = self._fit_axes(x_span, y_span, top)
        if chart.square:
            x_span, y_span = self._squared(x_span, y_span)
            self.area = self._fit_axes(x_span, y_span, top)
            x_span, y_span = self._squared(x_span, y_span)
        self.across = Scale(chart.x, x_span, self.area.left(), self.area.right())
        self.up = Scale(chart.y, y_span, self.area.bottom(), self.area.top())
        self.marks = place(chart, self.across, self.up)

    def _lay_out_legend(self) -> list[tuple[int, float, float]]:
        """Each named series' number, and where its entry starts."""
        entries, names = [], set()
        x, y = 0.0, len(self._title) * _TITLE * LEADING + 2
        for index, series in enumerate(self.chart.series):
            if series.name and series.name not in names and series.style is not Style.TEXT:
                names.add(series.name)
                width = _SAMPLE + text_width(self._legend_text(series), _TEXT)
                if x and x + width > self._width:
                    x, y = 0.0, y + _ROW
                entries.append((index, x, y))
                x += width + 12
        return entries

    def _legend_text(self, series: Series) -> str:
        return elide(series.name, self._width - _SAMPLE, _TEXT)

    def _fit_axes(self, x_span: Span, y_span: Span, top: float) -> QRectF:
        x, y = self.chart.x, self.chart.y
        below = 3.0 if x.hidden else _ROW + 3 + (_ROW + 1) * bool(x.label)
        tall = self._height - top - below
        self._y_ticks = [
            (position, elide(text, self._width / 3, _TICK))
            for position, text in ticks(y, y_span, tall / (_TICK + 1.5 if y.categories else 22))
        ]
        left = 5 + _widest(self._y_ticks) + (_ROW + 3) * bool(y.label and not y.hidden)
        wide = self._width - left - 4
        self._x_ticks = ticks(x, x_span, wide / (12 if x.categories else 45))
        if not x.categories:
            self._x_ticks = ticks(x, x_span, wide / max(32, _widest(self._x_ticks) + 9))
        self._slanted = bool(x.categories) and (_widest(self._x_ticks) + 3) * len(self._x_ticks) > wide
        if self._slanted:
            longest = min(_widest(self._x_ticks), 0.3 * self._height / _SLANTED_REACH[1], 110)
            self._x_ticks = [(position, elide(text, longest, _TICK)) for position, text in self._x_ticks]
            below += longest * _SLANTED_REACH[1] - 3
            left = max(left, _widest(self._x_ticks[:1]) * _SLANTED_REACH[0] - wide / len(self._x_ticks) / 2)
        right = 4 if x.categories else max(4.0, _widest(self._x_ticks[-1:]) / 2)
        return QRectF(left, top, max(self._width - left - right, 10), max(self._height - top - below, 10))

    def _squared(self, x_span: Span, y_span: Span) -> tuple[Span, Span]:
        """One scale on both axes: a grid of categories shrinks to its shape, and other axes widen."""
        area, (x0, x1), (y0, y1) = self.area, x_span, y_span
        unit = min(area.width() / (x1 - x0), area.height() / (y1 - y0))
        if self.chart.x.categories or any(series.style is Style.CELLS for series in self.chart.series):
            if not self.chart.x.categories or (_widest(self._x_ticks) + 3 < unit and not self._slanted):
                area.setSize(QRectF(0, 0, unit * (x1 - x0), unit * (y1 - y0)).size())
            return x_span, y_span
        more_x, more_y = (area.width() / unit - (x1 - x0)) / 2, (area.height() / unit - (y1 - y0)) / 2
        return (x0 - more_x, x1 + more_x), (y0 - more_y, y1 + more_y)

    def paint(self, canvas: Canvas, inks: Inks) -> None:
        canvas.lines(0, 0, self._title, _TITLE, True, ink=inks.text)
        for index, x, y in self._legend:
            with canvas.moved(x, y):
                self._paint_sample(canvas, index, inks)
                canvas.text(_SAMPLE, 0, self._legend_text(self.chart.series[index]), _TEXT, ink=inks.text)
        self._paint_axes(canvas, inks)
        with canvas.moved():
            canvas.painter.setClipRect(self.area.adjusted(-2, -3, 3, 2), Qt.ClipOperation.IntersectClip)
            for marks in sorted(self.marks, key=lambda marks: _BACK_TO_FRONT.index(marks.series.style)):
                draw_marks(canvas, self.chart, marks, self.area, inks)
        labeller = Labeller(canvas, self.area, inks)
        for guide in self.chart.guides:
            labeller.guide(guide, self.across, self.up)
        for marks in self.marks:
            labeller.marks(marks, self.chart)

    def _paint_sample(self, canvas: Canvas, index: int, inks: Inks) -> None:
        style, look = self.chart.series[index].style, self.marks[index].look
        line, box = QLineF(0, 5, _SAMPLE - 4, 5), QRectF(3, 1, _SAMPLE - 8, 8)
        if style in LINES:
            canvas.painter.setPen(pen(inks.of(look), LINE_WIDTH, dashes_of(self.chart, style, look)))
            canvas.painter.drawLine(line)
        elif style is Style.POINTS:
            canvas.painter.setPen(pen(inks.of(look), 0.6))
            canvas.painter.setBrush(inks.tint(look, 0.6))
            canvas.painter.drawPath(symbol(look, POINT_RADIUS).translated(_SAMPLE - 9, 5))
        elif style is Style.ARROWS:
            draw_arrow(canvas, QLineF(0, 5, _SAMPLE, 5), inks.of(look))
        elif style is Style.BAND:
            canvas.box(box, None, inks.tint(look, 0.2))
        else:
            draw_bar(canvas, box, look, inks, style is Style.BARS and is_hatched(self.chart), depth(self.chart))

    def _paint_axes(self, canvas: Canvas, inks: Inks) -> None:
        area, x_axis, y_axis = self.area, self.chart.x, self.chart.y
        for position, text in self._y_ticks:
            y = float(self.up.at([position])[0])
            if not y_axis.categories:
                canvas.line(area.left(), y, area.right(), y, inks.grid)
            canvas.text(area.left() - 4, y - _TICK * LEADING / 2, text, _TICK, align=RIGHT, ink=inks.text)
        for position, text in self._x_ticks:
            x = float(self.across.at([position])[0])
            if not x_axis.categories:
                canvas.line(x, area.top(), x, area.bottom(), inks.grid)
            with canvas.moved(x, area.bottom() + 3, _SLANT * self._slanted):
                top, align = (-3.0, RIGHT) if self._slanted else (0.0, CENTRE)
                canvas.text(0, top, text, _TICK, align=align, ink=inks.text)
        if not x_axis.hidden:
            canvas.line(area.left(), area.bottom(), area.right(), area.bottom(), inks.muted)
            top = self._height - _ROW if self._slanted else area.bottom() + _ROW + 4
            canvas.text(
                area.center().x(), top, elide(x_axis.label, self._width, _TEXT), _TEXT, False, CENTRE, inks.text
            )
        if not y_axis.hidden:
            canvas.line(area.left(), area.top(), area.left(), area.bottom(), inks.muted)
            label = elide(y_axis.label, self._height - len(self._title) * _ROW, _TEXT)
            with canvas.moved(0, max(area.center().y(), len(self._title) * _ROW + text_width(label, _TEXT) / 2), -90):
                canvas.text(0, 0, label, _TEXT, align=CENTRE, ink=inks.text)


def _widest(found: list[tuple[float, str]]) -> float:
    return max((text_width(text, _TICK) for _, text in found), default=0.0)
