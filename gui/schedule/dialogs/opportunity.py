"""The line is down now: the jobs that are worth pulling forward."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QHBoxLayout, QLineEdit, QVBoxLayout, QWidget

from domain.core.analysis import Result
from domain.core.edits import set_setting
from domain.core.errors import InputError, Problem
from domain.core.typed import from_typed
from domain.schedule.opportunity import CHANCES, DAY, HOURS, OPPORTUNITY, STOPPED, TEAMS, Chance, stoppable
from domain.schedule.plan.stored import require_schedule
from domain.schedule.results.rounding import rounded
from domain.text.translation import tr
from gui.core.session import Session
from gui.core.widgets import Notice, button, label, named
from gui.grid.result_view import ResultView
from gui.schedule.dialogs.done import ask_done
from gui.schedule.plan_tab import empty_columns, selected_rows
from gui.window.guide import offer_guide


class OpportunityDialog(QDialog):
    """It asks a question of the plan, and stores neither the question nor the answer."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr(OPPORTUNITY.title))
        offer_guide(self, "schedule#the-line-is-down-now")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(940, 460)
        self._session = session
        self._result: Result | None = None
        self.stopped = named(QComboBox(editable=True, minimumContentsLength=18), tr(STOPPED.label))
        self.stopped.addItems(stoppable(session.project))
        self.fields = {setting: named(QLineEdit(), tr(setting.label)) for setting in (HOURS, TEAMS, DAY)}
        for field in self.fields.values():
            field.setMaximumWidth(100)
        self.fields[TEAMS].setPlaceholderText(str(TEAMS.default))
        self.fields[DAY].setPlaceholderText(tr("Today"))
        self.find_button = button(tr("Find jobs"), self._find, "magnify")
        self.done_button = button(tr("Mark as done…"), self._mark_done, "check")
        self.notice, self.words = Notice(), label(bold=True)
        self.jobs = ResultView(session, tr("Choose what is standing still and for how long, and press Find jobs."))
        self._lay_out()
        self.find_button.setDefault(True)
        self.done_button.setEnabled(False)
        self.fields[HOURS].setFocus()

    def _lay_out(self) -> None:
        row, buttons = QHBoxLayout(), QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        for setting, field in {STOPPED: self.stopped, **self.fields}.items():
            row.addWidget(label(self._session.formats.header(setting), wrap=False))
            row.addWidget(field)
        row.addWidget(self.find_button)
        row.addStretch()
        buttons.addButton(self.done_button, QDialogButtonBox.ButtonRole.ActionRole)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addLayout(row)
        for widget in (self.notice, self.words, self.jobs, buttons):
            layout.addWidget(widget, int(widget is self.jobs))

    def _find(self) -> None:
        session = self._session
        try:
            project = set_setting(session.project, STOPPED, self.stopped.currentText())
            for setting, field in self.fields.items():
                project = set_setting(project, setting, from_typed(setting, field.text(), session.formats))
        except InputError as error:
            self._refuse(error)
            return
        session.jobs.start(
            (self, "find"),
            lambda progress: OPPORTUNITY.run(project, progress),
            self._show,
            owner=self,
            on_error=self._refuse,
        )

    def _show(self, result: Result) -> None:
        self._result, table = result, rounded(result.table(CHANCES.name))
        self.notice.show_problem(Problem(" ".join(result.warnings), is_error=False) if result.warnings else None)
        self.words.setText(" ".join(result.findings))
        self.jobs.empty_text = ""
        self.jobs.show_table(table, [Chance.task.name, Chance.period.name, Chance.kind.name, *empty_columns(table)])
        self.done_button.setEnabled(bool(result.detail))

    def _refuse(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        self.notice.show_problem(Problem(str(error)))

    def _mark_done(self) -> None:
        """The selected jobs, or all of them."""
        if self._result:
            numbers = self.jobs.table[Chance.number]
            rows = selected_rows(self.jobs) or range(len(numbers))
            if jobs := [self._result.detail[numbers[row]] for row in rows if numbers[row]]:
                schedule = require_schedule(self._session.project)
                dialog = ask_done(self._session, self, schedule, jobs, self._result.summary[DAY.name])
                dialog.accepted.connect(self._find)
