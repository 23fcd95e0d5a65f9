"""Headings, paragraphs, bullets and headline figures on the page."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QRectF

from domain.reports.blocks import Bullets, Facts, Heading, Paragraph
from gui.charts.canvas import BLACK, GREY, Canvas
from gui.charts.lettering import LEADING, text_width, wrap
from gui.printing.flow import Flow
from gui.printing.pieces import Piece

BODY = 9
_HEADING_SIZES = {1: 13, 2: 11}
_LONGEST_LINE = 620  # longer lines, as on a landscape page, are hard to follow
_INDENT, _PAD = 11, 5
_FACT_LABEL, _FACT_VALUE = 7, 11


def _text_piece(lines: Sequence[str], size: int, bold: bool = False, bullet: str | None = None) -> Piece:
    def paint(canvas: Canvas) -> None:
        canvas.text(2, 0, bullet or "", size)
        canvas.lines(0 if bullet is None else _INDENT, 0, lines, size, bold)

    return Piece(len(lines) * size * LEADING, paint)


def add_title(flow: Flow, text: str, size: int, heading: tuple[int, str] | None = None) -> None:
    for number, line in enumerate(wrap(text, flow.width, size, True)):
        flow.hold(_text_piece([line], size, True), None if number else heading)


def add_heading(flow: Flow, heading: Heading) -> None:
    if heading.new_page and len(flow.pages[-1].pieces) + len(flow.pages) > 2:  # never leave the title block alone
        flow.new_page()
    size = _HEADING_SIZES.get(heading.level, BODY)
    flow.space(size + 2)
    add_title(flow, heading.text, size, (heading.level, heading.text))
    if heading.level == 1:
        flow.hold(Piece(2, lambda canvas: canvas.line(0, 1, flow.width, 1, BLACK)))
    flow.space(4)


def _add_lines(flow: Flow, lines: list[str], bold: bool = False, bullet: str | None = None) -> None:
    """A page breaks between lines, but never leaves one alone."""
    while lines:
        fitting = int(flow.room(min(len(lines), 4) * BODY * LEADING).first / (BODY * LEADING) + 0.001)
        count = len(lines) if fitting >= len(lines) else max(1, min(fitting, len(lines) - 2))
        flow.add(_text_piece(lines[:count], BODY, bold, bullet))
        lines, bullet = lines[count:], bullet and ""
        if lines:
            flow.new_page()


def add_paragraph(flow: Flow, paragraph: Paragraph, keep_with_next: bool = False) -> None:
    lines = wrap(paragraph.text, min(flow.width, _LONGEST_LINE), BODY, paragraph.strong)
    if keep_with_next and len(lines) <= 6:
        flow.hold(_text_piece(lines, BODY, paragraph.strong))
    else:
        _add_lines(flow, lines, paragraph.strong)
    flow.space(6)


def add_bullets(flow: Flow, bullets: Bullets) -> None:
    for item in bullets.items:
        _add_lines(flow, wrap(item, min(flow.width, _LONGEST_LINE) - _INDENT, BODY), bullet="•")
        flow.space(2.5)
    flow.space(6)


def add_facts(flow: Flow, facts: Facts) -> None:
    if not facts.items:
        return
    widest = max(text_width(value, _FACT_VALUE, True) for _, value in facts.items) + 2 * _PAD + 1
    most = int(flow.width / min(max(widest, 100), flow.width / 3))
    rows = -(-len(facts.items) // most)
    per_row = -(-len(facts.items) // rows)
    width = flow.width / max(per_row, 3)
    for start in range(0, len(facts.items), per_row):
        items = facts.items[start : start + per_row]
        tiles = [
            (wrap(label, width - 2 * _PAD, _FACT_LABEL), wrap(value, width - 2 * _PAD, _FACT_VALUE, True))
            for label, value in items
        ]
        label_height = max(len(label) for label, _ in tiles) * _FACT_LABEL * LEADING
        height = label_height + max(len(value) for _, value in tiles) * _FACT_VALUE * LEADING + 2 * _PAD
        if height > flow.height / 3:
            add_bullets(flow, Bullets([f"{label}: {value}" for label, value in items]))
        else:
            flow.add(Piece(height, partial(_paint_tiles, tiles, width, height, label_height)))
    flow.space(8)


def _paint_tiles(
    tiles: Sequence[tuple[list[str], list[str]]], width: float, height: float, label_height: float, canvas: Canvas
) -> None:
    for column, (label, value) in enumerate(tiles):
        canvas.box(QRectF(column * width, 0, width, height))
        canvas.lines(column * width + _PAD, _PAD - 1, label, _FACT_LABEL, ink=GREY)
        canvas.lines(column * width + _PAD, _PAD + label_height, value, _FACT_VALUE, True)
