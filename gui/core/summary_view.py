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


def _paragraph(colour: str, text: str) -> str:
    return f"<p style='margin: 0 0 5px 0; color: {colour}'>{escape(text)}</p>"


class SummaryView(QTextBrowser):
    def __init__(self, session: Session, empty_text: str = "", figures_per_row: int = 4) -> None:
        super().__init__()
        self.setAccessibleName(tr("Summary"))
        self._session, self._per_row, self._empty_text = session, figures_per_row, empty_text
        self._result: Result | None = None
        self._figures: Sequence[Column] = ()
        self.document().setDocumentMargin(8)
        self.show_result(None)

    def show_result(self, result: Result | None, figures: Sequence[Column] = ()) -> None:
        """`figures` are the summary values to show, such as `analysis.summary`."""
        self._result, self._figures = result, figures
        self.setHtml(self._html(result) if result else _paragraph(colours().muted, self._empty_text))

    def _html(self, result: Result) -> str:
        look, formats = colours(), self._session.formats
        tiles = [
            f"<td style='padding: 0 22px 6px 0'><span style='color: {look.muted}'>{escape(column.label)}</span><br>"
            f"<big><b>{escape(formats.with_unit(column, result.summary[column.name]))}</b></big></td>"
            for column in self._figures
            if result.summary.get(column.name) is not None
        ]
        rows = ("".join(tiles[start : start + self._per_row]) for start in range(0, len(tiles), self._per_row))
        parts = ["<table>", *(f"<tr>{row}</tr>" for row in rows), "</table>"] if tiles else []
        lines = [
            *((look.text, text) for text in result.findings),
            *((look.warning, f"⚠ {text}") for text in result.warnings),
            *([(look.muted, f"Method: {result.method}")] if result.method else []),
        ]
        parts += [_paragraph(colour, text) for colour, text in lines]
        return "".join(parts)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "_figures"):
            self.show_result(self._result, self._figures)
