"""The Gantt and the lists to tick, cut into pages."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from math import ceil
from typing import Any

from PySide6.QtCore import QRectF

from domain.reports.blocks import Figure
from domain.schedule.gantt import Gantt, Row
from domain.schedule.printed_work import TickList
from gui.charts.canvas import BLACK, Canvas
from gui.charts.lettering import elide, text_width
from gui.charts.looks import ON_PAPER
from gui.printing.pieces import Piece, Room
from gui.schedule import marks
from gui.schedule.drawing import Drawing, Sizes

_FONT = 8
_NARROWEST_PERIOD = 15.0
_TICK_LINE, _TICK_BOX = 14.0, 8.0


def cut_gantt(gantt: Gantt, room: Room) -> Iterator[Piece]:
    """Every piece has the dates, the names and the legend. The plant's figures follow the last row of their dates."""
    sizes = Sizes.fitting(gantt, _FONT, 0.3 * room.width)
    time_width = room.width - sizes.names - sizes.totals
    across = ceil(len(gantt.periods) / max(1, int(time_width / _NARROWEST_PERIOD)))
    per_page = ceil(len(gantt.periods) / across)
    frame, strips = sizes.header + sizes.legend + 6, sizes.strip * len(gantt.strips)
    height = room.first if room.first >= frame + strips + 3 * sizes.row else room.height
    for start in range(0, len(gantt.periods), per_page):
        periods = gantt.periods[start : start + per_page]
        column = time_width / len(periods)
        drawing = Drawing(gantt, sizes, ON_PAPER, room.width, periods, sizes.names - periods.start * column, column)
        rows, last = list(gantt.rows), False
        while not last:
            last = frame + strips + len(rows) * sizes.row <= height
            count = len(rows) if last else _rows_on_page(rows, int((height - frame) / sizes.row))
            yield Piece(frame + count * sizes.row + strips * last, partial(_paint, drawing, rows[:count], last))
            rows, height = rows[count:], room.height


def _rows_on_page(rows: Sequence[Row], fitting: int) -> int:
    """A page starts with an asset or a heading if it can, and the plant's figures are never left alone."""
    most = max(1, min(fitting, len(rows) - 1))
    breaks = (
        n for n in range(most, most // 2, -1) if n < len(rows) and not (rows[n].routine or rows[n - 1].is_heading)
    )
    return next(breaks, most)


def _paint(drawing: Drawing, rows: Sequence[Row], with_strips: bool, canvas: Canvas) -> None:
    sizes = drawing.sizes
    top = sizes.header + len(rows) * sizes.row
    with canvas.moved(0, sizes.header):
        drawing.rows(canvas, rows)
    drawing.header(canvas)
    if with_strips:
        with canvas.moved(0, top):
            drawing.strips(canvas)
        top += sizes.strip * len(drawing.gantt.strips)
    with canvas.moved(0, top + 2):
        marks.draw_legend(canvas, _FONT - 1, ON_PAPER)


def cut_tick_list(ticks: TickList, room: Room) -> Iterator[Piece]:
    widest = max(text_width(text, _FONT) for text, _ in ticks.entries)
    columns = max(1, int(room.width / (widest + _TICK_BOX + 16)))
    lines = [ticks.entries[start : start + columns] for start in range(0, len(ticks.entries), columns)]
    height, title = room.first, ticks.title
    while lines:
        count = max(1, int((height - 4) / _TICK_LINE) - 1)
        part, lines = lines[:count], lines[count:]
        yield Piece((len(part) + 1) * _TICK_LINE + 4, partial(_paint_ticks, title, part, room.width / columns))
        height, title = room.height, f"{ticks.title}, continued"


def _paint_ticks(title: str, lines: Sequence[Sequence[tuple[str, bool]]], column: float, canvas: Canvas) -> None:
    canvas.text(0, 0, title, _FONT, True)
    for line, entries in enumerate(lines, 1):
        for place, (text, ticked) in enumerate(entries):
            box = QRectF(place * column + 3, line * _TICK_LINE + 1, _TICK_BOX, _TICK_BOX)
            canvas.box(box, BLACK)
            if ticked:
                canvas.line(box.left(), box.top(), box.right(), box.bottom(), BLACK)
                canvas.line(box.left(), box.bottom(), box.right(), box.top(), BLACK)
            canvas.text(box.right() + 3, line * _TICK_LINE, elide(text, column - _TICK_BOX - 8, _FONT), _FONT)


PLAN_CUTTERS: dict[type[Figure], Callable[[Any, Room], Iterable[Piece]]] = {Gantt: cut_gantt, TickList: cut_tick_list}
