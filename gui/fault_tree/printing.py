"""A tree on paper: whole if it fits, else in parts joined by transfer symbols."""

from collections.abc import Iterator
from functools import partial

from domain.system.parts import Part, split_tree
from domain.system.report import TreeFigure
from gui.charts.canvas import Canvas
from gui.charts.lettering import LEADING, SMALLEST, wrap
from gui.fault_tree.painting import ON_PAPER, SMALL, paint_drawing
from gui.printing.pieces import Piece, Room

_LEAST_SCALE, _MOST_SCALE = SMALLEST / SMALL + 0.002, 0.85
_TITLE_SIZE, _TITLE_LINES = 9, 2
_TITLE_ROOM = _TITLE_LINES * _TITLE_SIZE * LEADING


def cut_tree(figure: TreeFigure, room: Room) -> Iterator[Piece]:
    sizes = (room.width, room.first - _TITLE_ROOM, room.height - _TITLE_ROOM)
    parts = split_tree(figure.tree, figure.moved, *(size / _LEAST_SCALE for size in sizes))
    for part in parts:
        _, _, width, height = part.drawing.bounds
        fitting = min(_MOST_SCALE, room.width / width, room.first / height)
        scale = max(_LEAST_SCALE, fitting) if len(parts) == 1 else _LEAST_SCALE
        title = wrap(part.title, room.width, _TITLE_SIZE, True)[:_TITLE_LINES] if part.title else []
        paint = partial(_paint, figure, part, title, scale, (room.width - scale * width) / 2)
        yield Piece(len(title) * _TITLE_SIZE * LEADING + scale * height, paint)


def _paint(figure: TreeFigure, part: Part, title: list[str], scale: float, indent: float, canvas: Canvas) -> None:
    left, top, _, _ = part.drawing.bounds
    canvas.lines(0, 0, title, _TITLE_SIZE, True)
    with canvas.moved(indent, len(title) * _TITLE_SIZE * LEADING):
        canvas.painter.scale(scale, scale)
        canvas.painter.translate(-left, -top)
        paint_drawing(canvas, part.drawing, figure.tree, figure.annotations, ON_PAPER)
