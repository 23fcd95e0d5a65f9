"""A trade's sheet cut into pages, each of which says whose it is and which day and area it goes on with."""

from collections.abc import Iterator

from PySide6.QtCore import QRectF

from domain.schedule.handover.sheets import Day, TradeSheet
from domain.text.translation import tr
from gui.charts.canvas import BLACK, RIGHT, TINT, Canvas
from gui.charts.lettering import elide
from gui.printing.crew.forms import PAD, boxes_to_fill, gap, sheet_header, stacked
from gui.printing.crew.job_cards import Card, card_of
from gui.printing.pieces import Piece, Room

_DAY, _AREA = 11, 9
_BETWEEN_CARDS, _SIGN_OFF = 6.0, 32.0


class _Pager:
    def __init__(self, sheet: TradeSheet, room: Room) -> None:
        self._room = room
        self._header = sheet_header(room.width, sheet.title, sheet.dates, sheet.plant, sheet.load if sheet.days else "")
        self.pages = [[self._header]]
        self._under: tuple[Day | None, str | None] = (None, None)  # the headings that this page has shown last
        self._begun: Day | None = None

    @property
    def _left(self) -> float:
        return self._room.height - sum(piece.height for piece in self.pages[-1])

    def _turn(self) -> None:
        self.pages.append([self._header])
        self._under = (None, None)

    def _headings(self, day: Day, area: str) -> list[Piece]:
        width, is_new_day = self._room.width, self._under[0] is not day
        pieces = [_day_band(width, day, is_continued=self._begun is day)] if is_new_day else []
        if area and (is_new_day or self._under[1] != area):
            pieces.append(_area_line(width, area))
        return pieces if pieces and area else [*pieces, gap(_BETWEEN_CARDS)]

    def _head(self, day: Day, area: str) -> None:
        self.pages[-1] += self._headings(day, area)
        self._under, self._begun = (day, area), day

    def add_card(self, card: Card, day: Day, area: str) -> None:
        """A card is kept whole, unless it is so tall that this would leave much of a page empty."""
        needed = min(card.height, self._room.height / 3) if card.height > self._room.height / 2 else card.height
        if needed + sum(piece.height for piece in self._headings(day, area)) > self._left:
            self._turn()
        self._head(day, area)
        # The boxes to sign never start a page.
        for strip in (*card.strips[:-2], stacked(card.strips[-2:])):
            if strip.height > self._left:
                self._turn()
                self._head(day, area)
                self.pages[-1].append(card.again)
            self.pages[-1].append(strip)

    def add(self, piece: Piece) -> None:
        if piece.height > self._left:
            self._turn()
        self.pages[-1].append(piece)


def cut_trade_sheet(sheet: TradeSheet, room: Room) -> Iterator[Piece]:
    pager = _Pager(sheet, room)
    if sheet.days:
        boxes = ((tr("Issued by"), 0.3), (tr("Issued to"), 0.3), (tr("Checked on return: date and signature"), 0.4))
        pager.add(boxes_to_fill(room.width, _SIGN_OFF, boxes))
    else:
        pager.add(Piece(20, lambda canvas: canvas.text(0, 4, tr("No work is due."), _DAY)))
    for day in sheet.days:
        for area, entries in day.areas.items():
            for entry in entries:
                pager.add_card(card_of(entry, room.width), day, area)
    for number, page in enumerate(pager.pages):
        filled = stacked(page, "" if number else ", ".join(filter(None, (sheet.trade, sheet.dates))))
        yield Piece(room.height, filled.paint, filled.bookmark)


def _day_band(width: float, day: Day, is_continued: bool) -> Piece:
    title = tr("{caption} (continued)", caption=day.title) if is_continued else day.title

    def paint(canvas: Canvas) -> None:
        canvas.box(QRectF(0, 9, width, 18), None, TINT)
        canvas.box(QRectF(0, 9, 3, 18), None, BLACK)
        canvas.text(2 * PAD, 11, title, _DAY, True)
        canvas.text(width - PAD, 12.5, day.load, _AREA, align=RIGHT)

    return Piece(27, paint)


def _area_line(width: float, area: str) -> Piece:
    text = elide(area.upper(), width, _AREA, True)
    return Piece(19, lambda canvas: canvas.text(0, 6, text, _AREA, True))
