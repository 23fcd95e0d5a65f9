"""A net on paper: whole if its text stays readable, else in sheets that overlap a little."""

import math
from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QRectF

from domain.nets.drawing import NetFigure
from domain.text.translation import tr
from gui.charts.canvas import Canvas
from gui.charts.lettering import SMALLEST
from gui.fault_tree.canvas.painting import ON_PAPER
from gui.nets.painting import TEXT, paint_net
from gui.printing.pieces import Piece, Room

_LEAST_SCALE, _MOST_SCALE = SMALLEST / TEXT + 0.002, 0.85
_OVERLAP, _TITLE = 110, 14


def cut_net(figure: NetFigure, room: Room) -> Iterator[Piece]:
    left, top, width, height = figure.bounds
    scale = max(_LEAST_SCALE, min(_MOST_SCALE, room.width / width, room.first / height))
    if scale * width <= room.width + 1e-6 and scale * height <= room.height + 1e-6:
        yield Piece(scale * height, partial(_paint, figure, QRectF(*figure.bounds), scale, ""))
        return
    across, down = room.width / scale, (room.height - _TITLE) / scale
    cells = {
        (int((y - top - 50) // (down - _OVERLAP)), int((x - left - 60) // (across - _OVERLAP)))
        for x, y in figure.points.values()
    }
    if math.ceil(width) <= across:
        cells = {(row, 0) for row, _ in cells}
    for row, column in sorted(cells):
        y = row * (down - _OVERLAP)
        area = QRectF(left + column * (across - _OVERLAP), top + y, across, min(down, height - y))
        words = tr("Row {row}, column {column} of the drawing", row=row + 1, column=column + 1)
        yield Piece(_TITLE + scale * area.height(), partial(_paint, figure, area, scale, words))


def _paint(figure: NetFigure, area: QRectF, scale: float, words: str, canvas: Canvas) -> None:
    canvas.text(0, 0, words, 9, True)
    with canvas.moved(0, _TITLE if words else 0):
        canvas.painter.scale(scale, scale)
        canvas.painter.translate(-area.topLeft())
        canvas.painter.setClipRect(area)
        paint_net(canvas, figure, ON_PAPER, area)
