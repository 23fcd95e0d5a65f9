"""A tree on paper: whole if it fits, else in parts joined by transfer symbols."""

from collections.abc import Iterator
from functools import partial

from domain.system.diagram.pages import Part, split_tree
from domain.system.report import TreeFigure
from gui.charts.canvas import CENTRE, Canvas
from gui.charts.lettering import LEADING, SMALLEST, wrap
from gui.fault_tree.canvas.painting import ON_PAPER, SMALL, paint_drawing
from gui.printing.pieces import Piece, Room

_LEAST_SCALE, _MOST_SCALE = SMALLEST / SMALL + 0.002, 0.85
_TITLE_SIZE, _TITLE_LINES = 9, 2
_GAP, _LEAST_WIDTH = 18, 170  # between parts that stand side by side; and for a title
_TITLE_ROOM = _TITLE_LINES * _TITLE_SIZE * LEADING


def cut_tree(figure: TreeFigure, room: Room) -> Iterator[Piece]:
    sizes = (room.width, room.first - _TITLE_ROOM, room.height - _TITLE_ROOM)
    parts = split_tree(figure.tree, figure.moved, *(size / _LEAST_SCALE for size in sizes))
    _, _, width, height = parts[0].drawing.bounds
    fitting = min(_MOST_SCALE, room.width / width, room.first / height)
    scale = max(_LEAST_SCALE, fitting) if len(parts) == 1 else _LEAST_SCALE
    for row in _side_by_side(parts, room.width):
        spare = (room.width - sum(map(_width, row))) / len(row)
        cells = [(part, _width(part) + spare) for part in row]
        height = max(len(_title(*cell)) * _TITLE_SIZE * LEADING + scale * cell[0].drawing.bounds[3] for cell in cells)
        yield Piece(height, partial(_paint, figure, cells, scale, height))


def _width(part: Part) -> float:
    return max(_LEAST_WIDTH, _LEAST_SCALE * part.drawing.bounds[2])


def _title(part: Part, width: float) -> list[str]:
    return wrap(part.title, width, _TITLE_SIZE, True)[:_TITLE_LINES] if part.title else []


def _side_by_side(parts: list[Part], width: float) -> list[list[Part]]:
    rows = [[parts[0]]]
    for part in parts[1:]:
        if sum(_width(other) + _GAP for other in rows[-1]) + _width(part) > width:
            rows.append([])
        rows[-1].append(part)
    return rows


def _paint(figure: TreeFigure, cells: list[tuple[Part, float]], scale: float, height: float, canvas: Canvas) -> None:
    start = 0.0
    for part, room in cells:
        (left, top, width, _), title = part.drawing.bounds, _title(part, room)
        if start:
            canvas.line(start, 0, start, height, ON_PAPER.line, 0.5)
        canvas.lines(start + room / 2, 0, title, _TITLE_SIZE, True, align=CENTRE)
        with canvas.moved(start + (room - scale * width) / 2, len(title) * _TITLE_SIZE * LEADING):
            canvas.painter.scale(scale, scale)
            canvas.painter.translate(-left, -top)
            paint_drawing(canvas, part.drawing, figure.tree, figure.annotations, ON_PAPER)
        start += room
