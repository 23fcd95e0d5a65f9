"""The few numbers to type in, and the parts that no task guards."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from domain.core.columns import LONG_TIME
from domain.core.project import Project
from domain.core.table import Table
from domain.core.typed import from_typed
from domain.policy.proposals import whole_audit
from domain.programme.advice.questions import MOST_QUESTIONS, Question, answer
from domain.programme.settings import SETTINGS
from domain.programme.views.causes import part_verdicts
from domain.programme.views.tables import PartRow, part_table
from domain.text.translation import tr
from gui.core.session import Session
from gui.core.settings_form import SettingsForm
from gui.core.widgets import label, named
from gui.grid.result_view import ResultView
from gui.policies.layouts import fill, scrolling, split, stacked
from gui.policies.live_panel import LivePanel

_FIELD_CHARACTERS = 15


def _work(project: Project) -> tuple[Sequence[Question], Table[PartRow], bool]:
    audit = whole_audit(project)
    verdicts = sorted(part_verdicts(project, audit), key=lambda each: each.verdict == "leave")
    return audit.questions, part_table(verdicts), audit.amount.in_hours


class QuestionsTab(LivePanel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.asked: Sequence[Question] = ()
        self.heading = label(bold=True)
        self.parts = ResultView(session, tr("Every part that the logbook names has a task."), wrap=True)
        form = QWidget()
        grid = QGridLayout(form)
        grid.setContentsMargins(0, 0, 6, 0)
        grid.setColumnStretch(0, 1)
        self._captions = [(label(), label(muted=True)) for _ in range(MOST_QUESTIONS)]
        self.fields = [QLineEdit() for _ in range(MOST_QUESTIONS)]
        for at, (field, (caption, why)) in enumerate(zip(self.fields, self._captions, strict=True)):
            field.setFixedWidth(_FIELD_CHARACTERS * self.fontMetrics().averageCharWidth())
            field.editingFinished.connect(partial(self._take, at))
            why.setContentsMargins(0, 0, 0, 6)
            grid.addWidget(caption, 2 * at, 0)
            grid.addWidget(field, 2 * at, 1)
            grid.addWidget(why, 2 * at + 1, 0, 1, 2)
        options = (label(tr("How the audit decides"), bold=True), SettingsForm(session, SETTINGS))
        asking = scrolling(stacked(self.heading, form, *options, margin=4), tr("Questions"))
        causes = stacked(
            label(tr("Parts that no task guards, and what their failures come to"), bold=True),
            self.parts,
            grows=1,
            margin=4,
        )
        fill(self, self.notice, split({asking: 400, causes: 770}))

    def refresh(self) -> None:
        self.work_out(_work, self._show)

    def _show(self, worked: tuple[Sequence[Question], Table[PartRow], bool] | None) -> None:
        asked, parts, in_hours = worked or ((), None, False)
        empty = [column.name for column in parts.columns if not any(parts[column])] if parts else []
        self.parts.show_table(parts or None, [*empty, PartRow.cost_per_year.name] if in_hours else empty)
        if any(field.isModified() for field in self.fields):
            return  # the question under a half-typed answer stays
        self.asked = asked
        self.heading.setText(
            tr("The numbers that would change the advice most") if asked else tr("No number is missing.")
        )
        for at, (field, (caption, why)) in enumerate(zip(self.fields, self._captions, strict=True)):
            for widget in (field, caption, why):
                widget.setVisible(at < len(asked))
            if at < len(asked):
                question = asked[at]
                caption.setText(tr("{about}: {question}", about=question.about, question=question.text))
                why.setText(str(question.why))
                unit = question.column.unit_in(self.session.formats.currency)
                field.setPlaceholderText(tr("e.g. 3 weeks") if question.column.unit == LONG_TIME else unit)
                named(field, caption.text()).clear()

    def _take(self, at: int) -> None:
        field = self.fields[at]
        if field.isModified() and at < len(self.asked):
            field.setModified(False)
            question, formats = self.asked[at], self.session.formats
            if text := field.text().strip():
                self.session.edit(
                    tr("Answer a question"), lambda p: answer(p, question, from_typed(question.column, text, formats))
                )
