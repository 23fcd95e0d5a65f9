"""Next year's budget."""

from PySide6.QtWidgets import QTabWidget

from domain.core.analysis import Result
from domain.core.project import Project
from domain.core.table import TableSpec
from domain.month.ahead.budget import BUDGET_ANALYSIS, agree_budget, budget_chart
from domain.month.ahead.budget_tables import AGREED, BUDGET, BY_AREA, BY_MONTH, BY_TRADE, PRESENT_VALUES
from domain.text.translation import phrase, tr
from gui.charts.view import ChartView
from gui.core.session import Session
from gui.core.widgets import button, named
from gui.grid.grid import Grid
from gui.grid.result_view import ResultView
from gui.month.live import LivePanel, show_filled, side_by_side

_TABLES: dict[TableSpec, str] = {
    BY_MONTH: phrase("By month"),
    BY_AREA: phrase("By area"),
    BY_TRADE: phrase("By trade"),
    PRESENT_VALUES: phrase("Plans compared"),
}


class BudgetPanel(LivePanel):
    def __init__(self, session: Session) -> None:
        super().__init__(session, BUDGET_ANALYSIS)
        self.chart, self.tabs = ChartView(), named(QTabWidget(), tr("Budget"))
        self.views = {spec: ResultView(session) for spec in _TABLES}
        self.views[PRESENT_VALUES].empty_text = tr("Make a plan and give a discount rate, to compare present values.")
        for spec, title in _TABLES.items():
            self.tabs.addTab(self.views[spec], tr(title))
        self.tabs.addTab(Grid(session, AGREED), tr("Agreed"))
        self._details = ResultView(session)
        self._details.setParent(self)
        self._details.hide()
        self.agree_button = button(tr("Agree this budget"), self._agree, "check")
        export = button(tr("Export…"), self._details.browsing.export, "export")
        self.lay_out(side_by_side((self.chart, 430), (self.tabs, 730)), self.agree_button, export)

    def display(self, result: Result) -> None:
        tables = {table.spec: table for table in result.tables}
        self.chart.set_chart(budget_chart(tables[BY_MONTH], self.session.formats))
        for spec, view in self.views.items():
            show_filled(view, tables.get(spec), [name for name in ("planned", "other") if result.summary[name] == 0])
        show_filled(self._details, tables[BUDGET])
        self.agree_button.setEnabled(bool(result.summary["cost"]))

    def _agree(self) -> None:
        project = self.session.project

        def done(agreed: Project) -> None:
            if self.session.edit(tr("Agree the budget"), lambda now: now.with_tables(agreed[AGREED])):
                self.session.notify(tr("The overview now holds each month's cost against this budget."))

        self.session.jobs.start((self, "agree"), lambda _: agree_budget(project), done, owner=self)
