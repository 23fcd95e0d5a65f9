"""The Reliability panel's views. Each follows the project by itself, fitting on a worker."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QSplitter, QStackedLayout, QVBoxLayout, QWidget

from domain.core.analysis import Result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table
from domain.life.analysis import LIFE, METHOD, assumptions, findings, summary
from domain.life.model import LifeModel
from domain.life.settings import CONFIDENCE
from domain.life.views.browsing import BY_ASSET, Level, fits_table, full_name, models_at
from domain.life.views.profile import profile_of
from domain.life.views.time_charts import fleet_chart, pareto_chart
from domain.life.worst import MEASURES, ranked_losses
from gui.charts.view import ChartView
from gui.core.panel import Panel
from gui.core.run_bar import RunBar
from gui.core.session import Session
from gui.core.summary_view import SummaryView
from gui.core.widgets import button, label, named
from gui.grid.result_view import ResultView
from gui.reliability.profile_view import ProfileView

_IN_SHORT = ("name", "failures", "mtbf_h", "pattern")
_WITHOUT_FAILURES = ("name", "plan_scale_h", "pattern")


class LevelTab(Panel):
    """Shows `body` while its level has models, and else says what to do."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.level = BY_ASSET
        self.body, self.message = QWidget(), label("Fitting…", muted=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._stack = QStackedLayout(self)
        self._stack.addWidget(self.message)
        self._stack.addWidget(self.body)

    def set_level(self, level: Level) -> None:
        self.level = level
        self.invalidate()

    def fit(self, derive: Callable[[Project, Level, list[LifeModel]], Any], show: Callable[..., object]) -> None:
        """`derive` runs on a worker, and `show` gets what it returns as its arguments."""
        project, level = self.session.project, self.level

        def work(_progress: object) -> Any:
            models = models_at(project, level)
            if not models:
                raise InputError(level.when_empty)
            return derive(project, level, models)

        def done(found: Sequence[Any]) -> None:
            self._stack.setCurrentWidget(self.body)
            show(*found)

        self.session.jobs.start(self, work, done, owner=self, on_error=self.explain)

    def explain(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        self.message.setText(str(error))
        self._stack.setCurrentWidget(self.message)


class ModelsTab(LevelTab):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.list, self.view = ResultView(session), ProfileView(session)
        self.list.row_selected.connect(self._show_row)
        self._listed: tuple[Project, Level, Sequence[LifeModel]] | None = None
        self._wanted: str | None = None
        side = QWidget()
        column = QVBoxLayout(side)
        column.setContentsMargins(0, 0, 0, 0)
        self.list.browsing.filter_field.setMaximumWidth(10_000)
        column.addWidget(self.list.browsing.filter_field)
        self.list.browsing.filter_field.show()
        column.addWidget(self.list)
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(side)
        splitter.addWidget(self.view)
        splitter.setSizes([390, 770])
        QVBoxLayout(self.body).addWidget(splitter)

    def select(self, name: str) -> None:
        self._wanted, self._listed = name, None
        self.list.browsing.clear()
        self.invalidate()

    def refresh(self) -> None:
        self.fit(
            lambda project, level, models: (project, level, models, fits_table(project, level, models)), self._list
        )

    def _list(self, project: Project, level: Level, models: Sequence[LifeModel], table: Table) -> None:
        self._listed = None
        shown = _IN_SHORT if any(table["failures"]) else _WITHOUT_FAILURES
        self.list.show_table(table, hide=[column.name for column in table.columns if column.name not in shown])
        row = table.find(self._wanted)
        if row is None:
            row = table["failures"].index(max(table["failures"]))
        self.list.select_row(row)
        self._listed = project, level, models
        self._show_row(row)

    def _show_row(self, row: int) -> None:
        if self._listed:
            project, level, models = self._listed
            model, formats = models[row], self.session.formats
            self._wanted = model.label
            self.session.jobs.start(
                (self, "profile"),
                lambda _: profile_of(project, model, formats),
                lambda profile: self.view.show_profile(profile, full_name(project, level, model), level is BY_ASSET),
                owner=self,
                on_error=self.explain,
            )


class LossesTab(LevelTab):
    picked = Signal(object)  # a model's label

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.measure = named(QComboBox(), "Rank by")
        self.measure.activated.connect(self._choose)
        self.pareto = ChartView(empty_text="No failure is on record yet.")
        self.fleet = ChartView(empty_text="Failures over time need a logbook with dates.")
        self.pareto.picked.connect(self.picked)
        self._charts: dict[str, Any] = {}
        self._chosen: str | None = None
        top, charts, layout = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self.body)
        top.addWidget(label("Rank by", wrap=False))
        top.addWidget(self.measure)
        top.addWidget(label("Click a bar to see its life model.", muted=True), 1)
        charts.addWidget(self.pareto, 1)
        charts.addWidget(self.fleet, 1)
        layout.addLayout(top)
        layout.addLayout(charts, 1)

    def refresh(self) -> None:
        formats = self.session.formats

        def derive(project: Project, _level: Level, models: list[LifeModel]) -> tuple[Any, ...]:
            charts = {measure: pareto_chart(ranked_losses(models, measure), measure, formats) for measure in MEASURES}
            units = [unit for model in models_at(project, BY_ASSET) for unit in model.history.units]
            return charts, fleet_chart(units, formats, project.setting(CONFIDENCE))

        self.fit(derive, self._show)

    def _show(self, charts: dict[str, Any], fleet: Any) -> None:
        self._charts = charts
        self.measure.clear()
        for measure in filter(charts.get, charts):
            self.measure.addItem(MEASURES[measure].capitalize(), measure)
        self.measure.setCurrentIndex(max(0, self.measure.findData(self._chosen)))
        self.pareto.set_chart(charts.get(self.measure.currentData()))
        self.fleet.set_chart(fleet)

    def _choose(self) -> None:
        self._chosen = self.measure.currentData()
        self.pareto.set_chart(self._charts[self._chosen])


class FitsTab(LevelTab):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.summary, self.table = SummaryView(session, figures_per_row=8), ResultView(session)
        self.run_bar = RunBar(session, LIFE, "Store the assets' fits in the workbook")
        self.run_bar.row.addWidget(button("Export…", self.table.browsing.export, "export"))
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.summary)
        splitter.addWidget(self.table)
        splitter.setSizes([215, 335])
        layout = QVBoxLayout(self.body)
        layout.addWidget(splitter, 1)
        layout.addWidget(self.run_bar)

    def refresh(self) -> None:
        def derive(project: Project, level: Level, models: list[LifeModel]) -> tuple[Result, Table]:
            figures = summary(project, models) if level is BY_ASSET else {}
            noun = level.title.lower()
            result = Result(METHOD, figures, (), assumptions(project, models), findings(models, noun))
            return result, fits_table(project, level, models)

        self.fit(derive, self._show)

    def _show(self, result: Result, table: Table) -> None:
        self.summary.show_result(result, LIFE.summary)
        self.table.show_table(table, [c.name for c in table.columns if all(cell is None for cell in table[c.name])])
