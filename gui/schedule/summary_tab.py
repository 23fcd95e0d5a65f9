"""What the plan comes to, each asset's outlook, and the inputs worth entering next."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout

from algorithms.progress import Progress
from domain.core.analysis import Result
from domain.core.table import Table
from domain.reports.charts import Chart
from domain.schedule.analysis import OUT_OF_DATE, stored_account
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.alternatives import quick_review
from domain.schedule.results.charts import cost_by_asset_chart
from domain.schedule.results.outlook import outlook_table
from domain.schedule.results.repeat_failures import REPEATS, repeats_table
from domain.schedule.results.rounding import rounded, rounded_values
from domain.schedule.results.summary import HEADLINE
from domain.schedule.wording.next_inputs import NEXT_INPUTS, NextInput, next_inputs
from gui.charts.view import ChartView
from gui.core.session import Session
from gui.core.summary_view import SummaryView
from gui.core.widgets import button, label, named
from gui.grid.result_view import ResultView
from gui.schedule.arranging import split, titled
from gui.schedule.plan_tab import NO_PLAN, PlanTab, empty_columns, selected_rows
from gui.schedule.prices_dialog import ask_prices

_Summary = tuple[Result, list[NextInput], Table]


def _summarise(schedule: Schedule, _: Progress) -> _Summary:
    told = stored_account(schedule, quick_review(schedule))
    repeats = rounded(repeats_table(schedule.project, set(schedule.planning.names)))
    return replace(told, summary=rounded_values(HEADLINE, told.summary)), next_inputs(schedule), repeats


class SummaryTab(PlanTab):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.summary, self.assumptions = SummaryView(session, NO_PLAN), named(SummaryView(session), "Assumptions")
        self.inputs, self.repeats = ResultView(session, wrap=True), ResultView(session)
        self.go_button = button("Enter it", self._go, "arrow-right")
        self._missing: list[NextInput] = []
        self.inputs.doubleClicked.connect(self._go)
        self._assumed = titled("Assumptions", self.assumptions)
        self._to_enter = titled(NEXT_INPUTS.title, self.inputs, self.go_button)
        self._repeated = titled(REPEATS.title, self.repeats)
        upper = split(Qt.Orientation.Horizontal, {self.summary: 640, self._assumed: 520})
        lower = {self._to_enter: 240, self._repeated: 220}
        self.column.addWidget(split(Qt.Orientation.Vertical, {upper: 360, **lower}), 1)

    def worker(self) -> Callable[[Schedule, Progress], _Summary]:
        return _summarise

    def display(self, contents: _Summary | None) -> None:
        told, self._missing, repeats = contents or (None, [], None)
        stale = [OUT_OF_DATE] if told and OUT_OF_DATE in told.warnings else []
        self.summary.show_result(told and replace(told, warnings=stale), HEADLINE)
        self.assumptions.show_result(told and Result("", findings=told.warnings[len(stale) :]))
        self.inputs.show_table(rounded(told.table(NEXT_INPUTS.name)) if told else None)
        self.repeats.show_table(repeats, empty_columns(repeats))
        self._assumed.setVisible(told is not None)
        self._to_enter.setVisible(bool(self._missing))
        self._repeated.setVisible(bool(repeats) and not self._missing)  # there is room for one of them

    def _go(self) -> None:
        if self._missing:
            self.session.reveal.emit(self._missing[self.inputs.current_row() or 0].place)


def _look_ahead(schedule: Schedule, _: Progress) -> tuple[Table, Chart]:
    outlook = outlook_table(schedule)
    return rounded(outlook), cost_by_asset_chart(schedule, outlook)


class OutlookTab(PlanTab):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.table, self.chart = ResultView(session, NO_PLAN), ChartView()
        self.chart.picked.connect(self.table.select_key)
        self.prices_button = button("Set prices…", self._ask_prices, "cash-multiple")
        heading = QHBoxLayout()
        heading.addWidget(self.prices_button)
        heading.addWidget(label("For the selected assets, all of them, or all of one type or area.", muted=True), 1)
        self.column.addLayout(heading)
        self.column.addWidget(split(Qt.Orientation.Vertical, {self.table: 280, self.chart: 260}), 1)

    def worker(self) -> Callable[[Schedule, Progress], tuple[Table, Chart]]:
        return _look_ahead

    def display(self, contents: tuple[Table, Chart] | None) -> None:
        table, chart = contents or (None, None)
        self.table.show_table(table, empty_columns(table))
        self.chart.set_chart(chart)
        self.chart.setVisible(chart is not None)

    def _ask_prices(self) -> None:
        ask_prices(self.session, self, [self.table.table["asset"][row] for row in selected_rows(self.table)])
