"""What the plan comes to: a few figures, its biggest jobs and the load. The rest is one click down."""

from dataclasses import dataclass
from heapq import nlargest

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QVBoxLayout, QWidget

from algorithms.progress import Progress
from domain.core.analysis import Result
from domain.core.project import Project
from domain.core.table import Table
from domain.reports.charts import Chart
from domain.schedule.analysis import stored_plan_result
from domain.schedule.handover.work_list import WorkRow, work_list_table
from domain.schedule.plan.jobs import planned_jobs
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.alternatives import quick_review
from domain.schedule.results.charts import cost_by_asset_chart, load_chart
from domain.schedule.results.outlook import OUTLOOK, AssetOutlook
from domain.schedule.results.rounding import rounded
from domain.schedule.results.summary import key_figures
from domain.schedule.results.workload import PUT_OFF, PutOffJob
from domain.schedule.wording.next_inputs import NEXT_INPUTS, NextInput, next_inputs
from domain.text.translation import tr
from gui.charts.view import ChartView
from gui.core.session import Session
from gui.core.summary_view import SummaryView
from gui.core.widgets import button, label, named
from gui.grid.result_view import ResultView
from gui.schedule.arranging import split, titled
from gui.schedule.plan_tab import NO_PLAN, PlanTab, Worker, empty_columns

_LEADING_FINDINGS, _LEADING_ASSUMPTIONS, _MOST_FIGURES, _MOST_JOBS = 5, 3, 6, 10
_OF_A_JOB = (WorkRow.due, WorkRow.asset, WorkRow.job, WorkRow.hours, WorkRow.price, WorkRow.assumed, WorkRow.needs)


@dataclass(frozen=True)
class _Summary:
    told: Result
    figures: list[tuple[str, str, bool]]
    chart: Chart
    title: str  # of the short list
    short_list: Table
    hidden: list[str]  # its columns
    missing: list[NextInput]


def _summarise(project: Project, schedule: Schedule, _: Progress) -> _Summary:
    told = stored_plan_result(project, schedule, quick_review(project, schedule))
    chart = load_chart(schedule) or cost_by_asset_chart(schedule.formats, told.table(OUTLOOK.name))
    return _Summary(
        told,
        key_figures(schedule, told.summary),
        chart,
        *_short_list(project, schedule, told),
        next_inputs(project, schedule),
    )


def _short_list(project: Project, schedule: Schedule, told: Result) -> tuple[str, Table, list[str]]:
    """What was put off; else the biggest jobs, or in a plan that has none, the dearest assets."""
    if len(put_off := told.table(PUT_OFF.name)):
        return tr(PUT_OFF.title), rounded(put_off), [PutOffJob.task.name, *empty_columns(put_off)]
    if jobs := nlargest(_MOST_JOBS, planned_jobs(project), key=lambda job: (not job.done, job.price, job.hours)):
        table = rounded(work_list_table(schedule.planning, sorted(jobs, key=lambda job: job.due)))
        hidden = [column.name for column in table.columns if column not in _OF_A_JOB]
        hidden += [] if any(table[WorkRow.price]) else [WorkRow.price.name]
        are_alike = len({(job.price, job.hours) for job in jobs}) == 1
        return tr("The first jobs") if are_alike else tr("The biggest jobs"), table, [*hidden, *empty_columns(table)]
    shown = [
        column.name
        for column in (
            AssetOutlook.asset,
            AssetOutlook.failures,
            AssetOutlook.downtime_h,
            AssetOutlook.work_cost,
            AssetOutlook.cost,
        )
    ]
    return (
        tr("The dearest assets"),
        rounded(told.table(OUTLOOK.name)),
        [c.name for c in OUTLOOK.columns if c.name not in shown],
    )


class SummaryTab(PlanTab):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.figures = [
            (label(muted=True, wrap=False), label(bold=True, scale=1.45, wrap=False)) for _ in range(_MOST_FIGURES)
        ]
        self.short_list, self.list_title, self.chart = ResultView(session), label(bold=True), ChartView()
        self.findings, self.assumptions = SummaryView(session), named(SummaryView(session), tr("Assumptions"))
        self.inputs = ResultView(session, tr("Nothing is missing that would change the plan."), wrap=True)
        self.go_button = button(tr("Enter it"), self._go, "arrow-right")
        self.more_button = button(tr("Details"), self._show_words, "text-box-outline")
        self.more_button.setCheckable(True)
        self._contents: _Summary | None = None
        self.inputs.doubleClicked.connect(self._go)
        self._lay_out()

    def _lay_out(self) -> None:
        tiles, listed = QHBoxLayout(), QWidget()
        for caption, value in self.figures:
            tile = QVBoxLayout()
            tile.setSpacing(0)
            tile.addWidget(caption)
            tile.addWidget(value)
            tiles.addLayout(tile)
            tiles.addSpacing(18)
        tiles.addStretch()
        tiles.addWidget(self.more_button)
        column = QVBoxLayout(listed)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        column.addWidget(self.list_title)
        column.addWidget(self.short_list, 1)
        self._upper = QStackedWidget()
        self._upper.addWidget(split(Qt.Orientation.Horizontal, {listed: 660, self.chart: 500}))
        self._upper.addWidget(titled(tr(NEXT_INPUTS.title), self.inputs, self.go_button))
        words = {titled(tr("What it means"), self.findings): 660, titled(tr("What it assumes"), self.assumptions): 500}
        self._halves = split(Qt.Orientation.Vertical, {self._upper: 330, split(Qt.Orientation.Horizontal, words): 220})
        self._empty = label(tr(NO_PLAN), muted=True)
        self._empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        tiles.setContentsMargins(4, 2, 0, 6)
        self.column.addLayout(tiles)
        self.column.addWidget(self._halves, 1)
        self.column.addWidget(self._empty, 1)
        self.display(None)

    def worker(self) -> Worker:
        return _summarise

    def display(self, contents: _Summary | None) -> None:
        self._contents = contents
        figures = [*(contents.figures if contents else ()), *[("", "", False)] * _MOST_FIGURES]
        for (caption, value), (words, text, is_guess) in zip(self.figures, figures, strict=False):
            caption.setText(words)
            value.setText(f"{text} *" if is_guess else text)
            value.setToolTip(tr("* It rests on an assumed value.") if is_guess else "")
        for widget in (self._halves, self.more_button):
            widget.setVisible(contents is not None)
        self._empty.setVisible(contents is None)
        if contents:
            self.list_title.setText(contents.title)
            self.short_list.show_table(contents.short_list, contents.hidden)
            self.chart.set_chart(contents.chart)
            self.inputs.show_table(rounded(contents.told.table(NEXT_INPUTS.name)))
            self.go_button.setEnabled(bool(contents.missing))
            self._show_words()

    def _show_words(self) -> None:
        """In detail, all findings and assumptions show, beneath the inputs that are worth entering."""
        if self._contents:
            told, in_detail = self._contents.told, self.more_button.isChecked()
            self.findings.show_result(Result("", findings=told.findings[: None if in_detail else _LEADING_FINDINGS]))
            self.assumptions.show_result(
                Result("", findings=told.warnings[: None if in_detail else _LEADING_ASSUMPTIONS])
            )
            self._upper.setCurrentIndex(int(in_detail))
            self._halves.setSizes([200, 340] if in_detail else [330, 220])

    def _go(self) -> None:
        if self._contents and self._contents.missing:
            self.session.reveal.emit(self._contents.missing[self.inputs.current_row() or 0].place)
