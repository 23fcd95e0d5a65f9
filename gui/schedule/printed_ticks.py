"""Inspections to tick off, cut into pages."""

from collections.abc import Iterator, Sequence
from functools import partial

from PySide6.QtCore import QRectF

from domain.schedule.printing.work_lists import TickList
from domain.text.translation import tr
from gui.charts.canvas import BLACK, Canvas
from gui.charts.lettering import elide, text_width
from gui.printing.pieces import Piece, Room

_FONT = 8
_LINE, _BOX, _PAD = 14.0, 8.0, 3.5


def _paint_box(canvas: Canvas, left: float, top: float, ticked: bool) -> None:
    box = QRectF(left, top, _BOX, _BOX)
    canvas.box(box, BLACK)
    if ticked:
        canvas.line(box.left(), box.top(), box.right(), box.bottom(), BLACK)
        canvas.line(box.left(), box.bottom(), box.right(), box.top(), BLACK)


def cut_tick_list(ticks: TickList, room: Room) -> Iterator[Piece]:
    widest = max(text_width(text, _FONT) for text, _ in ticks.entries)
    columns = max(1, int(room.width / (widest + _BOX + 16)))
    lines = [ticks.entries[start : start + columns] for start in range(0, len(ticks.entries), columns)]
    height, title = room.first, ticks.title
    while lines:
        count = max(1, int((height - 4) / _LINE) - 1)
        part, lines = lines[:count], lines[count:]
        yield Piece((len(part) + 1) * _LINE + 4, partial(_paint_list, title, part, room.width / columns))
        height, title = room.height, tr("{title}, continued", title=ticks.title)


def _paint_list(title: str, lines: Sequence[Sequence[tuple[str, bool]]], column: float, canvas: Canvas) -> None:
    canvas.text(0, 0, title, _FONT, True)
    for line, entries in enumerate(lines, 1):
        for place, (text, ticked) in enumerate(entries):
            left = place * column + _PAD
            _paint_box(canvas, left, line * _LINE + 1, ticked)
            canvas.text(left + _BOX + 3, line * _LINE, elide(text, column - _BOX - 8, _FONT), _FONT)
