"""The table of contents under the title block."""

import math
from collections.abc import Sequence

from domain.reports.blocks import Block, Heading
from domain.text.translation import tr
from gui.charts.canvas import GREY, RIGHT, Canvas
from gui.charts.lettering import elide
from gui.printing.flow import Flow
from gui.printing.pieces import Piece

_SIZE, _LINE = 8, 11
_COLUMNS, _GUTTER, _NUMBER = 3, 18, 24
_MOST_ENTRIES = 60


def add_contents(flow: Flow, blocks: Sequence[Block]) -> None:
    """Its room is known from the main headings; their pages are looked up when it is painted."""
    count = min(sum(isinstance(block, Heading) and block.level == 1 for block in blocks), _MOST_ENTRIES)
    rows, width = math.ceil(count / _COLUMNS), (flow.width + _GUTTER) / _COLUMNS

    def paint(canvas: Canvas) -> None:
        pages = enumerate((page for page in flow.pages if page.pieces), 1)
        entries = [(text, number) for number, page in pages for level, text, _ in page.headings if level == 1]
        canvas.text(0, 0, tr("Contents"), _SIZE, ink=GREY)
        for place, (text, number) in enumerate(entries[:count]):
            x, y = place // rows * width, (1 + place % rows) * _LINE
            canvas.text(x, y, elide(text, width - _GUTTER - _NUMBER, _SIZE), _SIZE)
            canvas.text(x + width - _GUTTER, y, str(number), _SIZE, align=RIGHT)

    flow.add(Piece((1 + rows) * _LINE, paint))
    flow.space(12)
