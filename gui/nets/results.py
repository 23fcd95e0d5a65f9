"""What the current net comes to: the decision first, and the figures by place and transition one tab further."""

from PySide6.QtWidgets import QGridLayout, QVBoxLayout

from domain.core.analysis import Result
from domain.core.columns import Column
from domain.core.table import Table, TableSpec
from domain.nets.analysis.long_run import NET_ANALYSIS
from domain.nets.analysis.tables import CAUSES, HEADLINE, OPTIONS, PLACE_FIGURES, TRANSITION_FIGURES
from domain.nets.compiling import DOWN
from domain.nets.edits import set_head
from domain.nets.model import current_net
from domain.nets.report import downtime_chart
from domain.nets.tables import NET, NetRow
from domain.text.translation import tr
from gui.charts.view import ChartView
from gui.core.panel import Panel
from gui.core.run_bar import RunBar
from gui.core.session import Session
from gui.core.settings_form import SettingsForm
from gui.core.summary_view import SummaryView
from gui.core.widgets import label
from gui.grid.result_view import ResultView
from gui.nets.row_form import RowForm


def _current_result(session: Session) -> Result | None:
    result, net = session.runs.result(NET_ANALYSIS), current_net(session.project)
    return result if result and net and result.summary.get("net") == net.name else None


def _show(view: ResultView, result: Result | None, spec: TableSpec, *others: str) -> None:
    """Without its empty columns."""
    table: Table | None = (
        next((each for each in result.tables if each.spec is spec and len(each)), None) if result else None
    )
    empty = [column.name for column in spec.columns if table and all(cell is None for cell in table[column])]
    view.show_table(table, hide=[*empty, *others])


class FindingsTab(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.run_bar = RunBar(session, NET_ANALYSIS, tr("Analyse"))
        self.summary = SummaryView(session, tr("Press Analyse for the availability, and what would raise it."), 5)
        self.chart = ChartView(empty_text=tr("The downtime is drawn here."))
        self.options = ResultView(session, tr("One more crew, one more spare and a standby unit are compared here."))
        self.prices = RowForm(session, NetRow.COLUMNS[2:], self._set_price)
        side = QVBoxLayout()
        side.addWidget(label(tr("Prices for the what-if"), bold=True))
        side.addWidget(self.prices)
        side.addStretch()
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 4, 0, 0)
        grid.addWidget(self.run_bar, 0, 0, 1, 2)
        grid.addWidget(self.summary, 1, 0)
        grid.addWidget(self.chart, 1, 1)
        grid.addWidget(self.options, 2, 0)
        grid.addLayout(side, 2, 1)
        grid.setRowStretch(1, 2)
        grid.setRowStretch(2, 1)
        grid.setColumnStretch(0, 5)
        grid.setColumnStretch(1, 3)
        self.run_bar.result_changed.connect(self.invalidate)

    def refresh(self) -> None:
        result, net = _current_result(self.session), current_net(self.session.project)
        self.summary.show_result(result, HEADLINE)
        self.chart.set_chart(downtime_chart(result) if result else None)
        _show(self.options, result, OPTIONS, "downtime_cost", "downtime_h_per_year", "margin")
        self.prices.show_row(net.head if net else NetRow())

    def _set_price(self, column: Column, value: object) -> None:
        if net := current_net(self.session.project):
            self.session.edit(tr("Change a price"), lambda project: set_head(project, net.name, column, value))
        self.refresh()


class DetailsTab(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        run_bar = RunBar(session, NET_ANALYSIS, tr("Analyse"))
        self.views = {spec: ResultView(session, tr(spec.title)) for spec in (PLACE_FIGURES, TRANSITION_FIGURES, CAUSES)}
        options = SettingsForm(session, [each for each in NET_ANALYSIS.settings if each not in (NET, DOWN)], columns=3)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 4, 0, 0)
        grid.addWidget(run_bar, 0, 0, 1, 2)
        grid.addWidget(options, 1, 0, 1, 2)
        grid.addWidget(self.views[PLACE_FIGURES], 2, 0, 2, 1)
        grid.addWidget(self.views[CAUSES], 2, 1)
        grid.addWidget(self.views[TRANSITION_FIGURES], 3, 1)
        run_bar.result_changed.connect(self.invalidate)

    def refresh(self) -> None:
        for spec, view in self.views.items():
            _show(view, _current_result(self.session), spec)
