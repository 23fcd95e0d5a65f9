"""A job or a round as a card on a work pack. A card is a list of strips, between which a page may turn."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate

from PySide6.QtCore import QRectF

from domain.schedule.handover.sheets import Entry, Line, hours_words
from domain.text.translation import tr
from gui.charts.canvas import BLACK, GREY, RIGHT, RULE, Canvas
from gui.charts.lettering import LEADING, text_width, wrap
from gui.printing.crew.forms import LABEL, PAD, TICK, boxes_to_fill, gap, paint_tick_box, stacked
from gui.printing.pieces import Piece

_WORK, _BODY = 10, 9
_GUTTER = 64.0  # holds the job's number and the labels
_TO_WRITE_IN, _ROUND_ROW = 40.0, 22.0
_READINGS, _FINDINGS, _HOURS = 0.2, 0.27, 0.13  # shares of the width
_MOST_LINES = 12  # in a strip


@dataclass(frozen=True)
class Card:
    strips: Sequence[Piece]
    again: Piece  # heads the rest of it on a new page

    @property
    def height(self) -> float:
        return sum(strip.height for strip in self.strips)


def card_of(entry: Entry, width: float) -> Card:
    return _round_card(entry, width) if entry.round_title else _job_card(entry.lines[0], width)


def _job_card(line: Line, width: float) -> Card:
    name = " · ".join(filter(None, (line.asset, line.description)))
    facts = " · ".join(filter(None, (*line.flags, line.duration)))
    head = _head(width, name or line.work, facts, line.number)
    strips = [
        head,
        *(_text(width, line.work, _WORK) if name else ()),
        *_instructions(width, line.isolation, line.steps, line.spares),
        _framed(width, gap(PAD)),
    ]
    boxes = (
        (tr("Readings"), _READINGS),
        (tr("Findings"), 0.42),
        (tr("Time taken"), _HOURS),
        (tr("Date and signature"), 0.58 - _READINGS - _HOURS),
    )
    return Card([*strips, boxes_to_fill(width, _TO_WRITE_IN, boxes)], head)


def _round_card(entry: Entry, width: float) -> Card:
    """What all its jobs share is said once."""
    first, lines = entry.lines[0], entry.lines
    same_work = all(line.work == first.work for line in lines)
    same_area = all(line.area == first.area for line in lines)
    same_steps = all((line.steps, line.spares) == (first.steps, first.spares) for line in lines)
    title = f"{entry.round_title} · {first.work}" if same_work else entry.round_title
    head, header = _head(width, title, hours_words(lines)), _round_header(width)
    strips = [
        head,
        *(_instructions(width, "", first.steps, first.spares) if same_steps else ()),
        stacked([_framed(width, gap(2)), header]),
    ]
    for line in lines:
        texts = [text for text, is_shared in ((line.area, same_area), (line.work, same_work)) if text and not is_shared]
        texts = [": ".join(texts)] if texts else []
        if not same_steps:
            texts += [f"{number}. {step}" for number, step in enumerate(line.steps, 1)]
            texts += [tr("Spares: {spares}", spares=line.spares)] if line.spares else []
        strips += _round_row(width, line, texts)
    boxes = ((tr("Remarks"), 0.62), (tr("Time taken"), _HOURS), (tr("Date and signature"), 0.38 - _HOURS))
    return Card([*strips, boxes_to_fill(width, 0.75 * _TO_WRITE_IN, boxes)], stacked([head, header]))


def _framed(width: float, piece: Piece) -> Piece:
    def paint(canvas: Canvas) -> None:
        piece.paint(canvas)
        for x in (0, width):
            canvas.line(x, 0, x, piece.height, BLACK)

    return Piece(piece.height, paint)


def _paint_number(canvas: Canvas, number: int, size: int) -> None:
    paint_tick_box(canvas, PAD, PAD + 1)
    canvas.text(2 * PAD + TICK, PAD - 0.5, str(number), size, True)


def _head(width: float, name: str, facts: str, number: int | None = None) -> Piece:
    left = _GUTTER if number else PAD
    right = wrap(facts, 0.45 * width, _BODY, True)[:_MOST_LINES]
    room = width - left - 3 * PAD - max(text_width(text, _BODY, True) for text in right)
    lines = wrap(name, room, _WORK, True)[:_MOST_LINES]

    def paint(canvas: Canvas) -> None:
        canvas.line(0, 0, width, 0, BLACK)
        if number:
            _paint_number(canvas, number, _WORK)
        canvas.lines(left, PAD - 0.5, lines, _WORK, True)
        canvas.lines(width - PAD, PAD + 0.5, right, _BODY, True, RIGHT)

    return _framed(width, Piece(PAD + 1 + max(len(lines) * _WORK, len(right) * _BODY) * LEADING, paint))


def _text(width: float, text: str, size: int, label: str = "", ticked: bool = False) -> Iterator[Piece]:
    left = _GUTTER + (TICK + PAD if ticked else 0)
    lines = wrap(text, width - left - PAD, size)
    for start in range(0, len(lines), _MOST_LINES):
        part = lines[start : start + _MOST_LINES]

        def paint(canvas: Canvas, part: list[str] = part, is_first: bool = not start) -> None:
            if is_first:
                canvas.text(PAD, 3.5, label, LABEL, True, ink=GREY)
            if is_first and ticked:
                paint_tick_box(canvas, _GUTTER, 2.5)
            canvas.lines(left, 1.5, part, size)

        yield _framed(width, Piece(len(part) * size * LEADING + 2.5, paint))


def _instructions(width: float, isolation: str, steps: Sequence[str], spares: str) -> Iterator[Piece]:
    """In the order of the work: fetch the spares, isolate, and go through the steps."""
    if spares:
        yield from _text(width, spares, _BODY, tr("Spares"))
    if isolation:
        yield from _text(width, isolation, _BODY, tr("Isolation"), ticked=True)
    for number, step in enumerate(steps):
        yield from _text(width, step, _BODY, "" if number else tr("Steps"), ticked=True)


def _round_edges(width: float) -> list[float]:
    """The left edges of Readings and Findings."""
    return list(accumulate([(1 - _READINGS - _FINDINGS) * width, _READINGS * width]))


def _round_header(width: float) -> Piece:
    labels = (tr("Job"), tr("Asset"), tr("Readings"), tr("Findings"))

    def paint(canvas: Canvas) -> None:
        for x, label in zip((PAD, _GUTTER, *(edge + PAD for edge in _round_edges(width))), labels, strict=True):
            canvas.text(x, 1, label, LABEL, ink=GREY)

    return _framed(width, Piece(11, paint))


def _round_row(width: float, line: Line, texts: Sequence[str]) -> Iterator[Piece]:
    edges = _round_edges(width)
    room = edges[0] - _GUTTER - PAD
    name = " · ".join(filter(None, (line.asset, line.description, *line.flags)))
    lines = [(text, True) for text in (wrap(name, room, _BODY, True) if name else ())]
    lines += [(part, False) for text in texts for part in wrap(text, room, _BODY)]
    for start in range(0, max(len(lines), 1), _MOST_LINES):
        part = lines[start : start + _MOST_LINES]
        height = max(_ROUND_ROW, len(part) * _BODY * LEADING + 2 * PAD - 1)

        def paint(canvas: Canvas, part: list = part, height: float = height, is_first: bool = not start) -> None:
            if is_first:
                canvas.line(0, 0, width, 0, RULE)
                _paint_number(canvas, line.number, _BODY)
            for at, (text, bold) in enumerate(part):
                canvas.text(_GUTTER, PAD - 0.5 + at * _BODY * LEADING, text, _BODY, bold)
            canvas.box(QRectF(edges[0], 0, edges[1] - edges[0], height))

        yield _framed(width, Piece(height, paint))
