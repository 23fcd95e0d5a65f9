"""Beside the diagram: the selected symbol's form, and the exact analysis, whose rows lead into the diagram."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QScrollArea, QSplitter, QTabWidget, QVBoxLayout, QWidget

from domain.core.analysis import RESULTS
from domain.system.analyses.charts import curve_chart
from domain.system.analyses.exact import TREE_ANALYSIS
from domain.system.analyses.exact_tables import CUT_SETS, IMPORTANCE, TEST_INTERVALS, headline
from domain.system.model import current_tree, split_ids
from domain.system.tables import TREE
from domain.text.translation import tr
from gui.charts.view import ChartView
from gui.core.panel import Panel
from gui.core.run_bar import RunBar
from gui.core.settings_form import SettingsForm
from gui.core.summary_view import SummaryView
from gui.core.widgets import DownwardScroll, named
from gui.fault_tree.diagram import Diagram
from gui.fault_tree.inspector import Inspector
from gui.grid.result_view import ResultView


class CutSetTabs(Panel):
    watches = (RESULTS, *TREE_ANALYSIS.stores, TREE)

    def __init__(self, diagram: Diagram, inspector: Inspector) -> None:
        super().__init__(session := diagram.session)
        self._diagram = diagram
        self.run_bar = RunBar(session, TREE_ANALYSIS, tr("Analyse"))
        self.summary = SummaryView(
            session, tr("Press Analyse to learn which part to improve first."), figures_per_row=2
        )
        self.cut_sets = ResultView(session, tr("Press Analyse to list the combinations of failures."), wrap=True)
        self.importance = ResultView(session, tr("Press Analyse to rank the events."))
        self.curve, self.intervals = ChartView(), ResultView(session)
        self.findings_page = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        for widget in (self.summary, self.curve, self.intervals):
            self.findings_page.addWidget(widget)
        self.findings_page.setSizes([260, 200, 100])
        self.tabs = named(QTabWidget(usesScrollButtons=False), tr("Event and results"))
        self.form_page = _scrolling(inspector)
        options = QWidget()
        QVBoxLayout(options).addWidget(SettingsForm(session, [s for s in TREE_ANALYSIS.settings if s is not TREE]))
        options.layout().addStretch()  # type: ignore[union-attr]
        pages = (self.form_page, self.findings_page, self.cut_sets, self.importance, options)
        for page, title in zip(
            pages, (tr("Event"), tr("Findings"), tr("Cut sets"), tr("Importance"), tr("Options")), strict=True
        ):
            self.tabs.addTab(page, title)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.run_bar)
        layout.addWidget(self.tabs)
        self.run_bar.run_button.clicked.connect(self._show_findings)
        self.run_bar.result_changed.connect(self.invalidate)
        self.cut_sets.row_selected.connect(self._light_up)
        self.cut_sets.clicked.connect(lambda: self._light_up(self.cut_sets.current_row()))
        self.importance.row_selected.connect(lambda row: diagram.go_to(self.importance.table.record(row).id))
        self.tabs.currentChanged.connect(lambda: diagram.light_up(()))
        diagram.scene.selectionChanged.connect(self._follow_selection)

    def refresh(self) -> None:
        result, tree = self.session.runs.result(TREE_ANALYSIS), current_tree(self.session.project)
        if result and result.summary.get("tree") != (tree and tree.name):
            result = None
        tables = {table.spec: table for table in result.tables} if result else {}
        self.summary.show_result(result, headline(result) if result else ())
        chart = curve_chart(result, self.session.formats) if result else None
        self.curve.set_chart(chart)
        self.curve.setVisible(chart is not None)
        self.intervals.show_table(tables.get(TEST_INTERVALS), hide=["description", "task"])
        self.intervals.setVisible(len(tables.get(TEST_INTERVALS, ())) > 1)
        unused = "probability" if chart else "mean_probability"
        self.cut_sets.show_table(tables.get(CUT_SETS), hide=["rank", "order", "events", unused])
        self.importance.show_table(tables.get(IMPORTANCE), hide=[unused])

    def _show_findings(self) -> None:
        if self.tabs.currentWidget() not in (self.cut_sets, self.importance):
            self.tabs.setCurrentWidget(self.findings_page)

    def _follow_selection(self) -> None:
        if self._diagram.chosen and self._diagram.view.hasFocus() and self.tabs.currentWidget() is self.findings_page:
            self.tabs.setCurrentWidget(self.form_page)

    def _light_up(self, row: int | None) -> None:
        self._diagram.light_up(() if row is None else split_ids(self.cut_sets.table.record(row).events))


def _scrolling(widget: QWidget) -> QScrollArea:
    area = DownwardScroll(widgetResizable=True)
    area.setFrameShape(QScrollArea.Shape.NoFrame)
    area.setWidget(widget)
    return area
