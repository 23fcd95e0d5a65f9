"""Drawing a chart's series inside its axes."""

import math
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPolygonF

from domain.reports.charts import Chart, Series, Style
from gui.charts.canvas import Canvas, pen
from gui.charts.looks import Inks, dashes, draw_bar, symbol
from gui.charts.scales import Scale, bar_pitch, is_sideways

LINE_WIDTH = 1.2
POINT_RADIUS = 2.4
_GRAIN = 0.4  # points nearer than this to each other are drawn once
LINES = (Style.LINE, Style.STEP, Style.DASHED)


@dataclass(frozen=True, eq=False)
class Placed:
    """A series on the canvas. A bar, a cell or an arrow runs from (x, y) to (x2, y2)."""

    series: Series
    look: int
    x: np.ndarray
    y: np.ndarray
    x2: np.ndarray
    y2: np.ndarray

    def box(self, index: int) -> QRectF:
        return QRectF(QPointF(self.x[index], self.y[index]), QPointF(self.x2[index], self.y2[index])).normalized()

    def seen(self, area: QRectF) -> np.ndarray:
        """The marks that reach into the area."""
        across = (np.maximum(self.x, self.x2) >= area.left() - 1) & (np.minimum(self.x, self.x2) <= area.right() + 1)
        down = (np.maximum(self.y, self.y2) >= area.top() - 1) & (np.minimum(self.y, self.y2) <= area.bottom() + 1)
        return np.flatnonzero(across & down)

    @property
    def shades(self) -> np.ndarray:
        """How strongly each cell is shaded, from 0 to 1."""
        values = np.array(self.series.y2 if self.series.y2 is not None else np.ones(len(self.x)), float)
        known = values[np.isfinite(values)]
        low, high = known.min(initial=0.0), known.max(initial=0.0)
        return np.where(np.isfinite(values), (values - low) / (high - low or 1.0), 0.0)


def look_of(chart: Chart, index: int) -> int:
    look = chart.series[index].look
    return index if look is None else look


def dashes_of(chart: Chart, style: Style, look: int) -> tuple[float, ...]:
    """The first solid line is drawn solid whatever its look; those after it differ."""
    looks = [look_of(chart, n) for n, each in enumerate(chart.series) if each.style in (Style.LINE, Style.STEP)]
    if style is Style.DASHED:
        return (3, 2) if not look else (1.5 + look, 2, 0.8, 2) if look % 2 else (1.5 + 1.5 * look, 2)
    return dashes(list(dict.fromkeys(looks)).index(look))


def is_hatched(chart: Chart) -> bool:
    return sum(each.style is Style.BARS for each in chart.series) > 1


def depth(chart: Chart) -> float:
    """Bars and cells are paler under lines and points, which must stand out from them in black and white."""
    return 0.45 if any(each.style in (*LINES, Style.POINTS, Style.TEXT) for each in chart.series) else 1.0


def place(chart: Chart, across: Scale, up: Scale) -> list[Placed]:
    placed = []
    for index, series in enumerate(chart.series):
        x, y = across.of(series.x), up.of(series.y)
        if series.style is Style.BARS and is_sideways(chart):
            y, y2 = _bar_sides(chart, series, y, up)
            x2 = _base(series.x2, across, len(x))
        elif series.style is Style.BARS:
            x, x2 = _bar_sides(chart, series, x, across)
            y2 = _base(series.y2, up, len(y))
        elif series.style is Style.CELLS:
            x, x2 = x - across.stretch / 2, x + across.stretch / 2
            y, y2 = y - up.stretch / 2, y + up.stretch / 2
        elif series.style is Style.BAND:
            x2, y2 = x, _base(series.y2, up, len(y))
        elif series.style is Style.ARROWS:
            x2, y2 = x if series.x2 is None else across.of(series.x2), y if series.y2 is None else up.of(series.y2)
        else:
            x2, y2 = x, y
        placed.append(Placed(series, look_of(chart, index), x, y, x2, y2))
    return placed


def _base(values: object, scale: Scale, count: int) -> np.ndarray:
    """Zero lies off the end of a log axis."""
    found = scale.of(np.zeros(count) if values is None else np.array(values, float))
    return np.where(np.isnan(found), scale.at([scale.span[0]])[0], found)


def _bar_sides(chart: Chart, series: Series, middles: np.ndarray, scale: Scale) -> tuple[np.ndarray, np.ndarray]:
    """Bars that rise from zero at the same places stand side by side, unless others are stacked on them."""
    bars = [each for each in chart.series if each.style is Style.BARS]
    places = [np.asarray(each.y if is_sideways(chart) else each.x, float) for each in bars]
    shared = len(np.unique(np.concatenate(places))) < sum(map(len, places))
    abreast = bars if shared and all(each.y2 is None and each.x2 is None for each in bars) else [series]
    width = 0.76 * abs(bar_pitch(chart) * scale.stretch) / len(abreast)
    first = middles + width * ([each is series for each in abreast].index(True) - len(abreast) / 2)
    return first, first + width


def draw_marks(canvas: Canvas, chart: Chart, marks: Placed, area: QRectF, inks: Inks) -> None:
    style, painter, colour = marks.series.style, canvas.painter, inks.of(marks.look)
    if style in LINES:
        x, y = (np.repeat(marks.x, 2)[1:], np.repeat(marks.y, 2)[:-1]) if style is Style.STEP else (marks.x, marks.y)
        painter.setPen(pen(colour, LINE_WIDTH, dashes_of(chart, style, marks.look)))
        for run in _unbroken(x, y):
            painter.drawPolyline(_polygon(x[run], y[run]))
        if len(marks.x) == 1:
            _draw_points(canvas, marks, area, inks)
    elif style is Style.BAND:
        shade = QColor(colour)
        shade.setAlphaF(0.16)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(shade)
        for run in _unbroken(marks.x, marks.y):
            back = run[::-1]
            painter.drawPolygon(_polygon(np.r_[marks.x[run], marks.x[back]], np.r_[marks.y[run], marks.y2[back]]))
    elif style is Style.POINTS:
        _draw_points(canvas, marks, area, inks)
    elif style is Style.BARS:
        for index in marks.seen(area):
            bar = marks.box(index).intersected(area.adjusted(-2, -2, 2, 2))
            draw_bar(canvas, bar, marks.look, inks, is_hatched(chart), depth(chart))
    elif style is Style.CELLS:
        shades = marks.shades * depth(chart)
        for index in marks.seen(area):
            canvas.box(marks.box(index), inks.paper, inks.tint(marks.look, 0.06 + 0.94 * shades[index]))
    elif style is Style.ARROWS:
        for index in marks.seen(area):
            draw_arrow(canvas, QLineF(marks.x[index], marks.y[index], marks.x2[index], marks.y2[index]), colour)


def _unbroken(x: np.ndarray, y: np.ndarray) -> list[np.ndarray]:
    """The runs of points between missing ones."""
    known = np.flatnonzero(~np.isnan(x + y))
    return [run for run in np.split(known, np.flatnonzero(np.diff(known) > 1) + 1) if len(run)]


def _polygon(x: np.ndarray, y: np.ndarray) -> QPolygonF:
    moved = (np.diff(x // _GRAIN, prepend=np.inf) != 0) | (np.diff(y // _GRAIN, prepend=np.inf) != 0)
    moved[-1] = True
    return QPolygonF(list(map(QPointF, x[moved].tolist(), y[moved].tolist())))


def _draw_points(canvas: Canvas, marks: Placed, area: QRectF, inks: Inks) -> None:
    seen = marks.seen(area)
    radius = POINT_RADIUS * (1.5 if len(marks.x) <= 2 else 1 if len(seen) < 150 else 0.65)
    _, distinct = np.unique(np.round(marks.x[seen]) + 1j * np.round(marks.y[seen]), return_index=True)
    shape = symbol(marks.look, radius)
    canvas.painter.setPen(pen(inks.of(marks.look), 0.6))
    canvas.painter.setBrush(inks.tint(marks.look, 0.6))
    for index in seen[distinct]:
        canvas.painter.drawPath(shape.translated(marks.x[index], marks.y[index]))


def draw_arrow(canvas: Canvas, line: QLineF, colour: str) -> None:
    """It stops short of its end, where a point usually is."""
    if line.length() < 1:
        return
    line.setLength(max(line.length() - POINT_RADIUS - 1.5, line.length() / 2))
    canvas.painter.setPen(pen(colour, 0.7))
    canvas.painter.setBrush(QColor(colour))
    canvas.painter.drawLine(line)
    with canvas.moved(line.x2(), line.y2(), math.degrees(math.atan2(line.dy(), line.dx()))):
        canvas.painter.drawPolygon(QPolygonF([QPointF(0, 0), QPointF(-5.5, 1.9), QPointF(-5.5, -1.9)]))
