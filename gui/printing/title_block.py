"""What says whose report a page belongs to: the title block on the first page, and the margins of all."""

from dataclasses import dataclass
from datetime import date

from PySide6.QtCore import QRectF

from domain.core.project import Project
from domain.core.settings import APPROVED_BY, PLANT, PREPARED_BY, REVISION, Formats
from domain.text.languages import ENGLISH
from domain.text.translation import language_in_use, tr
from gui.charts.canvas import BLACK, GREY, RIGHT, Canvas
from gui.charts.lettering import LEADING, elide, text_width, wrap
from gui.printing.pieces import Piece

_TITLE, _VALUE, _LABEL = 18, 9, 7
_PAD = 4
_MOST_LINES = 4


@dataclass(frozen=True)
class TitleBlock:
    title: str
    plant: str
    revision: str
    prepared_by: str
    approved_by: str
    printed: str

    @classmethod
    def of(cls, title: str, project: Project) -> "TitleBlock":
        plant, revision, prepared_by, approved_by = (
            project.setting_or_default(setting) or "" for setting in (PLANT, REVISION, PREPARED_BY, APPROVED_BY)
        )
        return cls(title, plant, revision, prepared_by, approved_by, Formats.of(project).day(date.today()))

    def piece(self, width: float) -> Piece:
        title = _fitted(self.title, width, _TITLE, True)
        fields = (
            (
                (tr("Plant"), self.plant, 0.65),
                (tr("Revision"), self.revision, 0.175),
                (tr("Printed"), self.printed, 0.175),
            ),
            (
                (tr("Prepared by"), self.prepared_by, 0.25),
                (tr("Signature and date"), "", 0.25),
                (tr("Approved by"), self.approved_by, 0.25),
                (tr("Signature and date"), "", 0.25),
            ),
        )
        boxes, top = [], len(title) * _TITLE * LEADING + 4
        for row in fields:
            texts = [_fitted(value, share * width - 2 * _PAD, _VALUE) for _, value, share in row]
            left, height = 0.0, 16 + max(map(len, texts)) * _VALUE * LEADING
            for (label, _, share), lines in zip(row, texts, strict=True):
                boxes.append((left, top, share * width, height, label, lines))
                left += share * width
            top += height

        def paint(canvas: Canvas) -> None:
            canvas.lines(0, 0, title, _TITLE, True)
            for x, y, wide, tall, label, lines in boxes:
                canvas.box(QRectF(x, y, wide, tall), BLACK)
                canvas.text(x + _PAD, y + 2, label, _LABEL, ink=GREY)
                canvas.lines(x + _PAD, y + 12, lines, _VALUE)

        return Piece(top, paint)

    def paint_footer(self, canvas: Canvas, width: float, page: int, pages: int) -> None:
        number = tr("Page {page} of {pages}", page=page, pages=pages)
        parts = (
            self.plant,
            self.title,
            self.revision and tr("Revision {revision}", revision=self.revision),
            self.printed,
            tr("Model-translated") if language_in_use() is not ENGLISH else "",
        )
        words = elide("  ·  ".join(filter(None, parts)), width - text_width(number, 8) - 20, 8)
        canvas.line(0, 0, width, 0)
        canvas.text(0, 3, words, 8, ink=GREY)
        canvas.text(width, 3, number, 8, align=RIGHT)


def _fitted(text: str, width: float, size: int, bold: bool = False) -> list[str]:
    lines = wrap(text, width, size, bold)
    rest = " ".join(lines[_MOST_LINES - 1 :])
    return lines if len(lines) <= _MOST_LINES else [*lines[: _MOST_LINES - 1], elide(rest, width, size, bold)]
