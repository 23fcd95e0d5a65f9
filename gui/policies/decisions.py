"""The decision tree: questions, the path taken, the task and its cost."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLineEdit

from algorithms.policy.decision import Policy
from algorithms.progress import Progress
from domain.core.analysis import Result
from domain.core.errors import Place
from domain.core.project import Project
from domain.core.table import TableSpec
from domain.fmea.worksheet import FMEA
from domain.policy.criteria import GOAL, has_own_network, with_own_network
from domain.policy.modes.analysis import POLICIES, POLICY, tally
from domain.policy.modes.answers import METHOD, TREE_SETTINGS
from domain.policy.modes.charts import cost_curve, score_table
from domain.policy.modes.decisions import Decision, decisions
from domain.policy.modes.proposing import overrule
from domain.policy.modes.worklist import Worklist, worklist
from domain.programme.answers import ANSWERS, CHOOSABLE, POLICY_WORDS
from domain.ranking.pairwise.anp import ANP
from domain.ranking.pairwise.comparisons import question_place
from domain.text.translation import phrase, tr
from gui.charts.view import ChartView
from gui.core.run_bar import RunBar
from gui.core.session import Session
from gui.core.settings_form import SettingsForm
from gui.core.summary_view import SummaryView
from gui.core.widgets import button, commit_typing, named, tip
from gui.grid.grid import Grid
from gui.grid.result_view import ResultView
from gui.policies.answer_form import AnswerForm
from gui.policies.layouts import fill, in_row, scrolling, split, stacked, tabbed
from gui.policies.live_panel import LivePanel, review_button
from gui.policies.missing_list import MissingList
from gui.policies.mode_list import ModeList

_NO_CURVE = phrase("The cost curve needs one failure mode with a task, its mean life, and the costs on the right.")


class _Totals(LivePanel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.view = SummaryView(session, figures_per_row=2)
        fill(self, self.notice, self.view)

    def refresh(self) -> None:
        self.work_out(
            lambda project: POLICY.run(project, Progress()),
            lambda result: self.view.show_result(result, POLICY.summary),
        )


class DecisionsTab(LivePanel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._work: Worklist | None = None
        self.run_bar = RunBar(session, POLICY, tr("Keep these policies"), live=True)
        self.method = SettingsForm(session, (METHOD,))
        self.modes, self.form, self.curve = ModeList(session), AnswerForm(session), ChartView(empty_text=tr(_NO_CURVE))
        self.path = named(
            SummaryView(session, tr("Choose one failure mode to see the path to its policy.")), tr("Path taken")
        )
        self.scores = ResultView(session)
        self.totals = _Totals(session)
        self.criteria_button = button(tr("Weigh the criteria…"), self._weigh_criteria, "scale-balance")
        self._lay_out()
        self.modes.chosen_changed.connect(self._show_chosen)

    def _lay_out(self) -> None:
        self.method.setMinimumWidth(250)
        self.run_bar.row.addWidget(self.method)
        self.run_bar.row.addWidget(self.modes.browsing.filter_field)
        self.modes.browsing.filter_field.show()
        self.modes.browsing.filter_field.setToolTip(tip(tr("It also looks in each mode's subsystem, effect and cause")))
        limits = scrolling(stacked(SettingsForm(self.session, TREE_SETTINGS), margin=6), tr("Limits"))
        scores = stacked(self.scores, in_row(self.criteria_button), grows=0, margin=2)
        pages = {tr("Path"): self.path, tr("Scores"): scores, tr("Totals"): self.totals, tr("Limits"): limits}
        self.details = tabbed(tr("Details of the decision"), pages)
        self.missing = MissingList(self.session, self.details)
        below = split({self.details: 450, self.curve: 325})
        left = split({stacked(self.modes, self._make_buttons(), grows=0): 300, below: 260}, across=False)
        questions = scrolling(self.form, tr("Questions"))
        questions.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)  # or the buttons move when it comes
        questions.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        guided = split({left: 780, questions: 385})
        self.views = tabbed(
            tr("Ways to answer"), {tr("Guided"): guided, tr("All answers as a sheet"): Grid(self.session, ANSWERS)}
        )
        self.views.setDocumentMode(True)
        self.views.setTabPosition(self.views.TabPosition.South)
        fill(self, self.run_bar, self.notice, self.views)

    def _make_buttons(self) -> QHBoxLayout:
        self.review_button = review_button(self.session)
        self.overrule_choice = named(QComboBox(), tr("Policy to overrule with"))
        self.overrule_choice.addItem(tr("As proposed"), None)
        for policy in CHOOSABLE:
            self.overrule_choice.addItem(tr(POLICY_WORDS[policy]), policy.value)
        self.reason = named(QLineEdit(placeholderText=tr("Reason for overruling")), tr("Reason for overruling"))
        self.reason.returnPressed.connect(self._overrule)
        self.overrule_button = button(tr("Overrule"), self._overrule)
        self.overrule_choice.setToolTip(tip(tr("To overrule: choose another policy here, and give a reason")))
        return in_row(self.review_button, self.overrule_choice, self.reason, self.overrule_button, grows=self.reason)

    def refresh(self) -> None:
        self.work_out(worklist, self._show_work)

    def _show_work(self, work: Worklist | None) -> None:
        self._work = work
        self.modes.show_modes(work.table if work else None, work.hidden_columns if work else ())
        self.missing.show_problems(work.missing if work else ())
        self._show_chosen()

    def _show_chosen(self) -> None:
        made = self._work.decisions if self._work else {}
        chosen = [made[mode_id] for mode_id in self.modes.chosen if mode_id in made]
        one = chosen[0] if len(chosen) == 1 else None
        self.form.show_modes(chosen)
        self.path.show_result(_path_of(one) if one else Result("", findings=[tally(chosen)]) if chosen else None)
        self.curve.set_chart(cost_curve(self.session.project, one) if one else None)
        self.scores.show_table(score_table(self._work.priorities, one) if self._work else None)
        for widget in (self.overrule_button, self.overrule_choice, self.reason):
            widget.setEnabled(bool(chosen))
        if not self.reason.isModified():
            self.overrule_choice.setCurrentIndex(
                max(0, self.overrule_choice.findData(one and one.facts.known.overrule))
            )
            self.reason.setText((one and one.facts.known.reason) or "")

    def _with_decisions(self, ids: Sequence[str], act: Callable[[list[Decision]], None]) -> None:
        """Act on the decisions as they are after the last edit, which the list may not show yet."""
        commit_typing()
        project = self.session.project

        def work(_: object) -> list[Decision]:
            made = decisions(project)
            return [made[mode_id] for mode_id in ids if mode_id in made]

        def act_if_current(chosen: list[Decision]) -> None:
            if self.session.project is not project:
                self.session.notify(tr("The project changed meanwhile, so nothing was done. Try again."))
            else:
                act(chosen)

        self.session.jobs.start((self, "act"), work, act_if_current, owner=self)

    def _weigh_criteria(self) -> None:
        if has_own_network(self.session.project):
            self.session.reveal.emit(Place(ANP.title, ANP.name))
        elif self.session.edit(tr("Add the policies' criteria"), with_own_network):
            self.session.reveal.emit(question_place(GOAL))

    def _overrule(self) -> None:
        code, reason = self.overrule_choice.currentData(), self.reason.text().strip() or None

        def act(chosen: list[Decision]) -> None:
            def edit(project: Project) -> Project:
                return overrule(project, [decision.facts for decision in chosen], code and Policy(code), reason)

            if self.session.edit(tr("Overrule the policy"), edit):
                self.reason.setModified(False)

        self._with_decisions(self.modes.chosen, act)

    def reveal(self, place: Place) -> bool:
        if place.table == ANSWERS.name and place.column in self.form.fields and self._reveal_mode(place):
            return True
        if place.table in (POLICY.name, POLICIES.name) and (place.column is None or place.column in self.form.fields):
            return self._reveal_mode(place) or True
        return super().reveal(place)

    def _reveal_mode(self, place: Place) -> bool:
        """A place in the analysis itself is an FMEA row that has no answers yet."""
        project = self.session.project
        specs: dict[str, TableSpec] = {ANSWERS.name: ANSWERS, POLICIES.name: POLICIES}
        ids = project[specs.get(place.table, FMEA)]["id"]
        self.come_forward()
        self.views.setCurrentIndex(0)
        if place.row is None or place.row >= len(ids) or project[FMEA].find(ids[place.row]) is None:
            return False
        if place.table == ANSWERS.name and place.row in project[ANSWERS].cells(str(place.column)).flagged_rows:
            return False  # only the sheet shows what was written
        self.modes.choose([ids[place.row]])
        if field := self.form.fields.get(place.column or ""):
            (field if isinstance(field, QLineEdit) else field.buttons[True]).setFocus()
        return True


def _path_of(decision: Decision) -> Result:
    steps = [f"{number}. {step}" for number, step in enumerate((*decision.path, *decision.timing.steps), 1)]
    task = [tr("Task: {task}", task=decision.task)] if decision.task else []
    return Result("", findings=[*steps, *task], warnings=decision.warnings)
