"""Drawing a part of the Gantt, alike on the screen and on paper."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from heapq import nlargest
from itertools import groupby
from math import ceil

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt

from algorithms.schedule.problem import INSPECT, REPAIR, REPLACE
from domain.schedule.gantt.chart import Gantt
from domain.schedule.gantt.rows import Row
from domain.schedule.model.periods import month_name
from domain.text.translation import tr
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
        longest = nlargest(20, gantt.rows, key=lambda row: len(row.label) + len(row.note))
        needed = (text_width(row.label + row.note, font, not row.task) + 2.6 * font for row in longest)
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
        return round(2.3 * self.font * self.strip_growth)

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

    def rule(self, canvas: Canvas, tops: Sequence[float]) -> None:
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
        canvas.text(font / 2, low, tr("Asset"), font, True, ink=inks.text)
        canvas.text(self.width - font / 2, 0.2 * font, tr("Whole plan, expected"), font, align=RIGHT, ink=inks.muted)
        self._totals(canvas, low, (tr("Failures"), self.gantt.cost_header), True)
        with self.time_area(canvas, height):
            for label, group in groupby(self.periods, self._band):
                band = list(group)
                left = max(self.x_of(band[0]), self.sizes.names)
                canvas.line(left, 0, left, height, inks.muted, font / 20)
                if self.x_of(band[-1] + 1) - left > text_width(label, font, True) + font / 2:
                    canvas.text(left + font / 3, 0.2 * font, label, font, True, ink=inks.text)
            labels = {period: self._label(period) for period in self.periods}
            small = font if self.column > 2 * font else font - 2
            every = ceil((max(text_width(label, small) for label in labels.values()) + font / 3) / self.column)
            for period, label in labels.items():
                centre = self.x_of(period + 0.5)
                if period in broken:
                    area = QRectF(self.x_of(period), low, self.column, height - low)
                    canvas.box(area, None, inks.tint(marks.ALARM, 0.25))
                    fits = every == 1 and text_width(f"{label} !", font, True) < self.column
                    canvas.text(centre, low, f"{label} !" if fits else "!", font, True, CENTRE, inks.of(marks.ALARM))
                elif period % every == (every - 1) // 2 or calendar.periods < every:
                    canvas.text(centre, low, label, small, align=CENTRE, ink=inks.text)
        canvas.line(0, height, self.width, height, inks.muted, font / 14)

    @property
    def _by_day(self) -> bool:
        return self.gantt.schedule.calendar.period_hours < 24 * 28

    def _band(self, period: int) -> str:
        calendar = self.gantt.schedule.calendar
        year = calendar.first_day(period).year
        if not self._by_day:
            return str(year)
        month, room = (
            month_name(calendar.first_day(period)),
            self.column * 24 * 28 / calendar.period_hours / self.sizes.font,
        )
        return f"{month} {year}" if room > 5.2 else f"{month} {year % 100:02}" if room > 3.6 else str(year)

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
            self._outages(canvas, rows)
            for period in self.gantt.schedule.planning.problem.closed.intersection(self.periods):
                marks.draw_closed(canvas, QRectF(self.x_of(period), 0, self.column, height), self.sizes.font, self.inks)
        self.rule(canvas, [step * line for line in range(len(rows) + 1)])
        with self.time_area(canvas, height):
            self._jobs(canvas, rows)
            self._states(canvas, rows)
        for line, row in enumerate(rows):
            self._name(canvas, row, step * line)

    def cell(self, line: int, period: int) -> QRectF:
        return QRectF(self.x_of(period), line * self.sizes.row, self.column, self.sizes.row)

    def in_view(self, cells: np.ndarray) -> Iterator[tuple[int, int]]:
        return zip(self.periods, cells[self.periods.start : self.periods.stop].tolist(), strict=True)

    def _shades(self, canvas: Canvas, rows: Sequence[Row]) -> None:
        areas, step = defaultdict(list), self.sizes.row
        for line, row in enumerate(rows):
            if row.line is not None:
                for level, group in groupby(self.in_view(self.gantt.shades[row.line]), lambda cell: cell[1]):
                    run = list(group)
                    areas[level].append(QRectF(self.x_of(run[0][0]), line * step, len(run) * self.column, step))
        canvas.painter.setPen(Qt.PenStyle.NoPen)
        for level in areas.keys() - {0}:
            canvas.painter.setBrush(marks.shade(self.inks, level))
            canvas.painter.drawRects(areas[level])

    def _outages(self, canvas: Canvas, rows: Sequence[Row]) -> None:
        planning, step = self.gantt.schedule.planning, self.sizes.row
        for outage in planning.crew.outages:
            left, width = self.x_of(outage.periods.start), len(outage.periods) * self.column
            stopped = (
                row.line is not None and outage.covers(planning.asset_at(row.line), outage.periods.start)
                for row in rows
            )
            for is_stopped, group in groupby(enumerate(stopped), lambda pair: pair[1]):
                if is_stopped and (run := list(group)):
                    marks.draw_outage(
                        canvas, QRectF(left, run[0][0] * step, width, len(run) * step), self.sizes.font, self.inks
                    )

    def _jobs(self, canvas: Canvas, rows: Sequence[Row]) -> None:
        font, schedule = self.sizes.font, self.gantt.schedule
        bars: dict[int, list[QRectF]] = {REPAIR: [], REPLACE: []}
        dots, tasks = [], defaultdict[str, list[tuple[QRectF, int]]](list)
        for at, row in enumerate(rows):
            if row.line is None:
                continue
            if row.task or row.folded:
                counts = (
                    schedule.task_counts[row.line - len(schedule.plan)]
                    if row.task
                    else self.gantt.folded_counts[row.line]
                )
                tasks[row.task.kind if row.task else ""] += [
                    (self.cell(at, period), n) for period, n in self.in_view(counts) if n
                ]
            for period, action in () if row.task else self.in_view(schedule.plan[row.line]):
                if action == INSPECT:
                    dots.append(QPointF(self.x_of(period + 0.5), (at + 0.5) * self.sizes.row))
                elif action in bars:
                    bars[action].append(self.cell(at, period))
        marks.draw_inspections(canvas, dots, min(font, self.column), self.inks)
        for kind, counted in tasks.items():
            marks.draw_tasks(canvas, counted, kind, font, self.inks)
        for action, cells in bars.items():
            marks.draw_jobs(canvas, cells, action, font, self.inks)

    def _states(self, canvas: Canvas, rows: Sequence[Row]) -> None:
        places, gantt = {row.line: at for at, row in enumerate(rows)}, self.gantt
        pinned = gantt.schedule.planning.pins.keys() - gantt.done_cells
        for draw, cells in (
            (marks.draw_late, gantt.late_cells),
            (marks.draw_pin, pinned),
            (marks.draw_done, gantt.done_cells),
        ):
            for line, period in cells:
                if line in places and period in self.periods:
                    draw(canvas, self.cell(places[line], period), self.sizes.font, self.inks)

    def _name(self, canvas: Canvas, row: Row, top: float) -> None:
        font, inks = self.sizes.font, self.inks
        text_top = top + (self.sizes.row - 1.25 * font) / 2
        if row.is_heading:
            canvas.box(QRectF(0, top, self.width, self.sizes.row), None, inks.tint(0, 0.14))
            canvas.text(font / 2, text_top, elide(row.label, self.width - font, font, True), font, True, ink=inks.text)
            return
        left, bold = (1.3 if row.task else 0.5) * font, row.task is None
        room = self.sizes.names - left - font / 3
        # An asset's name must show in full; a task's interval is worth more than the end of its text.
        kept = min(text_width(row.note, font) + font / 2, room / 2) if row.task else 0
        label = elide(row.label, room - kept, font, bold)
        canvas.text(left, text_top, label, font, bold, ink=inks.text)
        used = text_width(label, font, bold) + font / 2
        if room - used > 3 * font:
            canvas.text(left + used, text_top, elide(row.note, room - used + 0.01, font), font, ink=inks.muted)
        self._totals(canvas, text_top, self.gantt.totals(row))
