"""Drawing a part of the Gantt, alike on the screen and on paper."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import groupby
from math import ceil

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPolygonF

from algorithms.schedule.problem import INSPECT, REPAIR, REPLACE
from domain.schedule.results.gantt import Gantt, Row, Strip
from gui.charts.canvas import CENTRE, RIGHT, Canvas, pen
from gui.charts.lettering import elide, text_width
from gui.charts.looks import Inks
from gui.schedule.gantt import marks


@dataclass(frozen=True)
class Sizes:
    """All follow from the size of the lettering."""

    font: int
    names: float  # the width of the rows' names
    row_growth: float = 1.0
    strip_growth: float = 1.0

    @classmethod
    def fitting(cls, gantt: Gantt, font: int, most: float) -> "Sizes":
        longest = sorted(gantt.rows, key=lambda row: len(row.label) + len(row.note))[-20:]
        needed = (text_width(row.label + row.note, font, True) + 2 * font for row in longest)
        return cls(font, min(most, max([10 * font, *needed])))

    def filling(self, gantt: Gantt, height: float) -> "Sizes":
        """With the rows and the strips grown into the height that a small plant leaves free."""
        rows, strips = self.row * len(gantt.rows), self.strip * len(gantt.strips)
        free = height - self.header - self.legend - len(gantt.rows) - len(gantt.strips)  # less what rounding adds
        row_growth = min(max(free / (rows + strips), 1.0), 1.6)
        strip_growth = min(max((free - rows * row_growth) / strips, 1.0), 2.2)
        return replace(self, row_growth=row_growth, strip_growth=strip_growth)

    @property
    def row(self) -> float:
        return round(1.7 * self.font * self.row_growth)

    @property
    def header(self) -> float:
        return round(3 * self.font)

    @property
    def strip(self) -> float:
        return round(2.6 * self.font * self.strip_growth)

    @property
    def totals(self) -> float:
        return 11 * self.font

    @property
    def legend(self) -> float:
        return 2 * self.font


@dataclass(frozen=True)
class Drawing:
    """Each part is drawn from (0, 0). Period p starts at `origin + p * column`."""

    gantt: Gantt
    sizes: Sizes
    inks: Inks
    width: float
    periods: range  # those in view
    origin: float
    column: float

    def x_of(self, period: float) -> float:
        return self.origin + period * self.column

    @property
    def _right(self) -> float:
        return self.width - self.sizes.totals

    @contextmanager
    def time_area(self, canvas: Canvas, height: float) -> Iterator[None]:
        with canvas.moved():
            area = QRectF(self.sizes.names, 0, self._right - self.sizes.names, height)
            canvas.painter.setClipRect(area, Qt.ClipOperation.IntersectClip)
            yield

    def _rule(self, canvas: Canvas, tops: Sequence[float]) -> None:
        """Lines between periods and along these heights."""
        edges = range(self.periods.start, self.periods.stop + 1) if self.column > self.sizes.font else ()
        across = [x for x in map(self.x_of, edges) if self.sizes.names < x < self._right]
        canvas.painter.setPen(pen(self.inks.grid, self.sizes.font / 14))
        upright = [QLineF(x, tops[0], x, tops[-1]) for x in (self.sizes.names, *across, self._right)]
        canvas.painter.drawLines([*upright, *(QLineF(0, top, self.width, top) for top in tops)])

    def header(self, canvas: Canvas) -> None:
        calendar, font, inks, height = self.gantt.schedule.calendar, self.sizes.font, self.inks, self.sizes.header
        low, broken = 1.55 * font, self.gantt.broken_periods
        canvas.box(QRectF(0, 0, self.width, height), None, marks.shade(inks, 2))
        canvas.text(font / 2, low, "Asset", font, True, ink=inks.text)
        canvas.text(self.width - font / 2, 0.2 * font, "Whole plan, expected", font, align=RIGHT, ink=inks.muted)
        self._totals(canvas, low, ("Failures", self.gantt.cost_header), True)
        with self.time_area(canvas, height):
            for label, group in groupby(self.periods, self._band):
                band = list(group)
                left = max(self.x_of(band[0]), self.sizes.names)
                canvas.line(left, 0, left, height, inks.muted, font / 20)
                if self.x_of(band[-1] + 1) - left > text_width(label, font, True) + font / 2:
                    canvas.text(left + font / 3, 0.2 * font, label, font, True, ink=inks.text)
            labels = {period: self._label(period) for period in self.periods}
            every = ceil((max(text_width(label, font) for label in labels.values()) + font / 3) / self.column)
            for period, label in labels.items():
                centre = self.x_of(period + 0.5)
                if period in broken:
                    area = QRectF(self.x_of(period), low, self.column, height - low)
                    canvas.box(area, None, inks.tint(marks.ALARM, 0.25))
                    fits = every == 1 and text_width(f"{label} !", font, True) < self.column
                    canvas.text(centre, low, f"{label} !" if fits else "!", font, True, CENTRE, inks.of(marks.ALARM))
                elif period % every == (every - 1) // 2 or calendar.periods < every:
                    canvas.text(centre, low, label, font, align=CENTRE, ink=inks.text)
        canvas.line(0, height, self.width, height, inks.muted, font / 14)

    @property
    def _by_day(self) -> bool:
        return self.gantt.schedule.calendar.period_hours < 24 * 28

    def _band(self, period: int) -> str:
        calendar = self.gantt.schedule.calendar
        year = calendar.first_day(period).year
        if not self._by_day:
            return str(year)
        month = calendar.short_name(period).split()[-1]
        roomy = self.column * 24 * 28 / calendar.period_hours > 5.2 * self.sizes.font
        return f"{month} {year}" if roomy else str(year)

    def _label(self, period: int) -> str:
        calendar = self.gantt.schedule.calendar
        in_month = self._by_day and not self._band(period).isdecimal()
        return str(calendar.first_day(period).day) if in_month else calendar.short_name(period)

    def _totals(self, canvas: Canvas, top: float, texts: tuple[str, str], bold: bool = False) -> None:
        font = self.sizes.font
        canvas.use(font, bold, self.inks.text)
        canvas.more_lines(self._right + 4.3 * font, top, texts[:1], RIGHT)
        canvas.more_lines(self.width - font / 2, top, texts[1:], RIGHT)

    def rows(self, canvas: Canvas, rows: Sequence[Row]) -> None:
        step = self.sizes.row
        height = step * len(rows)
        with self.time_area(canvas, height):
            self._shades(canvas, rows)
            for period in self.gantt.schedule.planning.problem.closed.intersection(self.periods):
                marks.draw_closed(canvas, QRectF(self.x_of(period), 0, self.column, height), self.sizes.font, self.inks)
        self._rule(canvas, [step * line for line in range(len(rows) + 1)])
        with self.time_area(canvas, height):
            self._jobs(canvas, rows)
            self._states(canvas, rows)
        for line, row in enumerate(rows):
            self._name(canvas, row, step * line)

    def cell(self, line: int, period: int) -> QRectF:
        return QRectF(self.x_of(period), line * self.sizes.row, self.column, self.sizes.row)

    def _in_view(self, cells: np.ndarray) -> Iterator[tuple[int, int]]:
        return zip(self.periods, cells[self.periods.start : self.periods.stop].tolist(), strict=True)

    def _shades(self, canvas: Canvas, rows: Sequence[Row]) -> None:
        areas, step = defaultdict(list), self.sizes.row
        for line, row in enumerate(rows):
            if row.asset is not None:
                for level, group in groupby(self._in_view(self.gantt.shades[row.asset]), lambda cell: cell[1]):
                    run = list(group)
                    areas[level].append(QRectF(self.x_of(run[0][0]), line * step, len(run) * self.column, step))
        canvas.painter.setPen(Qt.PenStyle.NoPen)
        for level in areas.keys() - {0}:
            canvas.painter.setBrush(marks.shade(self.inks, level))
            canvas.painter.drawRects(areas[level])

    def _jobs(self, canvas: Canvas, rows: Sequence[Row]) -> None:
        font, plan = self.sizes.font, self.gantt.schedule.plan
        bars: dict[int, list[QRectF]] = {REPAIR: [], REPLACE: []}
        dots, tasks = [], []
        for line, row in enumerate(rows):
            if row.routine:
                tasks += [(self.cell(line, period), n) for period, n in self._in_view(row.routine.counts) if n]
            elif row.asset is not None:
                middle = (line + 0.5) * self.sizes.row
                for period, action in self._in_view(plan[row.asset]):
                    if action == INSPECT:
                        dots.append(QPointF(self.x_of(period + 0.5), middle))
                    elif action in bars:
                        bars[action].append(self.cell(line, period))
        marks.draw_inspections(canvas, dots, min(font, self.column), self.inks)
        marks.draw_tasks(canvas, tasks, font, self.inks)
        for action, cells in bars.items():
            marks.draw_jobs(canvas, cells, action, font, self.inks)

    def _states(self, canvas: Canvas, rows: Sequence[Row]) -> None:
        lines = {row.routine.task.id if row.routine else row.asset: line for line, row in enumerate(rows)}
        done = self.gantt.done_cells
        for draw, cells in ((marks.draw_pin, self.gantt.schedule.planning.pins.keys() - done), (marks.draw_done, done)):
            for key, period in cells:
                if key in lines and period in self.periods:
                    draw(canvas, self.cell(lines[key], period), self.sizes.font, self.inks)

    def _name(self, canvas: Canvas, row: Row, top: float) -> None:
        font, inks = self.sizes.font, self.inks
        text_top = top + (self.sizes.row - 1.25 * font) / 2
        if row.is_heading:
            canvas.box(QRectF(0, top, self.width, self.sizes.row), None, inks.tint(0, 0.14))
            canvas.text(font / 2, text_top, elide(row.label, self.width - font, font, True), font, True, ink=inks.text)
            return
        left, bold = (1.3 if row.routine else 0.5) * font, row.routine is None
        room = self.sizes.names - left - font / 3
        # An asset's name must show in full; a task's interval is worth more than the end of its text.
        kept = min(text_width(row.note, font) + font / 2, room / 2) if row.routine else 0
        label = elide(row.label, room - kept, font, bold)
        canvas.text(left, text_top, label, font, bold, ink=inks.text)
        used = text_width(label, font, bold) + font / 2
        if room - used > 3 * font:
            canvas.text(left + used, text_top, elide(row.note, room - used + 0.01, font), font, ink=inks.muted)
        self._totals(canvas, text_top, self.gantt.totals(row))

    def strips(self, canvas: Canvas) -> None:
        step, strips = self.sizes.strip, self.gantt.strips
        self._rule(canvas, [step * line for line in range(len(strips) + 1)])
        canvas.line(0, 0, self.width, 0, self.inks.muted, self.sizes.font / 14)
        for line, strip in enumerate(strips):
            with canvas.moved(0, line * step):
                self._strip(canvas, strip)

    def _strip(self, canvas: Canvas, strip: Strip) -> None:
        font, inks, height = self.sizes.font, self.inks, self.sizes.strip
        middle = (height - 1.25 * font) / 2
        canvas.text(font / 2, middle, strip.label, font, ink=inks.text)
        canvas.text(self.width - font / 2, middle, strip.range_text, font, align=RIGHT, ink=inks.muted)
        texts = {period: strip.texts[period] for period in self.periods}
        worded = all(text_width(text, font - 1) < self.column - font / 2 for text in texts.values())
        top, bottom = (1.4 if worded else 0.35) * font, height - 0.3 * font
        with self.time_area(canvas, height):
            for period in np.flatnonzero(strip.broken).tolist():
                canvas.box(QRectF(self.x_of(period), 0, self.column, height), None, inks.tint(marks.ALARM, 0.25))
            levels = (bottom - (bottom - top) * strip.shares(values) for values in (strip.values, strip.limit))
            figure, limit = ([(at, y) for at, y in self._in_view(level) if np.isfinite(y)] for level in levels)
            canvas.painter.setPen(marks.limit_pen(font, inks))
            for y, group in groupby(limit, lambda step: step[1]):
                for _, run in groupby(enumerate(at for at, _ in group), lambda place: place[1] - place[0]):
                    periods = [at for _, at in run]
                    canvas.painter.drawLine(QLineF(self.x_of(periods[0]), y, self.x_of(periods[-1] + 1), y))
            canvas.painter.setPen(pen(inks.of(0), font / 8))
            canvas.painter.drawPolyline(
                QPolygonF([QPointF(self.x_of(at + end), y) for at, y in figure for end in (0, 1)])
            )
            if worded:
                canvas.use(font - 1, ink=inks.text)
                for period, text in texts.items():
                    canvas.more_lines(self.x_of(period + 0.5), 0.08 * font, [text], CENTRE)
