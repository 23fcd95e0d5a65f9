"""What the plan comes to, each asset's outlook, and the inputs worth entering next."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QVBoxLayout, QWidget

from algorithms.progress import Progress
from domain.core.analysis import Result
from domain.core.table import Table
from domain.reports.charts import Chart
from domain.schedule.charts import cost_by_asset_chart
from domain.schedule.findings import HEADLINE
from domain.schedule.next_inputs import NextInput, next_inputs
from domain.schedule.outlook import outlook_table
from domain.schedule.plans import Schedule
from domain.schedule.review import quick_review
from domain.schedule.rounding import rounded, rounded_values
from domain.schedule.solving import stored_account
from gui.charts.view import ChartView
from gui.core.session import Session
from gui.core.summary_view import SummaryView
from gui.core.widgets import button, label
from gui.grid.result_view import ResultView
from gui.schedule.plan_tab import NO_PLAN, PlanTab, empty_columns, selected_rows
from gui.schedule.prices_dialog import ask_prices


def _summarise(schedule: Schedule, _: Progress) -> tuple[Result, list[NextInput]]:
    told = stored_account(schedule, quick_review(schedule))
    return replace(told, summary=rounded_values(HEADLINE, told.summary)), next_inputs(schedule)


class SummaryTab(PlanTab):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.summary = SummaryView(session, NO_PLAN)
        self.inputs = ResultView(session, "Nothing that is missing would change the plan.", wrap=True)
        self.go_button = button("Enter it", self._go, "arrow-right")
        self._missing: list[NextInput] = []
        self.inputs.doubleClicked.connect(self._go)
        heading = QHBoxLayout()
        heading.addWidget(label("Inputs worth entering next", bold=True), 1)
        heading.addWidget(self.go_button)
        self._lower = QWidget()
        lower = QVBoxLayout(self._lower)
        lower.setContentsMargins(0, 0, 0, 0)
        lower.addLayout(heading)
        lower.addWidget(self.inputs)
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.summary)
        splitter.addWidget(self._lower)
        splitter.setSizes([340, 220])
        self.column.addWidget(splitter, 1)

    def worker(self) -> Callable[[Schedule, Progress], tuple[Result, list[NextInput]]]:
        return _summarise

    def display(self, contents: tuple[Result, list[NextInput]] | None) -> None:
        told, self._missing = contents or (None, [])
        self.summary.show_result(told, HEADLINE)
        self.inputs.show_table(rounded(told.table("next_inputs")) if told else None)
        self._lower.setVisible(bool(self._missing))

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
        splitter = QSplitter(Qt.Orientation.Vertical)
        splitter.addWidget(self.table)
        splitter.addWidget(self.chart)
        splitter.setSizes([280, 260])
        self.column.addLayout(heading)
        self.column.addWidget(splitter, 1)

    def worker(self) -> Callable[[Schedule, Progress], tuple[Table, Chart]]:
        return _look_ahead

    def display(self, contents: tuple[Table, Chart] | None) -> None:
        table, chart = contents or (None, None)
        self.table.show_table(table, empty_columns(table))
        self.chart.set_chart(chart)
        self.chart.setVisible(chart is not None)

    def _ask_prices(self) -> None:
        ask_prices(self.session, self, [self.table.table["asset"][row] for row in selected_rows(self.table)])
