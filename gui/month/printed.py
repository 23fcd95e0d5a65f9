"""The month's tiles and charts on paper."""

from collections.abc import Iterator, Sequence
from functools import partial

from PySide6.QtCore import QRectF

from domain.month.glance.report import Board
from domain.month.glance.tiles import Tile
from domain.reports.charts import Chart
from gui.charts.canvas import GREY, Canvas
from gui.charts.drawing import Drawing
from gui.charts.lettering import LEADING, text_width, wrap
from gui.charts.looks import ON_PAPER
from gui.printing.pieces import Piece, Room

_PAD, _GUTTER, _TILE_HEIGHT, _TALLEST_CHART = 4.0, 12.0, 66.0, 200.0
_LABEL, _VALUES, _NOTE = 8, (12, 11, 10, 9, 8), 7


def cut_board(board: Board, room: Room) -> Iterator[Piece]:
    """One piece, so that it is one page."""
    rows = -(-len(board.charts) // 2)
    each = min(_TALLEST_CHART, (room.first - _TILE_HEIGHT) / max(1, rows))
    yield Piece(_TILE_HEIGHT + rows * each, partial(_paint, board, room.width, each))


def _paint(board: Board, width: float, row_height: float, canvas: Canvas) -> None:
    _paint_tiles(board.tiles, width, canvas)
    _paint_charts(board.charts, (width - _GUTTER) / 2, row_height, canvas)


def _paint_tiles(tiles: Sequence[Tile], width: float, canvas: Canvas) -> None:
    each = width / len(tiles)
    inner = each - 2 * _PAD
    labels = [wrap(tile.label, inner, _LABEL)[:2] for tile in tiles]
    below = _PAD + max(map(len, labels)) * _LABEL * LEADING
    for column, tile in enumerate(tiles):
        with canvas.moved(column * each):
            canvas.box(QRectF(0, 0, each, _TILE_HEIGHT))
            size = next((size for size in _VALUES if text_width(tile.value, size, True) <= inner), _VALUES[-1])
            canvas.lines(_PAD, _PAD - 1, labels[column], _LABEL, ink=GREY)
            canvas.text(_PAD, below, tile.value, size, True)
            note = wrap(tile.note, inner, _NOTE, tile.is_bad)[:3]
            canvas.lines(_PAD, below + _VALUES[0] * LEADING, note, _NOTE, tile.is_bad)


def _paint_charts(charts: Sequence[Chart], width: float, height: float, canvas: Canvas) -> None:
    for at, chart in enumerate(charts):
        with canvas.moved(at % 2 * (width + _GUTTER), _TILE_HEIGHT + _GUTTER + at // 2 * height):
            Drawing(chart, width, height - _GUTTER).paint(canvas, ON_PAPER)
