"""The words inside a chart's axes: labels on marks and on reference lines, kept clear of each other."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QLineF, QRectF

from domain.reports.charts import Chart, Guide, Style
from gui.charts.canvas import CENTRE, Canvas, pen
from gui.charts.lettering import LEADING, elide, text_width, wrap
from gui.charts.looks import Inks
from gui.charts.marks import Placed, depth
from gui.charts.scales import Scale, is_sideways

_SIZE = 7
_HEIGHT = _SIZE * LEADING
_MOST = 400


class Labeller:
    """A label that finds no free place is left out; in the window, the mark's tooltip still has it."""

    def __init__(self, canvas: Canvas, area: QRectF, inks: Inks) -> None:
        self._canvas, self._area, self._inks = canvas, area, inks
        self._taken: list[QRectF] = []

    def guide(self, guide: Guide, across: Scale, up: Scale) -> None:
        area, width = self._area, text_width(guide.label, _SIZE)
        if guide.x is not None:
            x = float(across.of([guide.x])[0])
            line = QLineF(x, area.top(), x, area.bottom())
            spots = [(left, area.top() + 2 + row * _HEIGHT) for row in range(5) for left in (x + 3, x - 3 - width)]
        elif guide.y is not None:
            y = float(up.of([guide.y])[0])
            line = QLineF(area.left(), y, area.right(), y)
            spots = [(left, y + dy) for left in (area.right() - width - 3, area.left() + 3) for dy in (-_HEIGHT - 1, 1)]
        else:
            return
        if area.adjusted(-1, -1, 1, 1).contains(line.center()):
            self._canvas.painter.setPen(pen(self._inks.muted, 0.7, (5, 3)))
            self._canvas.painter.drawLine(line)
            self._write(guide.label, spots, self._inks.muted)

    def marks(self, marks: Placed, chart: Chart) -> None:
        labels, style = marks.series.labels, marks.series.style
        shades: Sequence[float] = (marks.shades * depth(chart)).tolist() if style is Style.CELLS and len(labels) else ()
        for index in [index for index in marks.seen(self._area) if index < len(labels) and labels[index]][:_MOST]:
            box, text = marks.box(index), elide(labels[index], self._area.width() / 2, _SIZE)
            x, y, width = box.center().x(), box.center().y(), text_width(text, _SIZE)
            if style is Style.CELLS:
                self._in_cell(labels[index], box, self._inks.paper if shades[index] > 0.62 else self._inks.text)
                continue
            if style is Style.TEXT:
                spots = [(x - width * shift, y - _HEIGHT / 2) for shift in (0.5, 0, 1)]
            elif style is Style.BARS and is_sideways(chart):
                spots = [(box.right() + 3, y - _HEIGHT / 2), (box.right() - 3 - width, y - _HEIGHT / 2)]
            elif style is Style.BARS:
                spots = [(x - width / 2, box.top() - _HEIGHT - 1), (x - width / 2, box.top() + 1)]
            else:
                rises = (-_HEIGHT / 2, -_HEIGHT - 2, 2, -2 * _HEIGHT, _HEIGHT)
                spots = [(left, y + rise) for rise in rises for left in (x + 4.5, x - 4.5 - width)]
            self._write(text, spots, self._inks.text)

    def _in_cell(self, text: str, box: QRectF, ink: str) -> None:
        lines, room = wrap(text, box.width() - 2, _SIZE), int(box.height() / _HEIGHT)
        if room and box.width() > 2 * _SIZE:
            if len(lines) > room:
                lines = [*lines[: room - 1], elide(" ".join(lines[room - 1 :]), box.width() - 2, _SIZE)]
            top = box.center().y() - len(lines) * _HEIGHT / 2
            self._canvas.lines(box.center().x(), top, lines, _SIZE, align=CENTRE, ink=ink)

    def _write(self, text: str, spots: Iterable[tuple[float, float]], ink: str) -> None:
        for left, top in spots:
            box = QRectF(left, top + 0.5, text_width(text, _SIZE), _HEIGHT - 1)
            if text and self._area.contains(box) and not any(map(box.intersects, self._taken)):
                self._taken.append(box)
                self._canvas.text(left, top, text, _SIZE, ink=ink)
                return
