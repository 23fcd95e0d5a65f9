"""The outlines of the standard symbols (IEC 61025), and of the lines between them."""

import math
from functools import cache

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainterPath, QPolygonF

from domain.system.diagram.layout import Link
from domain.system.tables import BASIC, HOUSE, INHIBIT, PRIORITY_AND, STANDBY, UNDEVELOPED

SIZE = 30
TRANSFER = "transfer"
_HALF = SIZE / 2


@cache
def outline(kind: str | None) -> QPainterPath:
    """SIZE wide and high, hanging from (0, 0)."""
    path = QPainterPath()
    if kind == BASIC:
        path.addEllipse(QRectF(-_HALF + 1, 0, SIZE - 2, SIZE - 2))
    elif kind == UNDEVELOPED:
        _polygon(path, (0, 0), (_HALF, 14), (0, 28), (-_HALF, 14))
    elif kind == INHIBIT:
        _polygon(path, (0, 0), (13, 7.5), (13, 22.5), (0, SIZE), (-13, 22.5), (-13, 7.5))
    elif kind == STANDBY:
        path.addRect(QRectF(-_HALF, 0, SIZE, SIZE))
    elif kind == HOUSE:
        _polygon(path, (0, 0), (14, 11), (14, 28), (-14, 28), (-14, 11))
    elif kind == TRANSFER:
        _polygon(path, (0, 0), (_HALF, 26), (-_HALF, 26))
    elif kind == "not":
        path.addEllipse(QRectF(-3.5, 0, 7, 7))
        _polygon(path, (0, 7), (14, SIZE), (-14, SIZE))
    elif kind in ("and", PRIORITY_AND):
        path.moveTo(_HALF, SIZE)
        path.arcTo(QRectF(-_HALF, 0, SIZE, SIZE), 0, 180)
        path.lineTo(-_HALF, SIZE)
        path.closeSubpath()
        if kind == PRIORITY_AND:
            path.moveTo(-_HALF, SIZE - 4)
            path.lineTo(_HALF, SIZE - 4)
    elif kind is None:
        path.addRect(QRectF(-12, 0, 24, SIZE))
    else:
        foot = SIZE - 4 if kind == "xor" else SIZE
        path.moveTo(-_HALF, foot)
        path.cubicTo(-_HALF - 1, 14, -11, 5, 0, 0)
        path.cubicTo(11, 5, _HALF + 1, 14, _HALF, foot)
        path.quadTo(0, foot - 11, -_HALF, foot)
        if kind == "xor":
            path.moveTo(_HALF, SIZE)
            path.quadTo(0, SIZE - 11, -_HALF, SIZE)
            path.quadTo(0, SIZE - 11, _HALF, SIZE)  # back again, so that it encloses nothing to fill
    return path


def _polygon(path: QPainterPath, *corners: tuple[float, float]) -> None:
    path.addPolygon(QPolygonF([QPointF(*corner) for corner in corners]))
    path.closeSubpath()


def link_path(link: Link) -> QPainterPath:
    """To be stroked, never filled."""
    (x0, y0), (x, y) = link.points[-2:]
    length = math.hypot(x - x0, y - y0) or 1
    dx, dy, path = (x - x0) / length, (y - y0) / length, QPainterPath()
    end = (x - 8 * dx, y - 8 * dy) if link.head == "ring" else (x, y)
    path.addPolygon(QPolygonF([QPointF(*point) for point in (*link.points[:-1], end)]))
    if link.head == "ring":
        path.addEllipse(QPointF(x - 4 * dx, y - 4 * dy), 4, 4)
    elif link.head:
        path.moveTo(x - 8 * dx + 3 * dy, y - 8 * dy - 3 * dx)
        path.lineTo(x, y)
        path.lineTo(x - 8 * dx - 3 * dy, y - 8 * dy + 3 * dx)
    return path
