"""The year planner on its one page."""

from collections.abc import Iterator
from datetime import timedelta
from itertools import groupby

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor

from domain.schedule.handover.year_planner import MARKS, Mark, PlannerRow, YearPlanner
from domain.schedule.model.periods import month_name
from domain.text.dates import long_day
from domain.text.translation import phrase, tr
from gui.charts.canvas import BLACK, CENTRE, GREY, RIGHT, RULE, TINT, Canvas, pen
from gui.charts.lettering import LEADING, SMALLEST, elide, text_width
from gui.charts.looks import ON_PAPER, symbol
from gui.printing.crew.forms import PAD, sheet_header, stacked
from gui.printing.pieces import Piece, Room

# The Gantt's shapes and colours, and the legend's words.
_LOOKS = {
    "renew": (1, 0, phrase("Renew or repair")),
    "test": (2, 3, phrase("Test")),
    "check": (0, 2, phrase("Check")),
    "service": (3, 7, phrase("Service")),
}
_SHUTDOWN_TINT = "#f6dcc0"
_DATES, _LEGEND = 24.0, 18.0
_TALLEST_ROW, _NARROWEST_WEEK, _LEAST_NAMES = 20.0, 10.0, 110.0


def cut_year_planner(planner: YearPlanner, room: Room) -> Iterator[Piece]:
    last = planner.weeks[-1] + timedelta(days=6)
    dates = tr("{first} to {last}", first=long_day(planner.weeks[0]), last=long_day(last))
    header = sheet_header(room.width, planner.title, dates, planner.plant, planner.note)
    grid = _Grid(planner, room.width, room.height - header.height)
    yield stacked([header, Piece(grid.bottom + _LEGEND, grid.paint)])


class _Grid:
    def __init__(self, planner: YearPlanner, width: float, height: float) -> None:
        self._planner, self._width = planner, width
        count = len(planner.rows) + len(planner.hours)
        self._row = min(_TALLEST_ROW, (height - _DATES - _LEGEND) / max(count, 1))
        self._size = max(SMALLEST, min(9, int(self._row / 1.4)))
        widest = max((text_width(f"{row.label}   {row.note}", self._size, True) for row in planner.rows), default=0)
        most = min(width - _NARROWEST_WEEK * len(planner.weeks), 0.35 * width)
        self._names = min(max(widest + 3 * PAD, _LEAST_NAMES), most)
        self._week = (width - self._names) / len(planner.weeks)
        self.bottom = _DATES + count * self._row

    def _cell(self, row: int, week: int) -> QRectF:
        return QRectF(self._names + week * self._week, _DATES + row * self._row, self._week, self._row)

    def _text_top(self, row: int, size: int) -> float:
        return _DATES + (row + 0.5) * self._row - size * LEADING / 2

    def paint(self, canvas: Canvas) -> None:
        planner = self._planner
        for at, row in enumerate(planner.rows):
            for week in row.shutdowns:
                canvas.box(self._cell(at, week), None, _SHUTDOWN_TINT)
        self._paint_dates(canvas)
        for at, row in enumerate(planner.rows):
            self._paint_row(canvas, at, row)
        for at, (label, hours) in enumerate(planner.hours.items(), len(planner.rows)):
            self._paint_row(canvas, at, PlannerRow(label))
            for week, amount in enumerate(hours):
                if amount:
                    self._paint_figure(canvas, self._cell(at, week), max(1, round(amount)))
        for y in (_DATES, _DATES + len(planner.rows) * self._row, self.bottom):
            canvas.line(0, y, self._width, y, BLACK, 0.8)
        with canvas.moved(0, self.bottom + 6):
            self._paint_legend(canvas)

    def _paint_dates(self, canvas: Canvas) -> None:
        weeks = list(enumerate(self._planner.weeks))
        canvas.text(self._names - PAD, 13, tr("Week starting"), SMALLEST, align=RIGHT, ink=GREY)
        for at, day in weeks:
            left = self._cell(0, at).left()
            canvas.line(left, _DATES / 2, left, self.bottom, RULE, 0.3)
            canvas.text(left + self._week / 2, 13, str(day.day), SMALLEST, align=CENTRE)
        for _, run in groupby(weeks, lambda week: week[1].month):
            (at, day), *others = run
            left, name = self._cell(0, at).left(), month_name(day)
            canvas.line(left, 0, left, self.bottom, BLACK)
            if text_width(name, 8, True) + 2 <= self._week * (1 + len(others)):
                canvas.text(left + 2, 1, name, 8, True)
        canvas.line(self._width, 0, self._width, self.bottom, BLACK)

    def _paint_row(self, canvas: Canvas, at: int, row: PlannerRow) -> None:
        top, size = _DATES + at * self._row, self._size
        if row.is_heading:
            canvas.box(QRectF(0, top, self._width, self._row), None, TINT)
        canvas.line(0, top, self._width, top, RULE, 0.3)
        room = (self._width if row.is_heading else self._names) - 2 * PAD
        label = elide(row.label, room, size, row.is_heading)
        canvas.text(PAD, self._text_top(at, size), label, size, row.is_heading)
        used = text_width(label, size, row.is_heading) + 1.5 * PAD
        if row.note and room - used > min(text_width(row.note, size), 8 * size):
            canvas.text(PAD + used, self._text_top(at, size), elide(row.note, room - used, size), size, ink=GREY)
        for week, mark in row.marks.items():
            if self._planner.counts_jobs:
                self._paint_figure(canvas, self._cell(at, week), mark.jobs)
            else:
                _paint_mark(canvas, self._cell(at, week).center(), min(0.3 * min(self._week, self._row), 4), mark)

    def _paint_figure(self, canvas: Canvas, cell: QRectF, figure: int) -> None:
        """One that is too wide for its week is squeezed, which keeps its height."""
        text = str(figure)
        with canvas.moved(cell.center().x(), cell.center().y() - SMALLEST * LEADING / 2):
            canvas.painter.scale(min(1.0, (self._week - 1.5) / text_width(text, SMALLEST)), 1)
            canvas.text(0, 0, text, SMALLEST, align=CENTRE)

    def _paint_legend(self, canvas: Canvas) -> None:
        planner, x = self._planner, 0.0

        def say(text: str, after: float = 0) -> float:
            canvas.text(x + after, 0, text, SMALLEST)
            return after + text_width(text, SMALLEST) + 3 * PAD

        marks = [mark for row in planner.rows for mark in row.marks.values()]
        if planner.counts_jobs:
            x += say(tr("A figure is the number of jobs in that week."))
        elif marks:
            for kind in (kind for kind in MARKS if any(mark.kind == kind for mark in marks)):
                _paint_mark(canvas, QPointF(x + 4, 4.5), 3, Mark(kind, 1, needs_stop=True))
                x += say(tr(_LOOKS[kind][2]), 11)
            x += say(tr("Filled: with a stop. Open: without one."))
        if any(row.shutdowns for row in planner.rows):
            canvas.box(QRectF(x, 0, 9, 9), RULE, _SHUTDOWN_TINT)
            say(tr("Shutdown"), 12)


def _paint_mark(canvas: Canvas, centre: QPointF, radius: float, mark: Mark) -> None:
    shape, colour, _ = _LOOKS[mark.kind]
    canvas.painter.setPen(pen(ON_PAPER.of(colour), 0.8))
    canvas.painter.setBrush(QColor(ON_PAPER.of(colour) if mark.needs_stop else ON_PAPER.paper))
    canvas.painter.drawPath(symbol(shape, radius).translated(centre))
