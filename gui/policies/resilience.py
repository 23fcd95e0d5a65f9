"""Resilience: the survey, the four potentials, and the map of strategies."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from domain.core.analysis import Result
from domain.core.errors import Place, Problem
from domain.core.project import Project
from domain.core.table import Table
from domain.fmea.worksheet import FMEA, Cause
from domain.policy.modes.analysis import POLICY
from domain.policy.modes.answers import METHOD
from domain.policy.resilience import assessment as method
from domain.policy.resilience.charts import radar_chart, strategy_map
from domain.policy.resilience.survey import ENTERED, POTENTIALS, QUESTIONS, SURVEY, questions
from domain.text.translation import tr
from gui.charts.view import ChartView
from gui.core.session import Session
from gui.core.settings_form import SettingsForm
from gui.core.summary_view import SummaryView
from gui.core.widgets import action, button, label, named
from gui.grid.grid import Grid
from gui.policies.layouts import fill, in_row, split, stacked, tabbed
from gui.policies.live_panel import LivePanel
from gui.policies.missing_list import MissingList
from gui.policies.mode_list import ModeList
from gui.policies.survey_form import SurveyForm


@dataclass(frozen=True)
class _Found:
    by_mode: Mapping[str, method.Assessment]
    table: Table
    missing: Sequence[Problem]


def _find(project: Project) -> _Found:
    found = method.assessments(project)
    table, missing = method.resilience_table(project), list(method.missing_inputs(project))
    riskiest_first = sorted(range(len(table)), key=lambda row: -(table[method.ResilienceRow.rpn][row] or 0))
    return _Found(found, table.taken(riskiest_first), missing)


class ResilienceTab(LivePanel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._found: _Found | None = None
        self.use_button, self.status = button(tr("Use these strategies"), self._use, "check"), label(muted=True)
        self.modes, self.survey = ModeList(session), SurveyForm(session)
        self.map = ChartView(
            empty_text=tr("A failure mode appears on this map once it has S, O, D and all four potentials.")
        )
        self.radar = ChartView(empty_text=tr("Answer at least one question on each of the four potentials."))
        self.advice = named(
            SummaryView(session, tr("Answer the survey for a mode to see what to improve.")), tr("Actions")
        )
        self._lay_out()
        self.modes.chosen_changed.connect(self._show_chosen)
        self.map.picked.connect(lambda mode_id: self.modes.choose([mode_id]))

    def _lay_out(self) -> None:
        session = self.session
        self.questions = Grid(session, QUESTIONS, compact=True, wrap=True)
        self.copy_questions = action(self.questions, tr("Edit the standard questions"), self._copy_questions)
        self.questions.toolbar.addAction(self.copy_questions)
        pages = {
            tr("Survey"): self.survey,
            tr("Entered potentials"): Grid(session, ENTERED, compact=True),
            tr("Questions"): self.questions,
            tr("All answers"): Grid(session, SURVEY),
            tr("Limits"): stacked(SettingsForm(session, method.RESILIENCE_SETTINGS), margin=6),
        }
        self.inputs = tabbed(tr("Resilience inputs"), pages)
        self.missing = MissingList(session, self.inputs)
        left = split({self.modes: 270, self.inputs: 290}, across=False)
        right = split({self.map: 300, split({self.radar: 260, self.advice: 250}): 260}, across=False)
        top = in_row(self.use_button, self.status, grows=self.status)
        fill(self, top, self.notice, split({left: 650, right: 510}))

    def refresh(self) -> None:
        project = self.session.project
        in_use = project.setting_or_default(METHOD) == "resilience"
        self.status.setText(
            tr("These strategies decide the policies. Give them intervals under Decision tree, and they are proposed.")
            if in_use
            else tr("The decision tree decides the policies now. These strategies can take its place.")
        )
        self.copy_questions.setVisible(not len(project[QUESTIONS]))
        self.work_out(_find, self._show_found)

    def _show_found(self, found: _Found | None) -> None:
        self._found = found
        self.modes.show_modes(found.table if found else None, (*POTENTIALS, "actions"))
        self.missing.show_problems(found.missing if found else ())
        self.use_button.setEnabled(bool(found and any(each.level for each in found.by_mode.values())))
        self._show_chosen()

    def _show_chosen(self) -> None:
        found = self._found.by_mode if self._found else {}
        chosen = [found[mode_id] for mode_id in self.modes.chosen if mode_id in found]
        self.survey.show_modes([each.id for each in chosen])
        focus = chosen[0].id if len(chosen) == 1 else None
        self.map.set_chart(strategy_map(self.session.project, found.values(), focus))
        self.radar.set_chart(radar_chart(chosen))
        self.advice.show_result(Result("", findings=chosen[0].advice) if len(chosen) == 1 else None)

    def _use(self) -> None:
        if self.session.edit(tr("Decide by resilience"), lambda project: project.with_setting(METHOD, "resilience")):
            self.session.runs.start(
                POLICY, then=lambda: self.session.notify(tr("The strategies are kept in the workbook."))
            )

    def _copy_questions(self) -> None:
        self.session.edit(tr("Edit the survey's questions"), lambda project: project.with_tables(questions(project)))

    def reveal(self, place: Place) -> bool:
        without_row = place.table == POLICY.name and place.column in POTENTIALS
        if not without_row and place.table != method.RESILIENCE.name:
            return super().reveal(place)
        self.survey.come_forward()
        project = self.session.project
        ids = project[FMEA][Cause.id] if without_row else project[method.RESILIENCE][method.ResilienceRow.id]
        if place.row is not None and place.row < len(ids):
            self.modes.choose([ids[place.row] or ""])
        return True
