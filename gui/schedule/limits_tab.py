"""The horizon and the limits, what the limits cost, and the work that is bought in."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QGridLayout, QHBoxLayout, QLabel, QScrollArea, QVBoxLayout, QWidget

from algorithms.progress import Progress
from domain.core.analysis import Analysis, State
from domain.core.columns import Setting
from domain.core.settings import PLAN_START
from domain.core.table import Table
from domain.life.prices import PRICE_SETTINGS
from domain.reports.charts import Chart
from domain.schedule import settings
from domain.schedule.analysis import SCHEDULE, run_schedule
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.charts import balance_chart
from domain.schedule.results.outlook import WORK_WORDS, balance_table
from domain.schedule.results.rounding import rounded
from domain.schedule.tables import DATED_LIMITS, LIMIT_COSTS, NAMED_PLANS, PINS, PLAN
from gui.charts.view import ChartView
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.settings_form import SettingsForm
from gui.core.widgets import button, commit_typing, label, named
from gui.grid.grid import Grid
from gui.grid.result_view import ResultView
from gui.schedule.arranging import split, titled
from gui.schedule.plan_tab import NO_PLAN, PlanTab, empty_columns


def _forms(
    session: Session, width: int, groups: dict[str, Sequence[Setting]]
) -> tuple[QScrollArea, list[SettingsForm]]:
    holder, forms = QWidget(), []
    layout = QVBoxLayout(holder)
    for title, group in groups.items():
        forms.append(SettingsForm(session, group))
        layout.addWidget(label(title, bold=True))
        layout.addWidget(forms[-1])
        layout.addSpacing(6)
    layout.addStretch()
    grids = [grid for form in forms if isinstance(grid := form.layout(), QGridLayout)]
    captions = [caption.sizeHint().width() for form in forms for caption in form.findChildren(QLabel)]
    for grid in grids:
        grid.setColumnMinimumWidth(0, max(captions))
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QScrollArea.Shape.NoFrame)
    area.setWidget(holder)
    area.setFixedWidth(width)
    for each in (holder, area.viewport()):
        each.setAutoFillBackground(False)
    return area, forms


class LimitsTab(Panel):
    watches = (LIMIT_COSTS, PLAN)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        groups: dict[str, Sequence[Setting]] = {
            "Horizon": (PLAN_START, *settings.HORIZON_SETTINGS),
            "Limits in each period": settings.PERIOD_LIMIT_SETTINGS,
            "Limit for the whole plan": (settings.BUDGET,),
        }
        area, (self.horizon, self.limits, self.budget) = _forms(session, 300, groups)
        self.dated = Grid(session, DATED_LIMITS, compact=True)
        self.costs = ResultView(session, wrap=True)
        self.caption = label(bold=True)
        self.confirm_button = button("Confirm by solving again", self._confirm, "check-decagram-outline")
        heading, right, layout = QHBoxLayout(), QVBoxLayout(), QHBoxLayout(self)
        heading.addWidget(self.caption, 1)
        heading.addWidget(self.confirm_button)
        right.addWidget(label("Other limits on some dates, and dates closed to work", bold=True))
        right.addWidget(self.dated, 1)
        right.addLayout(heading)
        right.addWidget(self.costs, 1)
        layout.setContentsMargins(0, 4, 4, 4)
        layout.addWidget(area)
        layout.addLayout(right, 1)
        session.runs.changed.connect(self._follow_run)

    def _follow_run(self, analysis: Analysis) -> None:
        if analysis is SCHEDULE:
            self.invalidate()

    def refresh(self) -> None:
        project, runs = self.session.project, self.session.runs
        stale = runs.state(SCHEDULE) is State.OUT_OF_DATE
        self.caption.setText(LIMIT_COSTS.title + " (out of date)" * stale)
        none_binds = "No limit costs anything in this plan. Only the search “Best, with proof” can tell."
        self.costs.empty_text = none_binds if len(project[PLAN]) else LIMIT_COSTS.help
        self.costs.show_table(rounded(project[LIMIT_COSTS]), empty_columns(project[LIMIT_COSTS]))
        self.confirm_button.setEnabled(len(project[LIMIT_COSTS]) > 0 and not runs.is_running(SCHEDULE))

    def _confirm(self) -> None:
        commit_typing()
        last = self.session.runs.result(SCHEDULE)
        self.session.runs.start(SCHEDULE, partial(run_schedule, last=last.detail if last else None, confirm=True))


class OutsourcingTab(PlanTab):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.form = SettingsForm(session, settings.OUTSOURCING_SETTINGS, columns=4)
        self.work_box = named(QComboBox(), "Kind of work")
        for limit, words in WORK_WORDS.items():
            self.work_box.addItem(words, limit)
        self.work_box.currentIndexChanged.connect(self.invalidate)
        self.table, self.chart = ResultView(session, NO_PLAN), ChartView()
        row = QHBoxLayout()
        row.addWidget(self.work_box)
        row.addWidget(
            label("With an extra price, work above its limit is bought in instead of forbidden.", muted=True), 1
        )
        self.column.addWidget(self.form)
        self.column.addLayout(row)
        self.column.addWidget(split(Qt.Orientation.Horizontal, {self.table: 680, self.chart: 480}), 1)

    def worker(self) -> Callable[[Schedule, Progress], tuple[Table, Chart]]:
        limit = self.work_box.currentData()
        return lambda schedule, _: (rounded(balance_table(schedule, [limit])), balance_chart(schedule, limit))

    def display(self, contents: tuple[Table, Chart] | None) -> None:
        table, chart = contents or (None, None)
        self.table.show_table(table, hide=("work", "period", *empty_columns(table)))
        self.chart.set_chart(chart)


class OptionsTab(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        groups: dict[str, Sequence[Setting]] = {
            "Search": settings.SEARCH_SETTINGS,
            "Assumed where nothing is entered or logged": PRICE_SETTINGS,
        }
        area, (self.search, self.defaults) = _forms(session, 420, groups)
        self.pins, self.named = Grid(session, PINS, compact=True), Grid(session, NAMED_PLANS, compact=True)
        sheets = {titled(grid.spec.title, grid): 100 for grid in (self.pins, self.named)}
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 4, 4, 4)
        layout.addWidget(area)
        layout.addWidget(split(Qt.Orientation.Vertical, sheets), 1)
