"""Closing the month after an import, and the page of what changed."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QHBoxLayout, QTextBrowser, QVBoxLayout, QWidget

from domain.core.project import Project
from domain.month.closing.close import Closing, close_month
from domain.month.closing.page import CLOSING_REPORT, TOPICS, page_of
from domain.text.translation import tr
from gui.core.session import Session
from gui.core.theme import colours
from gui.core.widgets import button, label, named
from gui.window.guide import offer_guide


def start_closing(session: Session, parent: QWidget | None, imported: Project, lead: str) -> None:
    """The import and the new plan are one undo step, and Cancel leaves the project as it was."""
    before = session.project

    def done(closing: Closing) -> None:
        session.lock(None)
        if session.edit(tr("Close the month"), lambda _: closing.project):
            ChangesPage(session, parent, lead).show()

    def stopped(error: Exception | None = None) -> None:
        session.lock(None)
        if error:
            session.report_error(error)
        else:
            session.notify(tr("The month was not closed, and nothing was imported."))

    def forget() -> None:
        session.jobs.drop((session, "close"))

    session.lock(tr("The month is being closed. Wait for that, or cancel it."))
    session.replaced.connect(forget, Qt.ConnectionType.SingleShotConnection)
    session.jobs.start(
        (session, "close"),
        lambda progress: close_month(before, imported, progress),
        done,
        title=tr("Closing the month"),
        on_error=stopped,
        on_cancel=stopped,
    )


class ChangesPage(QDialog):
    def __init__(self, session: Session, parent: QWidget | None, lead: str = "") -> None:
        super().__init__(parent, sizeGripEnabled=True)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("What changed"))
        offer_guide(self, "close-the-month")
        day, page = page_of(session.project)
        self.text = named(QTextBrowser(), tr("What changed"))
        self.text.document().setDocumentMargin(10)
        self.text.setHtml("".join(_section(topic, texts) for topic, texts in page.items()))
        self.print_button = button(tr("Print…"), lambda: session.print_requested.emit(CLOSING_REPORT.name), "printer")
        self.close_button = button(tr("Close"), self.accept)
        self.close_button.setDefault(True)
        row, column = QHBoxLayout(), QVBoxLayout(self)
        row.addWidget(label(lead, muted=True), 1)
        row.addWidget(self.print_button)
        row.addWidget(self.close_button)
        column.addWidget(label(tr("Closed up to {day}", day=session.formats.day(day)), bold=True, scale=1.4))
        column.addWidget(self.text, 1)
        column.addLayout(row)
        self.resize(860, 520)
        session.replaced.connect(self.reject)


def _section(topic: str, texts: list[str]) -> str:
    colour = colours().error if topic == "alarm" else colours().text
    items = "".join(f"<li>{escape(text)}</li>" for text in texts)
    heading = f"<p style='margin: 8px 0 0 0'><b>{escape(tr(TOPICS[topic]))}</b></p>"
    return f"<div style='color: {colour}'>{heading}<ul style='margin: 2px 0; -qt-list-indent: 1'>{items}</ul></div>"
