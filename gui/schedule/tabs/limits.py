"""The horizon and the limits, what the limits cost, and the work that is bought in."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QVBoxLayout

from algorithms.progress import Progress
from domain.core.analysis import Analysis, State
from domain.core.columns import Setting
from domain.core.project import Project
from domain.core.settings import PLAN_START
from domain.core.table import Table
from domain.life.prices import PRICE_SETTINGS
from domain.reports.charts import Chart
from domain.schedule import settings
from domain.schedule.analysis import SCHEDULE, run_schedule
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.charts import balance_chart
from domain.schedule.results.rounding import rounded
from domain.schedule.results.workload import BALANCE, WORK_WORDS, Balance, balance_table
from domain.schedule.tables import ASSUMED_DATES, DATED_LIMITS, LIMIT_COSTS, LIMIT_FACTS, NAMED_PLANS, PINS, PLAN
from domain.text.translation import tr
from gui.charts.view import ChartView
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.settings_form import SettingsForm
from gui.core.widgets import button, commit_typing, label, named
from gui.grid.grid import Grid
from gui.grid.result_view import ResultView
from gui.schedule.arranging import form_column, split, titled
from gui.schedule.plan_tab import NO_PLAN, PlanTab, Worker, empty_columns


class LimitsTab(Panel):
    watches = (LIMIT_COSTS, PLAN)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        groups: dict[str, Sequence[Setting]] = {
            tr("Horizon"): (PLAN_START, *settings.HORIZON_SETTINGS),
            tr("Limits in each period (none if empty)"): settings.PERIOD_LIMIT_SETTINGS,
            tr("Limit for the whole plan"): (settings.BUDGET,),
        }
        area, (self.horizon, self.limits, self.budget) = form_column(session, 430, groups)
        self.dated = Grid(session, DATED_LIMITS, compact=True)
        self.costs = ResultView(session, wrap=True)
        self.caption = label(bold=True)
        self.confirm_button = button(tr("Confirm by solving again"), self._confirm, "check-decagram-outline")
        heading, right, layout = QHBoxLayout(), QVBoxLayout(), QHBoxLayout(self)
        heading.addWidget(self.caption, 1)
        heading.addWidget(self.confirm_button)
        right.addWidget(label(tr("Other limits on some dates, and dates closed to work"), bold=True))
        right.addWidget(self.dated, 1)
        right.addLayout(heading)
        right.addWidget(self.costs, 1)
        layout.setContentsMargins(0, 4, 4, 4)
        layout.addWidget(area)
        layout.addLayout(right, 1)
        session.runs.changed.connect(self._follow_run)

    def _follow_run(self, analysis: Analysis) -> None:
        if analysis is SCHEDULE:
            self.invalidate()

    def refresh(self) -> None:
        project, runs = self.session.project, self.session.runs
        stale = runs.state(SCHEDULE) is State.OUT_OF_DATE
        self.caption.setText(tr("What the limits cost (out of date)") if stale else tr(LIMIT_COSTS.title))
        none_binds = tr("No limit costs anything in this plan. Only the search “Best, with proof” can tell.")
        self.costs.empty_text = none_binds if len(project[PLAN]) else tr(LIMIT_COSTS.help)
        self.costs.show_table(rounded(project[LIMIT_COSTS]), {*empty_columns(project[LIMIT_COSTS]), *LIMIT_FACTS})
        self.confirm_button.setEnabled(len(project[LIMIT_COSTS]) > 0 and not runs.is_running(SCHEDULE))

    def _confirm(self) -> None:
        commit_typing()
        last = self.session.runs.result(SCHEDULE)
        self.session.runs.start(SCHEDULE, partial(run_schedule, last=last.detail if last else None, confirm=True))


class OutsourcingTab(PlanTab):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.form = SettingsForm(session, settings.OUTSOURCING_SETTINGS, columns=4)
        self.work_box = named(QComboBox(), tr("Kind of work"))
        for limit, words in WORK_WORDS.items():
            self.work_box.addItem(tr(words), limit)
        self.work_box.currentIndexChanged.connect(self.invalidate)
        self.table, self.chart = ResultView(session, tr(NO_PLAN)), ChartView()
        row = QHBoxLayout()
        row.addWidget(self.work_box)
        row.addWidget(
            label(tr("With an extra price, work above its limit is bought in instead of forbidden."), muted=True), 1
        )
        self.column.addWidget(self.form)
        self.column.addLayout(row)
        self.column.addWidget(split(Qt.Orientation.Horizontal, {self.table: 680, self.chart: 480}), 1)

    def worker(self) -> Worker:
        limit = self.work_box.currentData()

        def work(_project: Project, schedule: Schedule, _: Progress) -> tuple[Table, Chart]:
            with_work = BALANCE.holding(row for row in balance_table(schedule, [limit]).records if row.need)
            return rounded(with_work), balance_chart(schedule, limit)

        return work

    def display(self, contents: tuple[Table, Chart] | None) -> None:
        table, chart = contents or (None, None)
        self.table.empty_text = tr("The plan has no such work.") if contents else tr(NO_PLAN)
        self.table.show_table(table or None, hide=(Balance.work.name, Balance.period.name, *empty_columns(table)))
        self.chart.set_chart(chart)


class OptionsTab(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        groups: dict[str, Sequence[Setting]] = {
            tr("Planning again"): settings.REPLANNING_SETTINGS,
            tr("Search"): settings.SEARCH_SETTINGS,
            tr("Assumed where nothing is entered or logged"): PRICE_SETTINGS,
        }
        area, (self.replanning, self.search, self.defaults) = form_column(session, 420, groups)
        self.pins, self.named = Grid(session, PINS, compact=True), Grid(session, NAMED_PLANS, compact=True)
        self.dates = Grid(session, ASSUMED_DATES, compact=True)
        sheets = {titled(tr(grid.spec.title), grid): 100 for grid in (self.pins, self.named, self.dates)}
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 4, 4, 4)
        layout.addWidget(area)
        layout.addWidget(split(Qt.Orientation.Vertical, sheets), 1)
