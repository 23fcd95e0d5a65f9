"""The resilience survey, answered for all the chosen failure modes at once."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QGridLayout, QWidget

from domain.core.table import Table
from domain.policy.resilience.survey import (
    POTENTIALS,
    QUESTIONS,
    SURVEY,
    TERM_WORDS,
    TERMS,
    SurveyQuestion,
    questions,
    shared_answers,
    with_answer,
)
from domain.ranking.tables import EXPERTS, Expert
from domain.text.translation import tr
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.widgets import label, named, tip
from gui.experts.choice_buttons import ChoiceButtons
from gui.policies.layouts import fill, in_row, scrolling


class SurveyForm(Panel):
    """`answers` is by question id."""

    watches = (QUESTIONS, SURVEY, EXPERTS)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._ids: Sequence[str] = ()
        self._asked: Table | None = None
        self.answers: dict[str, ChoiceButtons] = {}
        self.title, self.expert = label(bold=True), named(QComboBox(), tr("Who answers"))
        self.expert.activated.connect(self.refresh)
        self._area = scrolling(QWidget(), tr("Survey questions"))
        fill(self, in_row(self.title, label(tr("Answered by"), wrap=False), self.expert, grows=self.title), self._area)

    def show_modes(self, ids: Sequence[str]) -> None:
        self._ids = list(ids)
        self.invalidate()

    def refresh(self) -> None:
        project, who = self.session.project, self.expert.currentData()
        self.expert.clear()
        self.expert.addItem(tr("The team"), None)
        for name in filter(None, project[EXPERTS][Expert.expert]):
            self.expert.addItem(name, name)
        self.expert.setCurrentIndex(max(0, self.expert.findData(who)))
        if (asked := questions(project)) is not self._asked:
            self._asked = asked
            self._area.setWidget(self._make_questions(asked))
        several = (
            tr("{count:,} failure modes", count=len(self._ids)) if self._ids else tr("Choose one failure mode or many")
        )
        self.title.setText(self._ids[0] if len(self._ids) == 1 else several)
        self._area.setEnabled(bool(self._ids))
        given = shared_answers(project, self._ids, self.expert.currentData())
        for question, buttons in self.answers.items():
            buttons.show_value(given.get(question))

    def _make_questions(self, asked: Table[SurveyQuestion]) -> QWidget:
        holder, self.answers = QWidget(), {}
        grid = QGridLayout(holder)
        grid.setContentsMargins(0, 0, 4, 0)
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(0, 1)
        for potential, heading in POTENTIALS.items():
            top = grid.rowCount()
            grid.addWidget(label(tr("Ability to {potential}", potential=tr(heading).lower()), bold=True), top, 0)
            ends = label(tr("Very low … very high"), muted=True, wrap=False)
            grid.addWidget(ends, top, 1, Qt.AlignmentFlag.AlignHCenter)
            for row in asked.records:
                if row.potential == potential and row.id:
                    words, line = row.question or row.id, grid.rowCount()
                    buttons = self.answers[row.id] = ChoiceButtons(words, {term: term for term in TERMS})
                    for button, meaning in zip(buttons.buttons.values(), TERM_WORDS, strict=True):
                        button.setToolTip(tip(tr(meaning)))
                    buttons.chosen.connect(partial(self._answer, row.id))
                    grid.addWidget(label(words), line, 0)
                    grid.addWidget(buttons, line, 1)
        grid.setRowStretch(grid.rowCount(), 1)
        return holder

    def _answer(self, question: str, answer: str | None) -> None:
        who = self.expert.currentData()
        self.session.edit(
            tr("Answer the survey"), lambda project: with_answer(project, self._ids, question, answer, who)
        )
        self.refresh()
