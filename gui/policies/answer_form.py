"""The guided questions, answered for all the chosen failure modes at once."""

from collections.abc import Sequence
from functools import partial
from operator import itemgetter, methodcaller
from typing import Any

from PySide6.QtWidgets import QGridLayout, QLabel, QLineEdit, QSizePolicy, QWidget

from domain.core.columns import Kind
from domain.core.estimates import Origin
from domain.core.typed import from_typed
from domain.policy.modes.answers import set_for_modes
from domain.policy.modes.decisions import Decision
from domain.policy.modes.guidance import context, questions_for
from domain.programme.answers import ANSWERS, Answer
from domain.text.translation import phrase, tr
from gui.core.formats import field_text
from gui.core.session import Session
from gui.core.widgets import label, named, tip
from gui.experts.choice_buttons import ChoiceButtons

QUESTIONS = {column.name: column.help for column in ANSWERS.columns if column.kind is Kind.BOOLEAN}
_STEPS = {
    phrase("1. What does the failure do?"): ("hidden", "safety", "environment", "operational"),
    phrase("2. What could forestall it?"): ("pf_interval_h", "detection_probability", "wears_out", "shape", "mtbf_h"),
    phrase("3. What does it cost?"): ("failure_cost", "demand_h", "check_cost", "check_h", "renewal_cost", "renewal_h"),
    phrase("4. The task"): ("interval_h", "trade", "task", "renews_asset"),
}
_EXAMPLES = {
    "pf_interval_h": phrase("e.g. 3 weeks"),
    "mtbf_h": phrase("e.g. 5 years"),
    "demand_h": phrase("e.g. 2 years"),
}


class AnswerForm(QWidget):
    """`fields` is by column name. A greyed value was not entered, and its tooltip gives its source."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._chosen = session, list[Decision]()
        self.fields: dict[str, Any] = {}
        self._captions: dict[str, QLabel] = {}
        self.states: dict[str, QLabel] = {}
        self._headings: dict[str, QLabel] = {}
        self.title, self.context = label(bold=True), label(muted=True)
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(4, 0, 0, 0)
        self._grid.setHorizontalSpacing(4)
        self._grid.setVerticalSpacing(2)
        self._grid.setColumnStretch(0, 1)
        self._grid.addWidget(self.title, 0, 0, 1, 3)
        self._grid.addWidget(self.context, 1, 0, 1, 3)
        for heading, names in _STEPS.items():
            self._headings[heading] = label(tr(heading), bold=True)
            self._headings[heading].setContentsMargins(0, 5, 0, 0)
            self._grid.addWidget(self._headings[heading], self._grid.rowCount(), 0, 1, 3)
            for name in names:
                self._add_field(name, self._grid.rowCount())
        self._grid.setRowStretch(self._grid.rowCount(), 1)
        self.show_modes([])

    def _add_field(self, name: str, row: int) -> None:
        self._captions[name] = label(tr(QUESTIONS.get(name, "")))
        self._grid.addWidget(self._captions[name], row, 0)
        if name in QUESTIONS:
            buttons = self.fields[name] = ChoiceButtons(tr(QUESTIONS[name]), {True: tr("Yes"), False: tr("No")})
            buttons.chosen.connect(partial(self._answer, name))
            state = self.states[name] = label(muted=True, wrap=False)
            # Fixed widths keep the buttons still as further questions appear.
            state.setFixedWidth(state.fontMetrics().horizontalAdvance(tr("⚠ Open")) + 4)
            buttons.setFixedWidth(buttons.sizeHint().width())
            self._grid.addWidget(buttons, row, 1)
            self._grid.addWidget(state, row, 2)
        else:
            line = self.fields[name] = named(QLineEdit(), tr(ANSWERS.column(name).label))
            line.editingFinished.connect(partial(self._take_text, name))
            line.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            self._grid.addWidget(line, *((row + 1, 0, 1, 3) if name == "task" else (row, 1, 1, 2)))

    def _take_text(self, name: str) -> None:
        if (line := self.fields[name]).isModified():
            line.setModified(False)
            self._answer(name, from_typed(ANSWERS.column(name), line.text(), self._session.formats))

    def _answer(self, name: str, raw: object) -> None:
        ids, words = (
            [each.facts.id for each in self._chosen],
            tr("Answer “{question}”", question=tr(ANSWERS.column(name).label)),
        )
        if not self._session.edit(words, lambda project: set_for_modes(project, ANSWERS, ids, {name: raw})):
            self.show_modes(self._chosen)

    def show_modes(self, chosen: Sequence[Decision]) -> None:
        self._chosen, modes = list(chosen), [decision.facts for decision in chosen]
        self._keep_to(set().union(*map(questions_for, chosen)) if chosen else set(self.fields))
        self.context.setText(context(self._session.project, modes[0].id) if len(modes) == 1 else "")
        self.context.setVisible(bool(self.context.text()))
        self.setEnabled(bool(modes))
        several = (
            tr("{count:,} failure modes: an answer goes to all", count=len(modes))
            if modes
            else tr("Choose one failure mode or many")
        )
        self.title.setText(f"{modes[0].id} · {modes[0].words}"[:120] if len(modes) == 1 else several)
        values, notes = [vars(facts.known) for facts in modes], [facts.origins for facts in modes]
        for name in self.fields:
            origin = next(filter(None, map(methodcaller("get", name), notes)), None)
            self._show_field(name, set(map(itemgetter(name), values)), origin)
        if len(chosen) == 1:
            assigned = self._session.formats.cell(Answer.interval_h, chosen[0].timing.interval_h)
            self.fields[Answer.interval_h.name].setPlaceholderText(assigned)
            self.fields[Answer.task.name].setPlaceholderText(chosen[0].task or "")

    def _keep_to(self, asked: set[str]) -> None:
        asked |= {name for name, field in self.fields.items() if field.hasFocus()}
        for heading, names in _STEPS.items():
            self._headings[heading].setVisible(not asked.isdisjoint(names))
        for name, field in self.fields.items():
            for widget in (field, self._captions[name], self.states.get(name, field)):
                widget.setVisible(name in asked)

    def _show_field(self, name: str, used: set[Any], origin: Origin | None) -> None:
        column, field, formats = ANSWERS.column(name), self.fields[name], self._session.formats
        shared = next(iter(used)) if len(used) == 1 else None
        entered, note = (None, origin.note or "") if origin else (shared, "")
        standing_in = tr("Mixed") if len(used) > 1 else formats.cell(column, shared)
        if len(used) == 1 and origin and origin.is_guess:
            standing_in += " *"
        field.setToolTip(tip("\n".join(filter(None, (tr(column.help), note)))))
        if name in QUESTIONS:
            field.show_value(entered)
            unanswered = tr("⚠ Open") if used and name in ("hidden", "safety", "environment") else ""
            self.states[name].setText("" if entered is not None else standing_in.capitalize() or unanswered)
            self.states[name].setToolTip(tip(note))
            return
        self._captions[name].setText(f"{tr(column.label)} (%)" if column.percent else formats.header(column))
        field.setPlaceholderText(standing_in or tr(_EXAMPLES.get(name, "")))
        if not field.isModified() and field.text() != (text := field_text(column, entered, formats)):
            field.setText(text)
            field.setCursorPosition(0)
