"""The life models of whole assets and of failure modes: one at a time, and all in one table."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QSplitter, QVBoxLayout, QWidget

from domain.core.analysis import Result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table
from domain.life.analysis import LIFE, METHOD, assumptions, findings, summary
from domain.life.model import LifeModel
from domain.life.tables import Fit
from domain.life.views.browsing import BY_ASSET, LEVELS, Level, fits_table, full_name, models_at
from domain.life.views.profile import profile_of
from domain.life.views.time_charts import pareto_chart
from domain.life.worst import MEASURES, ranked_losses
from domain.reports.charts import Chart
from domain.text.translation import tr
from gui.charts.view import ChartView
from gui.core.filters import reset_with_project
from gui.core.run_bar import RunBar
from gui.core.session import Session
from gui.core.summary_view import SummaryView
from gui.core.widgets import button, named
from gui.grid.result_view import ResultView
from gui.parts.fitted_tab import FittedTab
from gui.parts.profile_view import ProfileView

_IN_SHORT = (Fit.failures.name, Fit.mtbf_h.name, Fit.pattern.name)
_WITHOUT_FAILURES = (Fit.plan_scale_h.name, Fit.pattern.name)
_PARETO_BARS = 8


@dataclass(frozen=True)
class _Listed:
    project: Project
    level: Level
    models: Sequence[LifeModel]
    table: Table[Fit]


def _listed(project: Project, level: Level) -> _Listed:
    models = models_at(project, level)
    if not models and level is BY_ASSET:
        raise InputError(tr(level.when_empty))
    return _Listed(project, level, models, fits_table(project, level, models))


class ModelsTab(FittedTab):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.level = named(QComboBox(), tr("Fit by"))
        self.level.addItems([tr(level.title) for level in LEVELS])
        self.level.currentIndexChanged.connect(self.invalidate)
        reset_with_project(session, self.level)
        self.list, self.view = ResultView(session, tr(LEVELS[-1].when_empty)), ProfileView(session)
        self.list.row_selected.connect(self._show_row)
        self._listed: _Listed | None = None
        self._wanted: str | None = None
        side, top = QWidget(), QHBoxLayout()
        column = QVBoxLayout(side)
        column.setContentsMargins(0, 0, 0, 0)
        self.list.browsing.filter_field.setMaximumWidth(10_000)
        top.addWidget(self.level)
        top.addWidget(self.list.browsing.filter_field, 1)
        column.addLayout(top)
        self.list.browsing.filter_field.show()
        column.addWidget(self.list)
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(side)
        splitter.addWidget(self.view)
        splitter.setSizes([390, 770])
        QVBoxLayout(self.body).addWidget(splitter)

    def select_asset(self, name: str) -> None:
        self._wanted, self._listed = name, None
        self.list.browsing.clear()
        self.level.setCurrentIndex(LEVELS.index(BY_ASSET))
        self.invalidate()

    def refresh(self) -> None:
        level = LEVELS[self.level.currentIndex()]
        self.fit(lambda project: _listed(project, level), self._list)

    def _list(self, listed: _Listed) -> None:
        self._listed, table, failures = None, listed.table, [model.failures for model in listed.models]
        shown = (table.spec.key, *(_IN_SHORT if any(failures) else _WITHOUT_FAILURES))
        self.list.show_table(table, hide=[column.name for column in table.columns if column.name not in shown])
        self.view.setVisible(bool(failures))
        if failures:
            row = table.find(self._wanted)
            row = failures.index(max(failures)) if row is None else row
            self.list.select_row(row)
            self._listed = listed
            self._show_row(row)

    def _show_row(self, row: int) -> None:
        if listed := self._listed:
            model, formats = listed.models[row], self.session.formats
            self._wanted, title = model.name, full_name(listed.project, listed.level, model)
            self.fit(
                lambda _: profile_of(listed.project, model, formats),
                lambda profile: self.view.show_profile(profile, title, listed.level is BY_ASSET),
                "profile",
            )


class FitsTab(FittedTab):
    picked = Signal(str)  # an asset

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.summary, self.table = SummaryView(session, figures_per_row=5), ResultView(session)
        self.pareto = ChartView(empty_text=tr("No failure is on record yet."))
        self.pareto.picked.connect(lambda row: self.picked.emit(self.table.table[Fit.asset][row]))
        self.run_bar = RunBar(session, LIFE, tr("Keep in the workbook"), live=True)
        self.run_bar.row.addWidget(button(tr("Export…"), self.table.browsing.export, "export"))
        top, splitter = QSplitter(childrenCollapsible=False), QSplitter(Qt.Orientation.Vertical)
        top.addWidget(self.summary)
        top.addWidget(self.pareto)
        top.setSizes([680, 480])
        splitter.addWidget(top)
        splitter.addWidget(self.table)
        splitter.setSizes([270, 300])
        layout = QVBoxLayout(self.body)
        layout.addWidget(splitter, 1)
        layout.addWidget(self.run_bar)

    def refresh(self) -> None:
        formats = self.session.formats

        def derive(project: Project) -> tuple[Result, Table, Chart | None]:
            listed = _listed(project, BY_ASSET)
            models = listed.models
            result = Result(tr(METHOD), summary(project, models), (), assumptions(project, models), findings(models))
            charts = (pareto_chart(ranked_losses(models, each), each, formats, _PARETO_BARS) for each in MEASURES)
            return result, listed.table, next(filter(None, charts), None)

        self.fit(derive, lambda found: self._show(*found))

    def _show(self, result: Result, table: Table, pareto: Chart | None) -> None:
        self.summary.show_result(result, LIFE.summary[:5])
        self.pareto.set_chart(pareto)
        self.table.show_table(table, [c.name for c in table.columns if all(cell is None for cell in table[c])])
