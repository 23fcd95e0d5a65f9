"""A result's headline figures, findings and warnings."""

from collections.abc import Sequence
from html import escape

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QTextBrowser

from domain.core.analysis import Result
from domain.core.columns import Column
from domain.text.translation import tr
from gui.core.session import Session
from gui.core.theme import colours

_LEADING_WARNINGS = 3


def _paragraph(colour: str, text: str) -> str:
    return f"<p style='margin: 0 0 5px 0; color: {colour}'>{escape(text)}</p>"


class SummaryView(QTextBrowser):
    def __init__(self, session: Session, empty_text: str = "", figures_per_row: int = 4) -> None:
        super().__init__()
        self.setAccessibleName(tr("Summary"))
        self._session, self._per_row, self._empty_text = session, figures_per_row, empty_text
        self._result: Result | None = None
        self._figures: Sequence[Column] = ()
        self._is_unfolded = False
        self.document().setDocumentMargin(8)
        self.setOpenLinks(False)
        self.anchorClicked.connect(self._unfold)
        session.replaced.connect(self._fold)
        self.show_result(None)

    def show_result(self, result: Result | None, figures: Sequence[Column] = ()) -> None:
        """`figures` are the summary values to show, such as `analysis.summary`."""
        self._result, self._figures = result, figures
        self.setHtml(self._html(result) if result else _paragraph(colours().muted, self._empty_text))

    def _fold(self) -> None:
        self._is_unfolded = False

    def _unfold(self) -> None:
        self._is_unfolded, top = True, self.verticalScrollBar().value()
        self.show_result(self._result, self._figures)
        self.verticalScrollBar().setValue(top)

    def _html(self, result: Result) -> str:
        look, formats = colours(), self._session.formats
        tiles = [
            f"<td style='padding: 0 22px 6px 0'><span style='color: {look.muted}'>{escape(tr(column.label))}</span><br>"
            f"<big><b>{escape(formats.with_unit(column, result.summary[column.name]))}</b></big></td>"
            for column in self._figures
            if result.summary.get(column.name) is not None
        ]
        rows = ("".join(tiles[start : start + self._per_row]) for start in range(0, len(tiles), self._per_row))
        parts = ["<table>", *(f"<tr>{row}</tr>" for row in rows), "</table>"] if tiles else []
        # One more warning takes no more room than the link to it.
        is_folded = not self._is_unfolded and len(result.warnings) > _LEADING_WARNINGS + 1
        warnings = result.warnings[: _LEADING_WARNINGS if is_folded else None]
        parts += [_paragraph(look.text, text) for text in result.findings]
        parts += [_paragraph(look.warning, f"⚠ {text}") for text in warnings]
        if is_folded:
            more = tr("Show {count:,} more warnings", count=len(result.warnings) - len(warnings))
            parts.append(
                f"<p style='margin: 0 0 5px 0'><a href='#more' style='color: {look.accent}'>{escape(more)}</a></p>"
            )
        if result.method:
            parts.append(_paragraph(look.muted, tr("Method: {method}", method=result.method)))
        return "".join(parts)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "_figures"):
            self.show_result(self._result, self._figures)
