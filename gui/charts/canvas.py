"""Drawing in points on a QPainter: plain text, lines and boxes."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from gui.charts.lettering import LEADING, SMALLEST, font, one_line, text_width

LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0
BLACK, GREY, RULE, TINT = "#000000", "#4a4a4a", "#b4b4b4", "#ececec"
_BASELINE = 0.96  # below the top of a line, in font sizes

_font = cache(font)


def pen(colour: str | QColor, width: float = 0.5, dashes: Sequence[float] = ()) -> QPen:
    made = QPen(QColor(colour), width, c=Qt.PenCapStyle.FlatCap, j=Qt.PenJoinStyle.RoundJoin)
    if dashes:
        made.setDashPattern(dashes)
    return made


class Canvas:
    """For anything more, use `painter` itself, with fonts from `lettering.font`."""

    def __init__(self, painter: QPainter) -> None:
        self.painter = painter

    @contextmanager
    def moved(self, x: float = 0, y: float = 0, turn: float = 0) -> Iterator[None]:
        """Draw from another origin. The painter's state comes back afterwards."""
        self.painter.save()
        self.painter.translate(x, y)
        self.painter.rotate(turn)
        try:
            yield
        finally:
            self.painter.restore()

    def text(
        self, x: float, top: float, text: str, size: int = 8, bold: bool = False, align: float = LEFT, ink: str = BLACK
    ) -> None:
        """One line, which starts, is centred or ends at `x`."""
        self.lines(x, top, [one_line(text)], size, bold, align, ink)

    def lines(
        self,
        x: float,
        top: float,
        lines: Iterable[str],
        size: int = 8,
        bold: bool = False,
        align: float = LEFT,
        ink: str = BLACK,
    ) -> None:
        """Lines from `lettering.wrap`, each `size * LEADING` high."""
        self.use(size, bold, ink)
        self.more_lines(x, top, lines, align)

    def use(self, size: int, bold: bool = False, ink: str = BLACK) -> None:
        self._size, self._bold = max(size, SMALLEST), bold
        self.painter.setFont(_font(size, bold))
        self.painter.setPen(QColor(ink))

    def more_lines(self, x: float, top: float, lines: Iterable[str], align: float = LEFT) -> None:
        """In the lettering last set by `use`, which is quicker for the many cells of a table."""
        size = self._size
        baseline = top + _BASELINE * size
        for line in lines:
            if line:
                left = x - align * text_width(line, size, self._bold) if align else x
                self.painter.drawText(QPointF(left, baseline), line)
            baseline += LEADING * size

    def line(self, x1: float, y1: float, x2: float, y2: float, ink: str = RULE, width: float = 0.5) -> None:
        self.painter.setPen(pen(ink, width))
        self.painter.drawLine(QLineF(x1, y1, x2, y2))

    def box(self, area: QRectF, ink: str | None = RULE, fill: str | QColor | None = None, width: float = 0.5) -> None:
        self.painter.setPen(pen(ink, width) if ink else Qt.PenStyle.NoPen)
        self.painter.setBrush(QColor(fill) if fill else Qt.BrushStyle.NoBrush)
        self.painter.drawRect(area)
