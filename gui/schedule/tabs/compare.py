"""Named plans side by side, and how sure the plan's figures are."""

from collections.abc import Callable

from PySide6.QtWidgets import QHBoxLayout

from algorithms.progress import Progress
from domain.core.columns import Column
from domain.core.project import Project
from domain.core.table import Table
from domain.reports.charts import Chart
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.alternatives import full_review, sureness_table
from domain.schedule.results.charts import spread_chart
from domain.schedule.results.named_plans import (
    Compared,
    comparison_table,
    delete_plan,
    keep_plan,
    load_plan,
    plan_names,
)
from domain.schedule.results.rounding import rounded
from domain.schedule.wording.comparisons import sureness_words
from domain.text.translation import tr
from gui.charts.view import ChartView
from gui.core.session import Session
from gui.core.widgets import button, label
from gui.grid.result_view import ResultView
from gui.schedule.dialogs.form import FormDialog
from gui.schedule.plan_tab import NO_PLAN, PlanTab, Worker, empty_columns

_Contents = tuple[Table, Table, Chart | None, str]
_NAME = Column("name", "Name", required=True)


def _compare(project: Project, schedule: Schedule, progress: Progress) -> _Contents:
    review = full_review(project, schedule, progress)
    words = " ".join(sureness_words(schedule, review)) or tr(
        "Simulation is switched off under Options, or no failures are expected."
    )
    comparison = rounded(comparison_table(project, schedule, review))
    return comparison, rounded(sureness_table(review)), spread_chart(schedule, review), words


class CompareTab(PlanTab):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.plans, self.sureness, self.chart = ResultView(session, tr(NO_PLAN)), ResultView(session), ChartView()
        self.words = label()
        self.keep_button = button(tr("Keep this plan as…"), self._keep, "content-save-plus-outline")
        self.load_button = button(
            tr("Use selected plan"), lambda: self._edit(tr("Use a named plan"), load_plan), "check"
        )
        self.delete_button = button(
            tr("Delete"), lambda: self._edit(tr("Delete a named plan"), delete_plan), "delete-outline"
        )
        self.plans.current_changed.connect(self._enable)
        buttons, lower = QHBoxLayout(), QHBoxLayout()
        for each in (self.keep_button, self.load_button, self.delete_button):
            buttons.addWidget(each)
        buttons.addWidget(
            label(
                tr("Plans are compared on their cost plus the carry-over: what each leaves to pay later."), muted=True
            ),
            1,
        )
        lower.addWidget(self.sureness, 5)
        lower.addWidget(self.chart, 5)
        self.column.addLayout(buttons)
        self.column.addWidget(self.plans, 2)
        self.column.addWidget(label(tr("How sure is it?"), bold=True))
        self.column.addWidget(self.words)
        self.column.addLayout(lower, 3)

    def worker(self) -> Worker:
        self.words.setText(tr("Simulating…"))
        return _compare

    def display(self, contents: _Contents | None) -> None:
        plans, sureness, chart, words = contents or (None, None, None, "")
        self.plans.show_table(plans, empty_columns(plans))
        self.sureness.show_table(sureness, empty_columns(sureness))
        self.chart.set_chart(chart)
        self.words.setText(words)
        self._enable()

    def _chosen(self) -> str | None:
        row = self.plans.current_row()
        name = None if row is None else self.plans.table[Compared.plan][row]
        return name if name in plan_names(self.session.project) else None

    def _enable(self) -> None:
        self.keep_button.setEnabled(self.schedule is not None)
        for each in (self.load_button, self.delete_button):
            each.setEnabled(self._chosen() is not None)

    def _edit(self, words: str, edit: Callable[[Project, str], Project]) -> None:
        if name := self._chosen():
            self.session.edit(words, lambda project: edit(project, name))

    def _keep(self) -> None:
        intro = tr("Its jobs and pins are kept in the workbook, to compare or to go back to.")
        dialog = FormDialog(
            self.session, self, tr("Keep this plan"), intro, [_NAME], lambda was, got: keep_plan(was, **got)
        )
        dialog.ask(name=tr("Plan {number}", number=len(plan_names(self.session.project)) + 1))
