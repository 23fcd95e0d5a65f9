"""How series are told apart: each has a colour, and with it a dash, a symbol and a hatching of its own."""

import math
from dataclasses import dataclass

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainterPath, QPolygonF

from gui.charts.canvas import BLACK, GREY, Canvas, pen
from gui.core.theme import DARK, LIGHT

_DASHES = ((), (5, 2), (1.2, 1.6), (6, 1.6, 1.2, 1.6), (9, 3), (5, 1.4, 1.2, 1.4, 1.2, 1.4), (2.5, 2.5))
_HATCHES = ((), (1,), (-1,), (1, -1), (0,), (0, 1), (0, -1))  # the slopes of its lines
_CORNERS = ((20, 0), (4, 45), (3, 0), (4, 0), (3, 180), (5, 0), (3, 90))  # of the symbol, and its turn


@dataclass(frozen=True)
class Inks:
    paper: str
    text: str
    muted: str
    grid: str
    series: tuple[str, ...]

    def of(self, look: int) -> str:
        return self.series[look % len(self.series)]

    def tint(self, look: int, strength: float) -> QColor:
        """The series' colour thinned with the paper's. It is opaque, which every printer can draw."""
        ink, paper = QColor(self.of(look)), QColor(self.paper)
        channels = ((ink.red(), paper.red()), (ink.green(), paper.green()), (ink.blue(), paper.blue()))
        red, green, blue = (round(low + strength * (high - low)) for high, low in channels)
        return QColor(red, green, blue)


_ON_WHITE = ("#1565b0", "#c8500a", "#00795c", "#9c3f8c", "#7a6400", "#44505c", "#b3261e", "#00768f")
_ON_DARK = ("#6cb2f2", "#f5a05a", "#4fd1a5", "#e39ad6", "#e0cb55", "#b8c2cc", "#ff8f87", "#5fd0e6")
ON_PAPER = Inks("#ffffff", BLACK, GREY, "#dcdcdc", _ON_WHITE)
ON_LIGHT = Inks(LIGHT.base, LIGHT.text, LIGHT.muted, "#e6e9ed", _ON_WHITE)
ON_DARK = Inks(DARK.base, DARK.text, DARK.muted, "#31363d", _ON_DARK)


def dashes(look: int) -> tuple[float, ...]:
    return _DASHES[look % len(_DASHES)]


def symbol(look: int, radius: float) -> QPainterPath:
    corners, turn = _CORNERS[look % len(_CORNERS)]
    reach = radius * (1 + 3 / corners**2 + (corners == 3) * 0.1)  # so that all look about as large
    angles = (math.radians(turn + 360 * corner / corners) for corner in range(corners))
    path = QPainterPath()
    path.addPolygon(QPolygonF([QPointF(reach * math.sin(angle), -reach * math.cos(angle)) for angle in angles]))
    path.closeSubpath()
    return path


def draw_bar(canvas: Canvas, area: QRectF, look: int, inks: Inks, hatched: bool, depth: float) -> None:
    slopes = _HATCHES[look % len(_HATCHES)] if hatched else ()
    canvas.box(area, inks.of(look), inks.tint(look, 0.2 if slopes else 0.65 * depth))
    if not slopes or min(area.width(), area.height()) < 1.5:
        return
    lines = []
    for slope in slopes:
        rise = slope * area.width()
        first, last = area.top() - max(rise, 0), area.bottom() - min(rise, 0)
        heights = (first + 4 * step for step in range(int((last - first) / 4) + 1))
        lines += [QLineF(area.left(), y, area.right(), y + rise) for y in heights]
    with canvas.moved():
        canvas.painter.setClipRect(area, Qt.ClipOperation.IntersectClip)
        canvas.painter.setPen(pen(inks.of(look), 0.6))
        canvas.painter.drawLines(lines)
