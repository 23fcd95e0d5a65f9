"""The forecast, and whether it would have been right."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QTabWidget

from domain.core.analysis import Result
from domain.core.project import Project
from domain.core.table import TableSpec
from domain.forecast.analysis import BACK_TEST, BY_ASSET, BY_MONTH, BY_PART, FORECAST, SUMMARY
from domain.forecast.charts import back_test_chart, forecast_chart
from domain.text.translation import phrase, tr
from gui.charts.view import ChartView
from gui.core.session import Session
from gui.core.widgets import named
from gui.grid.result_view import ResultView
from gui.month.live import LivePanel, show_filled, side_by_side

_TABLES: dict[TableSpec, str] = {
    BY_ASSET: phrase("By asset"),
    BY_PART: phrase("By part"),
    BY_MONTH: phrase("By month"),
    BACK_TEST: phrase("Trials"),
}


class ForecastPanel(LivePanel):
    def __init__(self, session: Session) -> None:
        super().__init__(session, FORECAST, SUMMARY[:-1])
        untested = tr("Would it have been right? That test takes seven whole months of logged failures.")
        self.chart, self.back_test = ChartView(), ChartView(empty_text=untested)
        self.tabs, self.views = named(QTabWidget(), tr("Forecast")), {spec: ResultView(session) for spec in _TABLES}
        self.views[BACK_TEST].empty_text = untested
        for spec, title in _TABLES.items():
            self.tabs.addTab(self.views[spec], tr(title))
        charts = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        charts.addWidget(self.chart)
        charts.addWidget(self.back_test)
        self.lay_out(side_by_side((charts, 560), (self.tabs, 600)))

    def work(self) -> Callable[[Project], Result]:
        run = super().work()

        def with_charts(project: Project) -> Result:
            result = run(project)
            return replace(result, detail=(forecast_chart(result.detail), back_test_chart(result.detail)))

        return with_charts

    def display(self, result: Result) -> None:
        self.chart.set_chart(result.detail[0])
        self.back_test.set_chart(result.detail[1])
        for spec, view in self.views.items():
            show_filled(view, result.table(spec.name))
