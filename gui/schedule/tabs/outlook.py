"""Each asset's failures and cost under the plan."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout

from algorithms.progress import Progress
from domain.core.project import Project
from domain.core.table import Table
from domain.reports.charts import Chart
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.charts import cost_by_asset_chart
from domain.schedule.results.outlook import AssetOutlook, outlook_table
from domain.schedule.results.rounding import rounded
from domain.text.translation import tr
from gui.charts.view import ChartView
from gui.core.session import Session
from gui.core.widgets import button, label
from gui.grid.result_view import ResultView
from gui.schedule.arranging import split
from gui.schedule.dialogs.prices import ask_prices
from gui.schedule.plan_tab import NO_PLAN, PlanTab, Worker, empty_columns, selected_rows


def _look_ahead(_project: Project, schedule: Schedule, _: Progress) -> tuple[Table, Chart]:
    outlook = outlook_table(schedule)
    return rounded(outlook), cost_by_asset_chart(schedule.formats, outlook)


class OutlookTab(PlanTab):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.table, self.chart = ResultView(session, tr(NO_PLAN)), ChartView()
        self.chart.picked.connect(self.table.select_key)
        self.prices_button = button(tr("Set prices…"), self._ask_prices, "cash-multiple")
        heading = QHBoxLayout()
        heading.addWidget(self.prices_button)
        heading.addWidget(label(tr("For the selected assets, all of them, or all of one type or area."), muted=True), 1)
        self.column.addLayout(heading)
        self.column.addWidget(split(Qt.Orientation.Vertical, {self.table: 280, self.chart: 260}), 1)

    def worker(self) -> Worker:
        return _look_ahead

    def display(self, contents: tuple[Table, Chart] | None) -> None:
        table, chart = contents or (None, None)
        self.table.show_table(table, empty_columns(table))
        self.chart.set_chart(chart)
        self.chart.setVisible(chart is not None)

    def _ask_prices(self) -> None:
        ask_prices(
            self.session, self, [self.table.table[AssetOutlook.asset.name][row] for row in selected_rows(self.table)]
        )
