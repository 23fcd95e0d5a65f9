"""What fails most across the fleet and which of it wears; and, a click down, the evidence for one part."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QSplitter, QTabWidget, QVBoxLayout, QWidget

from domain.core.analysis import Result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table
from domain.life.log import moment_of, read_log
from domain.life.parts_analysis import NO_PARTS, PARTS_ANALYSIS, survey
from domain.life.tables import PARTS, PARTS_SUMMARY, PartAge
from domain.life.views.part_profile import PartProfile, part_profile
from domain.life.views.parts_table import IN_SHORT, PartLoss, filled_columns, ranked_parts
from domain.life.views.time_charts import pareto_chart
from domain.plant.logbook import LOGBOOK, Event
from domain.plant.register import PartKey
from domain.reports.blocks import ReportOptions
from domain.text.translation import phrase, tr
from gui.charts.view import ChartView
from gui.core.filters import reset_with_project
from gui.core.run_bar import RunBar
from gui.core.session import Session
from gui.core.summary_view import SummaryView
from gui.core.widgets import button, label, named
from gui.grid.result_view import ResultView
from gui.parts.fitted_tab import FittedTab

_BARS = 10
_MEASURES = {"cost": phrase("By cost"), "downtime_h": phrase("By downtime"), "failures": phrase("By failures")}
_PERIODS = {0: phrase("The whole log"), 1: phrase("Its last 12 months"), 3: phrase("Its last 3 years")}


def _survey(project: Project, years: int) -> Result:
    span = read_log(project).span
    first = moment_of(span[1]).date() - timedelta(days=365 * years - 1) if years and span else None
    result = survey(project, ReportOptions(first_day=first))
    if not result.detail and not years:
        raise InputError(tr(NO_PARTS))
    return result


def _show_filled(view: ResultView, table: Table) -> None:
    empty = [column.name for column in table.columns if all(cell is None for cell in table[column])]
    view.show_table(table, [*empty, PartAge.component.name])


class WorstPartsTab(FittedTab):
    nothing_named = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.summary = SummaryView(session, figures_per_row=len(PARTS_SUMMARY))
        self.period, self.measure = named(QComboBox(), tr("Count failures over")), named(QComboBox(), tr("Rank"))
        for years, text in _PERIODS.items():
            self.period.addItem(tr(text), years)
        self.list = ResultView(session, tr("No part failed in this time."))
        self.pareto = ChartView(empty_text=tr("No part failed in this time."))
        self.plot = ChartView(empty_text=tr("Too few of its lives have ended at a known age to plot."))
        self.rows, self.assets = ResultView(session), ResultView(session)
        self.meaning, self.tabs = label(), named(QTabWidget(), tr("Evidence"))
        self.run_bar = RunBar(session, PARTS_ANALYSIS, tr("Keep in the workbook"), live=True)
        self.run_bar.row.addWidget(button(tr("Export…"), self.list.browsing.export, "export"))
        self.profile: PartProfile | None = None
        self._losses: Sequence[PartLoss] = ()
        self._wanted: PartKey | None = None
        self._chosen_measure: str | None = None
        self._lay_out()
        self.period.currentIndexChanged.connect(self.invalidate)
        reset_with_project(session, self.period)
        self.measure.activated.connect(self._choose_measure)
        self.list.row_selected.connect(self._show_part)
        self.list.clicked.connect(self._show_evidence)
        self.list.activated.connect(self._show_evidence)
        self.pareto.picked.connect(self._pick)
        self.rows.activated.connect(self._open_row)

    def _lay_out(self) -> None:
        side, evidence, controls = QWidget(), QWidget(), QHBoxLayout()
        self.list.browsing.filter_field.setMaximumWidth(10_000)
        controls.addWidget(self.period)
        controls.addWidget(self.measure)
        controls.addWidget(self.list.browsing.filter_field, 1)
        left, right = QVBoxLayout(side), QVBoxLayout(evidence)
        left.addLayout(controls)
        left.addWidget(self.list, 1)
        left.addWidget(self.run_bar)
        self.list.browsing.filter_field.show()
        pages = (
            (self.pareto, tr("Worst parts")),
            (self.plot, tr("Probability plot")),
            (self.rows, tr("Its rows")),
            (self.assets, tr("Its assets")),
        )
        for page, title in pages:
            self.tabs.addTab(page, title)
        right.addWidget(self.tabs, 1)
        right.addWidget(self.meaning)
        for layout in (left, right):
            layout.setContentsMargins(0, 0, 0, 0)
        below, whole = QSplitter(childrenCollapsible=False), QSplitter(Qt.Orientation.Vertical)
        below.addWidget(side)
        below.addWidget(evidence)
        below.setSizes([620, 540])
        whole.addWidget(self.summary)
        whole.addWidget(below)
        whole.setSizes([190, 450])
        QVBoxLayout(self.body).addWidget(whole)

    def refresh(self) -> None:
        years = self.period.currentData()
        self.fit(lambda project: _survey(project, years), self._show)

    def explain(self, error: Exception) -> None:
        super().explain(error)
        self.nothing_named.emit()

    def _show(self, result: Result) -> None:
        self.summary.show_result(replace(result, method=""), PARTS_SUMMARY)
        self._losses = result.detail
        self.measure.clear()
        for measure, text in _MEASURES.items():
            if any(loss.amount(measure) for loss in self._losses):
                self.measure.addItem(tr(text), measure)
        self.measure.setCurrentIndex(max(0, self.measure.findData(self._chosen_measure)))
        self._rank()

    def _choose_measure(self) -> None:
        self._chosen_measure = self.measure.currentData()
        self._rank()
        self.tabs.setCurrentWidget(self.pareto)

    def _rank(self) -> None:
        measure = self.measure.currentData() or "failures"
        self._losses = sorted(self._losses, key=lambda loss: -loss.amount(measure))
        rows = [loss.figures for loss in self._losses]
        shown = filled_columns(rows, IN_SHORT)
        self.list.show_table(PARTS.holding(rows), [column.name for column in PARTS.columns if column.name not in shown])
        self.pareto.set_chart(pareto_chart(ranked_parts(self._losses, measure), measure, self.session.formats, _BARS))
        if self._losses:
            row = next((row for row, loss in enumerate(self._losses) if loss.life.key == self._wanted), 0)
            self.list.select_row(row)
            self._show_part(row)

    def _pick(self, row: int) -> None:
        self.list.browsing.clear()
        self.list.select_row(row)
        self._show_evidence()

    def _show_evidence(self) -> None:
        row = self.list.current_row()
        if row is not None and self.tabs.currentWidget() is self.pareto:
            self.tabs.setCurrentWidget(self.plot if self._losses[row].figures.p_value is not None else self.rows)

    def _show_part(self, row: int) -> None:
        key, formats = self._losses[row].life.key, self.session.formats
        self._wanted = key
        self.fit(lambda project: part_profile(project, key, formats), self._show_profile, "profile")

    def _show_profile(self, profile: PartProfile | None) -> None:
        self.profile = profile
        if profile:
            self.meaning.setText(f"{profile.label}: {profile.meaning}")
            self.plot.set_chart(profile.plot)
            self.plot.show_all()
            _show_filled(self.rows, profile.events)
            _show_filled(self.assets, profile.assets)

    def _open_row(self, _index: QModelIndex) -> None:
        if self.profile and (row := self.rows.current_row()) is not None:
            self.session.reveal.emit(self.session.project[LOGBOOK].place(self.profile.logbook_rows[row], Event.text))
