"""Maintenance with a control chart: the form, the optimum and the X-bar limits."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from PySide6.QtCore import QStringListModel, Qt
from PySide6.QtWidgets import QApplication, QCompleter, QGridLayout, QWidget

from algorithms.policy.chart_search import Design
from domain.core.columns import Setting
from domain.core.errors import InputError, Place, Problem
from domain.core.project import Project
from domain.plant.assets import asset_names
from domain.policy.control_chart import settings as form
from domain.policy.control_chart.analysis import CHART_DESIGN, COSTS, DESIGN, SENSITIVITY, CostPart, design_of
from domain.policy.control_chart.charts import breakdown_chart, cost_curves, xbar_chart
from domain.policy.control_chart.inputs import from_asset, missing_inputs
from domain.policy.control_chart.measurements import MEASUREMENTS, with_pasted_samples
from domain.reports.charts import Chart
from domain.text.translation import phrase, tr
from gui.charts.view import ChartView
from gui.core.run_bar import RunBar
from gui.core.session import Session
from gui.core.settings_form import SettingsForm
from gui.core.summary_view import SummaryView
from gui.core.widgets import action, label
from gui.grid.grid import Grid
from gui.grid.result_view import ResultView
from gui.policies.layouts import fill, scrolling, split, stacked, tabbed
from gui.policies.live_panel import LivePanel, review_button
from gui.policies.missing_list import MissingList

_GROUPS = {
    phrase("Failures and shifts"): (form.ASSET, *form.FAILURES),
    phrase("Maintenance"): form.MAINTENANCE,
    phrase("Quality"): form.QUALITY,
    phrase("Limits on the design"): (*form.LIMITS, form.ACCOUNTING),
    phrase("Today's design, to compare with"): form.TODAY,
    phrase("Hold at a value"): form.FIXED,
}
_ABOUT = phrase(
    "For a machine whose wear shows in what it makes: how many units to measure, how often, where to set the chart's "
    "limits, and how often to maintain. Fill in the form, and press “Design the chart”."
)
_NOT_YET = phrase("Design the chart first.")
_FIELD_CHARACTERS = 16
_FIGURES = CHART_DESIGN.summary[:6]


@dataclass(frozen=True)
class _Pictures:
    missing: Sequence[Problem]
    assets: Sequence[str]
    borrowed: Mapping[Setting, float | None]
    curves: Sequence[Chart] = ()
    xbar: Chart | None = None


def _pictures(project: Project, design: Design | None) -> _Pictures:
    form_only = _Pictures(missing_inputs(project), asset_names(project), from_asset(project))
    if design is None:
        return form_only
    try:
        curves = cost_curves(project, design)
    except InputError:
        curves = []  # the next run says why
    return replace(form_only, curves=curves, xbar=xbar_chart(project, design))


class ControlChartTab(LivePanel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.run_bar = RunBar(session, CHART_DESIGN, tr("Design the chart"))
        self.run_bar.row.addWidget(review_button(session))
        self.summary = SummaryView(session, tr(_ABOUT), 6)
        self.forms = {tr(title): SettingsForm(session, settings) for title, settings in _GROUPS.items()}
        self.fields = {name: field for each in self.forms.values() for name, field in each.fields.items()}
        for field in self.fields.values():
            field.setFixedWidth(_FIELD_CHARACTERS * self.fontMetrics().averageCharWidth())
        for each in self.forms.values():
            if isinstance(grid := each.layout(), QGridLayout):
                grid.setColumnStretch(0, 1)
        self._assets = QStringListModel(self)
        completer = QCompleter(self._assets, self, caseSensitivity=Qt.CaseSensitivity.CaseInsensitive)
        self.fields[form.ASSET.name].setCompleter(completer)
        self.breakdown, *self.curves = (ChartView(empty_text=tr(_NOT_YET)) for _ in range(1 + len(DESIGN)))
        self.xbar = ChartView(
            empty_text=tr("Design the chart first. Then paste measurements, or enter the process mean and σ.")
        )
        self.costs, self.sensitivity = ResultView(session, tr(_NOT_YET)), ResultView(session, tr(_NOT_YET))
        self._lay_out()
        self.run_bar.result_changed.connect(self.invalidate)

    def _lay_out(self) -> None:
        curves = QWidget()
        grid = QGridLayout(curves)
        grid.setContentsMargins(0, 0, 0, 0)
        for position, view in enumerate(self.curves):
            grid.addWidget(view, *divmod(position, 2))
        self.measurements = Grid(self.session, MEASUREMENTS, compact=True)
        self.paste_action = action(self.measurements, tr("Paste samples"), self._paste)
        self.measurements.toolbar.addAction(self.paste_action)
        self.measurements.setMinimumWidth(self.measurements.toolbar.sizeHint().width())
        process = stacked(SettingsForm(self.session, (form.MEAN, form.SIGMA)), self.measurements, grows=1, margin=4)
        pages = {
            tr("Costs"): split({self.costs: 430, self.breakdown: 370}),
            tr("Curves"): curves,
            tr("Sensitivity"): self.sensitivity,
            tr("X-bar chart"): split({self.xbar: 540, process: 260}),
        }
        self.results = tabbed(tr("Results of the design"), pages)
        self.missing = MissingList(self.session, self.results)
        groups = [part for title, each in self.forms.items() for part in (label(title, bold=True), each)]
        right = split({self.summary: 190, self.results: 370}, across=False)
        fill(
            self,
            self.run_bar,
            self.notice,
            split({scrolling(stacked(*groups, margin=4), tr("Inputs")): 340, right: 820}),
        )

    def refresh(self) -> None:
        result = self.session.runs.result(CHART_DESIGN)
        costs = result.table(COSTS.name) if result else None
        self.summary.show_result(result, _FIGURES)
        self.costs.show_table(costs, () if costs and any(costs[CostPart.today]) else (CostPart.today.name,))
        self.sensitivity.show_table(result.table(SENSITIVITY.name) if result else None)
        self.breakdown.set_chart(breakdown_chart(self.session.project, costs) if costs else None)
        design = design_of(result) if result else None
        self.work_out(lambda project: _pictures(project, design), self._show_pictures)

    def _show_pictures(self, pictures: _Pictures | None) -> None:
        pictures = pictures or _Pictures((), (), {})
        self._assets.setStringList(list(pictures.assets))
        for setting, value in pictures.borrowed.items():
            words = "" if value is None else tr("Asset: {value}", value=self.session.formats.cell(setting, value))
            self.fields[setting.name].setPlaceholderText(words)
        self.missing.show_problems(pictures.missing)
        if pictures.missing and not len(self.costs.table):
            self.results.setCurrentWidget(self.missing)
        elif not pictures.missing and self.results.currentWidget() is self.missing:
            self.results.setCurrentIndex(0)
        self.xbar.set_chart(pictures.xbar)
        for position, view in enumerate(self.curves):
            view.set_chart(pictures.curves[position] if pictures.curves else None)
            view.setAccessibleName(tr("Cost by {label}", label=tr(DESIGN[position].label)))

    def _paste(self) -> None:
        text, formats = QApplication.clipboard().text(), self.session.formats
        self.session.edit(tr("Paste samples"), lambda project: with_pasted_samples(project, text, formats))

    def reveal(self, place: Place) -> bool:
        if place.table not in (CHART_DESIGN.name, COSTS.name, SENSITIVITY.name):
            return super().reveal(place)
        self.come_forward()
        return True
