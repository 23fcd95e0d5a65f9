"""Cost against reliability, availability and risk, and how the search converged."""

from PySide6.QtWidgets import QComboBox, QHBoxLayout

from algorithms.progress import Progress, Update
from algorithms.schedule.solution import Standing
from domain.core.analysis import Analysis, Result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.schedule.analysis import SCHEDULE, chosen_result, find_plan
from domain.schedule.plan.search import Search
from domain.schedule.results.charts import convergence_chart, front_chart
from domain.schedule.results.fronts import front_plan, front_table
from domain.schedule.results.outlook import AssetOutlook
from domain.schedule.results.rounding import rounded
from domain.schedule.settings import TRADE_OFF
from domain.text.translation import phrase, tr
from gui.charts.view import ChartView
from gui.core.session import Session
from gui.core.widgets import button, label, named
from gui.grid.result_view import ResultView
from gui.schedule.plan_tab import PlanTab, Worker

_NO_FRONT = phrase(
    "Press Trace to see what more reliability, more availability or less risk would cost,"
    " by overhauling or replacing whole assets."
)
_HOW_TO_CHOOSE = phrase("Click a point, or press Enter on its row, to make it the plan.")
_NO_CHOICE = phrase("Within the limits and the known prices, no dearer plan was found that does better.")


class FrontTab(PlanTab):
    """A front is kept while the inputs that it was traced for stand. To keep one of its plans for good, name it."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._traced: Search | None = None
        self._last_run: Search | None = None
        self._so_far: list[Standing] = []  # of the search that is running
        self.objective_box, self.solver_box = (
            named(QComboBox(), tr("Trade cost against")),
            named(QComboBox(), tr("Search")),
        )
        for choice, words in zip(TRADE_OFF.choices, map(tr, TRADE_OFF.choice_labels), strict=True):
            self.objective_box.addItem(tr(words), choice)
        self.solver_box.addItem(tr("Best, with proof"), "exact")
        self.solver_box.addItem(tr("Genetic trade-off (NSGA-II)"), "nsga2")
        self.trace_button = button(tr("Trace"), self._trace, "chart-scatter-plot")
        self.hint = label(tr(_HOW_TO_CHOOSE), muted=True)
        self.front, self.table = ChartView(empty_text=tr(_NO_FRONT)), ResultView(session)
        self.convergence = ChartView(empty_text=tr("After a search, this shows how its cost came down."))
        self._lay_out()
        self.objective_box.currentIndexChanged.connect(self._draw)
        self.front.picked.connect(self._choose)
        self.table.activated.connect(lambda: self._choose(self.table.current_row() or 0))
        session.runs.changed.connect(self._follow_run)
        session.runs.progressed.connect(self._follow_search)
        self._follow_run(SCHEDULE)  # the plan may have been made before this tab was

    def _lay_out(self) -> None:
        row, charts = QHBoxLayout(), QHBoxLayout()
        for widget in (label(tr("Cost against"), wrap=False), self.objective_box, self.solver_box, self.trace_button):
            row.addWidget(widget)
        row.addWidget(self.hint, 1)
        charts.addWidget(self.front, 3)
        charts.addWidget(self.convergence, 2)
        self.column.addLayout(row)
        self.column.addLayout(charts, 3)
        self.column.addWidget(self.table, 2)

    def _follow_run(self, analysis: Analysis) -> None:
        if analysis is not SCHEDULE:
            return
        result, self._so_far = self.session.runs.result(SCHEDULE), []
        if result and result.detail and result.detail is not self._last_run:
            self._last_run = result.detail
            if front := result.detail.front:
                self._traced = result.detail
                if self.objective_box.currentData() not in front.objectives:
                    self.objective_box.setCurrentIndex(self.objective_box.findData(front.objectives[1]))
        self.invalidate()

    def _follow_search(self, analysis: Analysis, update: Update) -> None:
        if analysis is SCHEDULE and isinstance(update.partial, Standing):
            self._so_far.append(update.partial)
            if self.isVisible():
                self.convergence.set_chart(
                    convergence_chart(self._so_far, self.session.formats.header(AssetOutlook.cost))
                )

    def worker(self) -> Worker:
        return lambda *_: None

    def display(self, contents: None) -> None:
        self._draw()

    def _fresh(self, found: Search | None) -> Search | None:
        return found if found and self.schedule and found.schedule.planning.is_like(self.schedule.planning) else None

    def _draw(self) -> None:
        traced, last = self._fresh(self._traced), self._fresh(self._last_run)
        front, formats = traced.front if traced else None, self.session.formats
        if front and self.objective_box.currentData() not in front.objectives:
            front = None  # its plans are not the best for this objective
        now = front_plan(self.schedule) if self.schedule else None
        table = front_table(traced.front_schedules) if traced and front else None
        self.front.set_chart(front_chart(formats, table, self.objective_box.currentData(), now) if table else None)
        self.table.show_table(rounded(table) if table else None)
        self.table.setVisible(front is not None)
        self.hint.setText(tr(_NO_CHOICE if front and len(front.plans) == 1 else _HOW_TO_CHOOSE))
        self.convergence.set_chart(convergence_chart(last.history, formats.header(AssetOutlook.cost)) if last else None)
        self.trace_button.setEnabled(not self.session.jobs.is_running((self, "trace")))

    def _trace(self) -> None:
        project, solver, objective = (
            self.session.project,
            self.solver_box.currentData(),
            self.objective_box.currentData(),
        )
        self.session.jobs.start(
            (self, "trace"),
            lambda progress: find_plan(project, solver, objective, progress),
            self._keep,
            title=tr("Tracing the trade-off"),
            owner=self,
            on_error=self._refuse,
            on_cancel=self._draw,
        )
        self.notice.show_problem(None)
        self._draw()

    def _keep(self, traced: Search) -> None:
        last = self._fresh(self._last_run)
        if last is None or len(traced.history) > len(last.history):
            self._last_run = traced
        self._traced = traced
        self._draw()

    def _refuse(self, error: Exception) -> None:
        self._draw()
        if not isinstance(error, InputError):
            raise error
        self.notice.show_problem(error.problem)

    def _choose(self, position: int) -> None:
        traced = self._fresh(self._traced)
        if traced is None or traced.front is None:
            return

        def run(project: Project, _: Progress) -> Result:
            return chosen_result(project, traced, position)

        self.table.select_row(position)
        self.session.runs.start(SCHEDULE, run)
