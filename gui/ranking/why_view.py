"""One mode's ratings and working, as text and small tables."""

from collections.abc import Sequence
from html import escape

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QTextBrowser

from domain.reports.blocks import Block, Heading, Listing, Paragraph
from domain.text.translation import tr
from gui.core.theme import colours


class WhyView(QTextBrowser):
    def __init__(self) -> None:
        super().__init__()
        self._blocks: Sequence[Block] = ()
        self._shown = ""
        self.setAccessibleName(tr("Why this rank?"))
        self.setPlaceholderText(tr("Select a failure mode to see how its rank comes about."))
        self.document().setDocumentMargin(8)

    def show_blocks(self, blocks: Sequence[Block]) -> None:
        self._blocks, scrolled, html = blocks, self.verticalScrollBar().value(), "".join(map(_html, blocks))
        if html != self._shown:  # laying out its tables is slow
            self._shown = html
            self.setHtml(html)
            self.verticalScrollBar().setValue(scrolled)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and getattr(self, "_blocks", None):
            self.show_blocks(self._blocks)


def _html(block: Block) -> str:
    if isinstance(block, Heading):
        return f"<p style='margin: 0'><big><b>{escape(block.text)}</b></big></p>"
    if isinstance(block, Paragraph):
        return f"<p style='margin: 3px 0 0 0'>{escape(block.text)}</p>"
    assert isinstance(block, Listing)
    look, sides = colours(), ["right" if is_numeric else "left" for is_numeric in block.numeric]

    def line(cells: Sequence[str], style: str) -> str:
        pairs = zip(sides, cells, strict=True)
        return f"<tr>{''.join(f'<td align={side} style={style!r}>{escape(text)}</td>' for side, text in pairs)}</tr>"

    ruled = tr("padding: 1px 6px; border-bottom: 1px solid {line}", line=look.line)
    rows = [line(block.headers, f"{ruled}; color: {look.muted}"), *(line(row, ruled) for row in block.rows)]
    caption = f"<p style='margin: 10px 0 2px 0'><b>{escape(block.caption)}</b></p>"
    return f"{caption}<table width='98%' style='border-collapse: collapse'>{''.join(rows)}</table>"
