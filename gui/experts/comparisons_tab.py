"""Choosing a comparison or the influence matrix, its kind and its expert."""

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout

from domain.core.errors import Place
from domain.core.project import Project
from domain.ranking.pairwise.comparisons import RISK_FACTORS, Question, answers, kinds_answered, question_place
from domain.ranking.pairwise.factor_weights import weights_source
from domain.ranking.pairwise.judgements import KINDS
from domain.ranking.pairwise.matrices import ComparisonMatrix, InfluenceMatrix, Matrix
from domain.ranking.pairwise.network import network_questions
from domain.ranking.panel.experts import expert_names
from domain.ranking.settings import CRISP_METHOD, FUZZY_METHOD, OPTIMISM, WEIGHTS_FROM
from domain.ranking.tables import COMPARISONS, INFLUENCES
from domain.text.translation import phrase, tr
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.settings_form import SettingsForm
from gui.core.widgets import button, label
from gui.experts.hierarchy_dialog import HierarchyDialog
from gui.experts.matrix_editor import MatrixEditor
from gui.experts.picker import Picker

INFLUENCE = "influence"
_KIND_WORDS = {
    "crisp": phrase("One number (crisp)"),
    "fuzzy": phrase("A range (fuzzy)"),
    "hesitant": phrase("Several values (hesitant)"),
}
_SETTINGS = {"crisp": CRISP_METHOD, "fuzzy": FUZZY_METHOD, "hesitant": OPTIMISM}


class ComparisonsTab(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.subject = Picker(tr("Compare"), self._subject_picked, 20)
        self.kind, self.expert = Picker(tr("As"), self._show_choice, 18), Picker(tr("Judged by"), self._show_choice)
        self.kind.offer((tr(_KIND_WORDS[kind]), kind) for kind in KINDS)
        self.new_button = button(tr("New comparison…"), self._new, "plus")
        self.editor = MatrixEditor(session, self._matrix, tr("Enter failure modes in the FMEA first."))
        self.use_button = button(tr("Rank with these weights"), self._use_weights, "podium")
        self._in_use = label(tr("✓ The ranking uses the panel's weights from here."), muted=True, wrap=False)
        self.forms = {kind: SettingsForm(session, [setting]) for kind, setting in _SETTINGS.items()}
        self._lay_out()
        self._start_afresh()
        session.replaced.connect(self._start_afresh)

    def _start_afresh(self) -> None:
        self._offer_choices()
        self._subject_picked()

    def _lay_out(self) -> None:
        top, foot = QHBoxLayout(), QHBoxLayout()
        self.subject.add_to(top, 2)
        self.kind.add_to(top)
        self.expert.add_to(top, 1)
        top.addWidget(self.new_button)
        for form in self.forms.values():
            form.setMinimumWidth(330)
            form.hide()  # until its kind is chosen
            foot.addWidget(form)
        foot.addStretch(1)
        foot.addWidget(self._in_use)
        foot.addWidget(self.use_button)
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(self.editor, 1)
        layout.addLayout(foot)

    def _offer_choices(self) -> None:
        project = self.session.project
        asked = [(tr(question.title), question) for question in (RISK_FACTORS, *network_questions(project))]
        self.subject.offer([asked[0], (tr("Influence among failure modes (DEMATEL)"), INFLUENCE), *asked[1:]])
        self.expert.offer([(tr("The panel together"), None), *((name, name) for name in expert_names(project))])

    def _matrix(self, project: Project) -> Matrix:
        self._offer_choices()
        if self.subject.value == INFLUENCE:
            return InfluenceMatrix(project, self.expert.value)
        return ComparisonMatrix(self.subject.value, self.kind.value, self.expert.value)

    def refresh(self) -> None:
        self._offer_choices()
        question, kind = self.subject.value, self.kind.value
        self.kind.setEnabled(question != INFLUENCE)
        for name, form in self.forms.items():
            form.setVisible(name == kind and question != INFLUENCE)
        answered = question == RISK_FACTORS and kind in kinds_answered(self.session.project, RISK_FACTORS)
        in_use = weights_source(self.session.project) == kind
        self.use_button.setVisible(answered and not in_use)
        self._in_use.setVisible(answered and in_use)

    def _subject_picked(self) -> None:
        if isinstance(self.subject.value, Question) and (
            kinds := kinds_answered(self.session.project, self.subject.value)
        ):
            self.kind.pick(kinds[0])
        self._show_choice()

    def _show_choice(self) -> None:
        self.invalidate()
        self.editor.invalidate()

    def _use_weights(self) -> None:
        self.session.edit(
            tr("Rank with these weights"), lambda project: project.with_setting(WEIGHTS_FROM, self.kind.value)
        )

    def _new(self) -> None:
        dialog = HierarchyDialog(self.session, self)
        dialog.added.connect(self.show_question)
        dialog.open()

    def show_question(self, about: str) -> None:
        self._offer_choices()
        self.subject.pick(next((q for q in network_questions(self.session.project) if q.about == about), None))
        self.editor.setFocus()

    def reveal(self, place: Place) -> bool:
        project, row = self.session.project, place.row
        self._offer_choices()
        if place.column and place == question_place(place.column):
            self.come_forward()
            self.show_question(place.column)
            return True
        if place.table == COMPARISONS.name:
            for question in (RISK_FACTORS, *network_questions(project)):
                for kind in KINDS:
                    for answer in answers(project, question, kind):
                        if answer.row == row and self.expert.pick(answer.expert):
                            self.subject.pick(question)
                            self.kind.pick(kind)
                            return self._go_to(*answer.pair)
        elif place.table == INFLUENCES.name and row is not None and row < len(project[INFLUENCES]):
            judged, items = project[INFLUENCES].record(row), InfluenceMatrix(project).items
            if judged.source in items and judged.target in items and self.expert.pick(judged.expert):
                self.subject.pick(INFLUENCE)
                return self._go_to(items.index(judged.source), items.index(judged.target))
        for kind, setting in _SETTINGS.items():
            if place.column == setting.key:
                self.subject.pick(RISK_FACTORS)
                self.kind.pick(kind)
                return self.forms[kind].reveal(place)
        return False

    def _go_to(self, row: int, column: int) -> bool:
        self.come_forward()
        self.editor.refresh()
        self.editor.select((row, column))
        self.editor.setFocus()
        return True
