"""A table over as many pages as it needs, with its header on each and no row cut that a page could hold."""

from collections.abc import Sequence
from functools import partial
from itertools import accumulate, pairwise
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF

from domain.reports.blocks import Listing
from domain.text.translation import tr
from gui.charts.canvas import BLACK, GREY, LEFT, RIGHT, RULE, TINT, Canvas, pen
from gui.charts.lettering import LEADING, elide, wrap
from gui.printing.columns import PAD, Band, bands, is_numeric
from gui.printing.flow import Flow
from gui.printing.pieces import Piece
from gui.printing.prose import BODY, add_title

Row = list[list[str]]  # the lines of each cell
_TICK_COLUMN, _TICK_BOX = 16.0, 8.0
_MOST_HEADER_LINES = 12
_INDENT = 12.0
_KEPT_WHOLE = 10  # rows


class _Placed(NamedTuple):
    lines: Row
    starts: bool  # else it runs on from the page before
    number: int


def add_listing(flow: Flow, listing: Listing) -> None:
    if not listing.headers:
        return
    parts = bands(listing, flow.width - _TICK_COLUMN * listing.tick_boxes)
    for number, band in enumerate(parts, 1):
        part = tr("columns, part {number} of {count}", number=number, count=len(parts)) if len(parts) > 1 else ""
        caption = f"{listing.caption} ({part})" if listing.caption and part else listing.caption or part.capitalize()
        if caption:
            flow.space(8)
            add_title(flow, caption, BODY)
            flow.space(3)
        _Table(listing, band).add_to(flow, caption)
        flow.space(9)


class _Table:
    def __init__(self, listing: Listing, band: Band) -> None:
        self._listing, self._band = listing, band
        self._line = band.size * LEADING
        self._padding = 7.0 if listing.tick_boxes else 4.0
        self._edges = edges = list(accumulate(band.widths, initial=_TICK_COLUMN * listing.tick_boxes))
        self._width = edges[-1]
        numeric = [is_numeric(listing, column) for column in band.columns]
        # Text steps away from a figure on its left, if it has the room.
        indents = [min(slack, _INDENT) * after for slack, after in zip(band.slack, [False, *numeric], strict=False)]
        self._anchors = [
            (edges[place + 1] - PAD, RIGHT) if right else (edges[place] + PAD + indents[place], LEFT)
            for place, right in enumerate(numeric)
        ]
        self._header = [cell[:_MOST_HEADER_LINES] for cell in self._wrapped(listing.headers, bold=True)]

    def _wrapped(self, cells: Sequence[str], bold: bool = False) -> Row:
        band = self._band
        return [
            wrap(cells[column] if column < len(cells) else "", width - 2 * PAD, band.size, bold)
            for column, width in zip(band.columns, band.widths, strict=True)
        ]

    def _height(self, row: Row) -> float:
        return max(map(len, row)) * self._line + self._padding

    def add_to(self, flow: Flow, caption: str) -> None:
        header = self._height(self._header)
        note = elide(tr("{caption} (continued)", caption=caption), flow.width, 8) if caption else ""
        whole_page = flow.height - header - 13 * bool(note)
        together = self._listing.rows[: 3 if len(self._listing.rows) > _KEPT_WHOLE else _KEPT_WHOLE]
        first_rows = sum(self._height(self._wrapped(cells)) for cells in together)
        left = flow.room(header + min(first_rows, flow.height / 4)).first - header
        rows: list[_Placed] = []
        used = 0.0

        def turn_page() -> None:
            nonlocal rows, used, left
            if rows:
                flow.add(Piece(header + used, partial(self._paint, rows)))
            flow.new_page()
            if rows and note:
                flow.add(Piece(13, lambda canvas: canvas.text(0, 0, note, 8, ink=GREY)))
            rows, used, left = [], 0.0, flow.left - header

        merged = self._listing.merged
        for number, cells in enumerate(self._listing.rows):
            unshared = ["" if (number, at) in merged else text for at, text in enumerate(cells)] if merged else cells
            row, starts = self._wrapped(unshared), True
            height = self._height(row)
            if used + height > left and (height <= whole_page or left - used < 4 * self._line):
                turn_page()
            if merged and not rows:
                height = self._height(row := self._wrapped(cells))
            while used + height > left:  # taller than a page, so it runs on to the next
                count = max(1, int((left - used - self._padding) / self._line))
                rows.append(_Placed([cell[:count] for cell in row], starts, number))
                used += self._height(rows[-1][0])
                row, starts = [cell[count:] for cell in row], False
                height = self._height(row)
                turn_page()
            rows.append(_Placed(row, starts, number))
            used += height
        flow.add(Piece(header + used, partial(self._paint, rows)))

    def _paint(self, rows: Sequence[_Placed], canvas: Canvas) -> None:
        tops = list(accumulate((self._height(row.lines) for row in rows), initial=self._height(self._header)))
        canvas.box(QRectF(0, 0, self._width, tops[0]), None, TINT)
        rules = [QLineF(0, top, self._width, top) for top in tops]
        if self._listing.tints or self._listing.merged:
            rules = [*self._paint_cells(canvas, rows, tops), rules[-1]]
        canvas.painter.setPen(pen(RULE, 0.4))
        canvas.painter.drawLines(rules)
        canvas.line(0, tops[0], self._width, tops[0], BLACK)
        canvas.use(self._band.size, bold=True)
        self._paint_row(canvas, self._header, 0)
        canvas.use(self._band.size)
        for row, top in zip(rows, tops, strict=False):
            self._paint_row(canvas, row.lines, top)
        if self._listing.tick_boxes:
            for row, top in zip(rows, tops, strict=False):
                if row.starts:
                    canvas.box(QRectF(PAD, top + 4.3, _TICK_BOX, _TICK_BOX), BLACK)

    def _paint_cells(self, canvas: Canvas, rows: Sequence[_Placed], tops: Sequence[float]) -> list[QLineF]:
        """Tints them, and gives the rules that box each in."""
        rules = [QLineF(edge, tops[0], edge, tops[-1]) for edge in self._edges]
        for row, (top, bottom) in zip(rows, pairwise(tops), strict=True):
            for column, (left, right) in zip(self._band.columns, pairwise(self._edges), strict=True):
                if tint := self._listing.tints.get((row.number, column)):
                    canvas.box(QRectF(left, top, right - left, bottom - top), None, tint)
                if (row.number, column) not in self._listing.merged:
                    rules.append(QLineF(left, top, right, top))
        return rules

    def _paint_row(self, canvas: Canvas, row: Row, top: float) -> None:
        for lines, (x, align) in zip(row, self._anchors, strict=True):
            canvas.more_lines(x, top + self._padding / 2, lines, align)
