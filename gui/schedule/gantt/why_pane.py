"""From a planned job back to its policy, rank, FMEA row and logbook events."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from domain.policy.chain import Link, job_chain
from domain.schedule.results.gantt import Gantt, Row
from gui.core.session import Session
from gui.core.theme import icon
from gui.core.widgets import label, named


class WhyPane(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._links: Sequence[Link] = ()
        self.details, self.chain = label(), named(QListWidget(), "Why this job is planned")
        self.chain.setWordWrap(True)
        self.chain.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.chain.itemClicked.connect(self._follow)
        self.chain.itemActivated.connect(self._follow)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 0, 0, 0)
        layout.addWidget(self.details)
        layout.addWidget(label("Click a line to go to it.", muted=True))
        layout.addWidget(self.chain, 1)
        self.setFixedWidth(290)

    def show_cell(self, gantt: Gantt | None, row: Row | None, period: int) -> None:
        if gantt is None or row is None or row.is_heading:
            self._session.jobs.drop((self, "chain"))
            self.details.setText("Choose a cell of the Gantt.")
            self._list(())
            return
        self.details.setText(gantt.describe(row, period))
        jobs, project = gantt.jobs(row, period), gantt.schedule.project
        task = row.routine.task if row.routine else jobs[0].task if jobs else None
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
