"""The Schedule panel."""

from functools import partial

from PySide6.QtWidgets import QTabWidget, QVBoxLayout

from algorithms.progress import Progress
from domain.core.analysis import Analysis, Result
from domain.core.errors import Place
from domain.core.project import Project
from domain.schedule.analysis import SCHEDULE, Search, run_schedule
from domain.schedule.tables import LIMIT_COSTS, PINS
from gui.core.panel import Panel
from gui.core.run_bar import RunBar
from gui.core.session import Session
from gui.core.widgets import button, named
from gui.schedule.compare_tab import CompareTab
from gui.schedule.front_tab import FrontTab
from gui.schedule.gantt.tab import GanttTab
from gui.schedule.limits_tab import LimitsTab, OptionsTab, OutsourcingTab
from gui.schedule.summary_tab import OutlookTab, SummaryTab
from gui.schedule.work_tab import WorkTab


class _Memory:
    """The last search, to start the next from. A worker reads it, so it is no part of a widget."""

    last: Search | None = None


class SchedulePanel(Panel):
    watches = (PINS,)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._memory = memory = _Memory()
        self.run_bar = RunBar(session, SCHEDULE, "Optimise", partial(_run_from, memory))
        self.print_button = button("Print…", lambda: session.print_requested.emit("plan"), "printer")
        self.run_bar.row.addWidget(self.print_button)
        self.gantt, self.summary, self.outlook = GanttTab(session), SummaryTab(session), OutlookTab(session)
        self.work, self.limits, self.outsourcing = WorkTab(session), LimitsTab(session), OutsourcingTab(session)
        self.compare, self.front, self.options = CompareTab(session), FrontTab(session), OptionsTab(session)
        self.tabs = named(QTabWidget(), "Views of the plan")
        for title, tab in (
            ("Gantt", self.gantt),
            ("Summary", self.summary),
            ("By asset", self.outlook),
            ("Work list", self.work),
            ("Limits", self.limits),
            ("Outsourcing", self.outsourcing),
            ("Compare", self.compare),
            ("Trade-offs", self.front),
            ("Options", self.options),
        ):
            self.tabs.addTab(tab, title)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 4, 6, 4)
        layout.setSpacing(4)
        layout.addWidget(self.run_bar)
        layout.addWidget(self.tabs, 1)
        session.runs.changed.connect(self._remember)
        session.replaced.connect(self._forget)
        self._remember(SCHEDULE)

    def refresh(self) -> None:
        self.run_bar.run_button.setText("Optimise the rest" if len(self.session.project[PINS]) else "Optimise")

    def reveal(self, place: Place) -> bool:
        if place.table == LIMIT_COSTS.name:
            self.limits.come_forward()
            return True
        return super().reveal(place)

    def _remember(self, analysis: Analysis) -> None:
        result = self.session.runs.result(SCHEDULE) if analysis is SCHEDULE else None
        if result and result.detail:
            self._memory.last = result.detail

    def _forget(self) -> None:
        self._memory.last = None


def _run_from(memory: _Memory, project: Project, progress: Progress) -> Result:
    """Only a plan with pins starts from the last search, so that without them one seed always gives one plan."""
    return run_schedule(project, progress, memory.last if len(project[PINS]) else None)
