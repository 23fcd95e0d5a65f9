"""Inspections to tick off, cut into pages."""

from collections.abc import Iterator, Sequence
from functools import partial
from math import ceil

from PySide6.QtCore import QRectF

from domain.schedule.printing.work_lists import Round, TickGrid, TickList
from gui.charts.canvas import BLACK, CENTRE, GREY, TINT, Canvas
from gui.charts.lettering import SMALLEST, elide, text_width
from gui.printing.pieces import Piece, Room

_FONT = 8
_LINE, _BOX, _PAD = 14.0, 8.0, 3.5
_HEADER = 2 * _LINE - 2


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
        height, title = room.height, f"{ticks.title}, continued"


def _paint_list(title: str, lines: Sequence[Sequence[tuple[str, bool]]], column: float, canvas: Canvas) -> None:
    canvas.text(0, 0, title, _FONT, True)
    for line, entries in enumerate(lines, 1):
        for place, (text, ticked) in enumerate(entries):
            left = place * column + _PAD
            _paint_box(canvas, left, line * _LINE + 1, ticked)
            canvas.text(left + _BOX + 3, line * _LINE, elide(text, column - _BOX - 8, _FONT), _FONT)


def cut_tick_grid(grid: TickGrid, room: Room) -> Iterator[Piece]:
    """Every piece has the names and the dates."""
    column = max(text_width(due, SMALLEST) for _, due in grid.periods) + 4
    names = min(0.3 * room.width, max(text_width(each.asset, _FONT, True) for each in grid.rounds) + 4 * _PAD)
    names = max(names, text_width("Inspect", _FONT, True) + 4 * _PAD)
    least_hint = 0.2 * room.width * any(each.hint for each in grid.rounds)
    across = ceil(len(grid.periods) / max(1, int((room.width - names - least_hint) / column)))
    per_page, height = ceil(len(grid.periods) / across), room.first
    column = column if least_hint else (room.width - names) / per_page
    for start in range(0, len(grid.periods), per_page):
        periods, rounds = range(start, min(start + per_page, len(grid.periods))), grid.rounds
        while rounds:
            count = max(1, int((height - _HEADER) / _LINE))
            part, rounds = rounds[:count], rounds[count:]
            paint = partial(_paint_grid, grid, part, periods, (names, column, room.width))
            yield Piece(_HEADER + len(part) * _LINE, paint)
            height = room.height


def _paint_grid(
    grid: TickGrid, rounds: Sequence[Round], periods: range, widths: tuple[float, float, float], canvas: Canvas
) -> None:
    names, column, width = widths
    first = width - len(periods) * column
    canvas.box(QRectF(0, 0, width, _HEADER), None, TINT)
    canvas.text(_PAD, _PAD, "Inspect", _FONT, True)
    if any(each.hint for each in grid.rounds):
        canvas.text(names, _PAD, "Look first at what failed most", _FONT, True)
    canvas.text(first - text_width("Due by", SMALLEST) - _PAD, _LINE, "Due by", SMALLEST, ink=GREY)
    centres = {period: first + (place + 0.5) * column for place, period in enumerate(periods)}
    for period, centre in centres.items():
        canvas.text(centre, _PAD, grid.periods[period][0], _FONT, True, CENTRE)
        canvas.text(centre, _LINE, grid.periods[period][1], SMALLEST, align=CENTRE)
    canvas.line(0, _HEADER, width, _HEADER, BLACK)
    for line, each in enumerate(rounds):
        top = _HEADER + line * _LINE
        canvas.text(_PAD, top + 2, elide(each.asset, names - 2 * _PAD, _FONT, True), _FONT, True)
        canvas.text(names, top + 2.5, elide(each.hint, max(0.0, first - names), SMALLEST), SMALLEST)
        for period, centre in centres.items():
            if (done := each.done[period]) is not None:
                _paint_box(canvas, centre - _BOX / 2, top + (_LINE - _BOX) / 2, done)
        canvas.line(0, top + _LINE, width, top + _LINE)
