"""The page that an import ends on: what came in, and where to go next."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QGridLayout, QHBoxLayout, QVBoxLayout, QWidget

from domain.core.errors import Place, Problem
from domain.importing.account import Account, account_of, tally
from domain.importing.outcome import Outcome
from domain.text.translation import phrase, tr
from gui.core.session import Session
from gui.core.widgets import Notice, button, label
from gui.window.guide import offer_guide

_MOST_REASONS = 8
_WIDTH = 620
# By the kind of import: the button's words, and the analysis whose screen it opens.
_SEE_PARTS, _PLAN = (phrase("See what fails most"), "parts"), (phrase("Plan the work"), "schedule")
_NEXT_STEPS = {
    "logbook": _SEE_PARTS,
    "meters": _SEE_PARTS,
    "life": (phrase("See the life models"), "life"),
    "programme": (phrase("Review the programme"), "programme"),
    "fmea": (phrase("Rank the risks"), "rank"),
    "assets": _PLAN,
    "trades": _PLAN,
    "stock": (phrase("See the spares"), "spares"),
}


class ResultPage(QDialog):
    def __init__(self, session: Session, parent: QWidget | None, outcome: Outcome) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Imported {name}", name=outcome.draft.source.file.name))
        offer_guide(self, "import#what-is-reported")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.session, account = session, account_of(outcome)
        no_failures = tally(outcome).get("failures") == 0
        words, self._next = _PLAN if no_failures else _NEXT_STEPS.get(outcome.draft.choices.kind, _PLAN)
        self.next_button = button(tr(words), self._go_on, "arrow-right")
        self.next_button.setDefault(True)
        page = QVBoxLayout(self)
        page.setContentsMargins(24, 20, 24, 16)
        page.setSpacing(14)
        page.addWidget(label(account.headline, bold=True))
        page.addLayout(_figures(account))
        if account.shortfall:
            page.addLayout(_shortfall(account))
        for text in account.advice:
            page.addWidget(notice := Notice())
            notice.show_problem(Problem(text, is_error=False))
        page.addLayout(buttons := QHBoxLayout())
        buttons.addStretch(1)
        buttons.addWidget(self.next_button)
        buttons.addWidget(button(tr("Close"), self.reject))
        self.resize(_WIDTH, self.heightForWidth(_WIDTH))
        session.changed.connect(self.reject)  # after an Undo or an edit, its figures are no longer true

    def _go_on(self) -> None:
        self.accept()
        self.session.reveal.emit(Place(self.next_button.text(), self._next))


def _figures(account: Account) -> QGridLayout:
    grid = QGridLayout()
    grid.setVerticalSpacing(0)
    for column, (caption, value) in enumerate(account.figures):
        grid.addWidget(label(value, bold=True, scale=2.2, wrap=False), 0, column)
        grid.addWidget(label(caption, muted=True, wrap=False), 1, column)
    return grid


def _shortfall(account: Account) -> QGridLayout:
    grid = QGridLayout()
    grid.setSpacing(4)
    grid.setHorizontalSpacing(12)
    grid.setColumnStretch(1, 1)
    grid.addWidget(label(account.caption, bold=True), 0, 0, 1, 2)
    shown, rest = list(account.shortfall[:_MOST_REASONS]), account.shortfall[_MOST_REASONS:]
    if rest:
        shown.append((sum(rows for rows, _ in rest), tr("Left out for other reasons")))
    for line, (rows, why) in enumerate(shown, 1):
        grid.addWidget(label(f"{rows:,}", wrap=False), line, 0, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignTop)
        grid.addWidget(label(why), line, 1)
    return grid
