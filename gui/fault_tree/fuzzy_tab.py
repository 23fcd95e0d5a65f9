"""The tree's reliability and availability, and how far vague data can move them."""

from PySide6.QtWidgets import QComboBox, QGridLayout, QHBoxLayout, QVBoxLayout

from domain.core.analysis import RESULTS
from domain.system.analyses.charts import OVER_TIME, membership_chart, time_chart
from domain.system.analyses.lambda_tau import LAMBDA_TAU
from domain.system.analyses.lambda_tau_tables import DEFUZZIFIED, INDICES, INTERVALS, SPREADS
from domain.system.model import current_tree
from domain.system.tables import MISSION, TREE
from domain.text.translation import phrase, tr
from gui.charts.view import ChartView
from gui.core.panel import Panel
from gui.core.run_bar import RunBar
from gui.core.session import Session
from gui.core.settings_form import SettingsForm
from gui.core.summary_view import SummaryView
from gui.core.widgets import label, named
from gui.grid.result_view import ResultView

_PRESS = phrase("Press Calculate. Each event needs a failure rate and a repair time, or a link to an asset.")


class FuzzyTab(Panel):
    watches = (RESULTS, *LAMBDA_TAU.stores, TREE)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.run_bar = RunBar(session, LAMBDA_TAU, tr("Calculate"))
        self.run_bar.row.addWidget(SettingsForm(session, (MISSION, SPREADS, INTERVALS), columns=3), 3)
        self.summary = SummaryView(session, tr(_PRESS), figures_per_row=3)
        self.table = ResultView(session, tr("The range of each figure is listed here."))
        self.membership = ChartView(empty_text=tr("How far vague data can move a figure is drawn here."))
        self.curve = ChartView(empty_text=tr("The curves over time are drawn here."))
        self.index_box, self.curve_box = (
            named(QComboBox(), tr("Figure to draw")),
            named(QComboBox(), tr("Curve to draw")),
        )
        self.index_box.addItems([tr(column.label) for column in INDICES])
        self.curve_box.addItems([tr(column.label) for column in OVER_TIME])
        self._lay_out()
        self.run_bar.result_changed.connect(self.invalidate)
        self.index_box.currentIndexChanged.connect(lambda: self.invalidate())
        self.curve_box.currentIndexChanged.connect(lambda: self.invalidate())
        self.table.row_selected.connect(self._draw_row)

    def _lay_out(self) -> None:
        grid = QGridLayout()
        grid.addWidget(self.summary, 0, 0)
        grid.addWidget(self.table, 1, 0)
        for row, (words, box, chart) in enumerate(
            ((tr("Over time"), self.curve_box, self.curve), (tr("With vague data"), self.index_box, self.membership))
        ):
            head, column = QHBoxLayout(), QVBoxLayout()
            head.addWidget(label(words, wrap=False))
            head.addWidget(box)
            head.addStretch()
            column.addLayout(head)
            column.addWidget(chart, 1)
            grid.addLayout(column, row, 1)
            grid.setRowStretch(row, 1)
            grid.setColumnStretch(row, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 4, 0, 0)
        layout.addWidget(self.run_bar)
        layout.addLayout(grid, 1)

    def refresh(self) -> None:
        result, tree = self.session.runs.result(LAMBDA_TAU), current_tree(self.session.project)
        if result and result.summary.get("tree") != (tree and tree.name):
            result = None
        self.summary.show_result(result, INDICES)
        self.table.show_table(result.table(DEFUZZIFIED.name) if result else None)
        vague, timed = INDICES[self.index_box.currentIndex()], OVER_TIME[self.curve_box.currentIndex()]
        self.membership.set_chart(membership_chart(result, vague, self.session.formats) if result else None)
        self.curve.set_chart(time_chart(result, timed, self.session.formats) if result else None)

    def _draw_row(self, row: int) -> None:
        names = [column.name for column in INDICES]
        if (name := self.table.table.record(row).index) in names:
            self.index_box.setCurrentIndex(names.index(name))
