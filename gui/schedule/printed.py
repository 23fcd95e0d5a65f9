"""The Gantt cut into pages, and the list of the plan's printed figures."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from math import ceil
from typing import Any

from domain.reports.blocks import Figure
from domain.schedule.gantt.chart import Gantt
from domain.schedule.gantt.rows import Row
from domain.schedule.printing.work_lists import TickList
from gui.charts.canvas import Canvas
from gui.charts.looks import ON_PAPER
from gui.printing.pieces import Piece, Room
from gui.schedule.gantt import marks
from gui.schedule.gantt.drawing import Drawing, Sizes
from gui.schedule.gantt.strips import draw_strips
from gui.schedule.printed_ticks import cut_tick_list

_FONT = 8
_NARROWEST_PERIOD = 8.0
_LEAST_WITH_STRIPS = 3  # rows


def cut_gantt(gantt: Gantt, room: Room) -> Iterator[Piece]:
    """Every piece has the dates, the names and the legend. The plant's figures follow the last row of their dates."""
    sizes = Sizes.fitting(gantt, _FONT, 0.36 * room.width)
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
    most = max(1, min(fitting, len(rows) - _LEAST_WITH_STRIPS))
    breaks = (n for n in range(most, most // 2, -1) if n < len(rows) and not (rows[n].task or rows[n - 1].is_heading))
    return next(breaks, most)


def _paint(drawing: Drawing, rows: Sequence[Row], with_strips: bool, canvas: Canvas) -> None:
    sizes = drawing.sizes
    top = sizes.header + len(rows) * sizes.row
    with canvas.moved(0, sizes.header):
        drawing.rows(canvas, rows)
    drawing.header(canvas)
    if with_strips:
        with canvas.moved(0, top):
            draw_strips(drawing, canvas)
        top += sizes.strip * len(drawing.gantt.strips)
    with canvas.moved(0, top + 2):
        marks.draw_legend(canvas, drawing.gantt.symbols, _FONT - 1, ON_PAPER)


PLAN_CUTTERS: dict[type[Figure], Callable[[Any, Room], Iterable[Piece]]] = {
    Gantt: cut_gantt,
    TickList: cut_tick_list,
}
