"""From a planned job back to its policy, rank, FMEA row and logbook events."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from domain.policy.chain import Link, job_chain
from domain.schedule.gantt.chart import Gantt
from domain.schedule.gantt.rows import Row
from domain.schedule.results.charts import ageing_charts
from domain.text.translation import tr
from gui.charts.view import ChartView
from gui.core.session import Session
from gui.core.theme import icon
from gui.core.widgets import label, named


class WhyPane(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._links: Sequence[Link] = ()
        self.details, self.chain = label(), named(QListWidget(), tr("Why this job is planned"))
        self.chain.setWordWrap(True)
        self.chain.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.chain.itemClicked.connect(self._follow)
        self.chain.itemActivated.connect(self._follow)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 0, 0, 0)
        layout.addWidget(self.details)
        layout.setSpacing(2)
        self.age, self.rate = (
            named(ChartView(), tr("Age over the plan")),
            named(ChartView(), tr("Failure rate over the plan")),
        )
        for chart in (self.age, self.rate):
            chart.setFixedHeight(125)
            layout.addWidget(chart)
        self.chain.setToolTip(tr("Click a line to go to it."))
        layout.addWidget(self.chain, 1)
        self.setFixedWidth(310)

    def show_cell(self, gantt: Gantt | None, row: Row | None, period: int) -> None:
        line = row.line if row else None
        age, rate = ageing_charts(gantt.schedule, line) if gantt and line is not None else (None, None)
        for view, chart in ((self.age, age), (self.rate, rate)):
            view.set_chart(chart)
            view.setVisible(chart is not None and any(chart.series[0].y))
        if gantt is None or row is None or row.is_heading:
            self._session.jobs.drop((self, "chain"))
            self.details.setText(tr("Choose a cell of the Gantt."))
            self._list(())
            return
        self.details.setText(gantt.describe(row, period))
        jobs, project = gantt.jobs(row, period), self._session.project
        task = row.task or (jobs[0].task if jobs else None)
        asset, task_id = task.asset if task else row.label, task.id if task else None
        self._session.jobs.start((self, "chain"), lambda _: job_chain(project, asset, task_id), self._list, owner=self)

    def _list(self, links: Sequence[Link]) -> None:
        if links == self._links:
            return
        self._links = links
        self.chain.clear()
        for link in links:
            mark = icon("arrow-right", "accent") if link.place else icon("minus", "muted")
            self.chain.addItem(QListWidgetItem(mark, f"{link.step}: {link.text}"))

    def _follow(self, item: QListWidgetItem) -> None:
        if place := self._links[self.chain.row(item)].place:
            self._session.reveal.emit(place)
