"""What the crew's sheets share: a header, and boxes to write in."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF

from gui.charts.canvas import BLACK, GREY, RIGHT, Canvas
from gui.charts.lettering import elide, text_width
from gui.printing.pieces import Piece

PAD, TICK = 4.0, 9.0
LABEL = 7
_TITLE, _SUBTITLE = 16, 10
_HEADER_HEIGHT = 42.0


def sheet_header(width: float, title: str, subtitle: str, plant: str, summary: str = "") -> Piece:
    plant = elide(plant, width / 3, _SUBTITLE, True)

    def paint(canvas: Canvas) -> None:
        room = width - text_width(plant, _SUBTITLE, True) - 3 * PAD
        canvas.text(0, 0, elide(title, room, _TITLE, True), _TITLE, True)
        canvas.text(width, 5, plant, _SUBTITLE, True, RIGHT)
        canvas.text(0, 21, subtitle, _SUBTITLE)
        canvas.text(width, 21, summary, _SUBTITLE, align=RIGHT)
        canvas.line(0, _HEADER_HEIGHT - 5, width, _HEADER_HEIGHT - 5, BLACK, 1.2)

    return Piece(_HEADER_HEIGHT, paint)


def boxes_to_fill(width: float, height: float, boxes: Sequence[tuple[str, float]]) -> Piece:
    """Side by side, each with its label and its share of the width."""

    def paint(canvas: Canvas) -> None:
        left = 0.0
        for label, share in boxes:
            canvas.box(QRectF(left, 0, share * width, height), BLACK)
            canvas.text(left + PAD, 1.5, label, LABEL, ink=GREY)
            left += share * width

    return Piece(height, paint)


def paint_tick_box(canvas: Canvas, left: float, top: float) -> None:
    canvas.box(QRectF(left, top, TICK, TICK), BLACK, width=0.7)


def stacked(pieces: Sequence[Piece], bookmark: str = "") -> Piece:
    def paint(canvas: Canvas) -> None:
        top = 0.0
        for piece in pieces:
            with canvas.moved(0, top):
                piece.paint(canvas)
            top += piece.height

    return Piece(sum(piece.height for piece in pieces), paint, bookmark)


def gap(height: float) -> Piece:
    return Piece(height, lambda canvas: None)
