"""The Schedule panel."""

from functools import partial

from PySide6.QtWidgets import QTabWidget, QVBoxLayout

from algorithms.progress import Progress
from domain.core.analysis import Analysis, Result
from domain.core.errors import Place
from domain.core.project import Project
from domain.schedule.analysis import SCHEDULE, run_schedule
from domain.schedule.opportunity import OPPORTUNITY
from domain.schedule.plan.search import Search
from domain.schedule.tables import LIMIT_COSTS, PINS, PLAN
from domain.text.translation import tr
from gui.core.panel import Panel
from gui.core.run_bar import RunBar
from gui.core.session import Session
from gui.core.widgets import button, named
from gui.schedule.arranging import Pages
from gui.schedule.dialogs.opportunity import OpportunityDialog
from gui.schedule.gantt.tab import GanttTab
from gui.schedule.tabs.compare import CompareTab
from gui.schedule.tabs.crew import CrewTab
from gui.schedule.tabs.front import FrontTab
from gui.schedule.tabs.limits import LimitsTab, OptionsTab, OutsourcingTab
from gui.schedule.tabs.outlook import OutlookTab
from gui.schedule.tabs.shutdowns import ShutdownsTab
from gui.schedule.tabs.summary import SummaryTab
from gui.schedule.tabs.work import WorkTab


class _Memory:
    """The last search, to start the next from. A worker reads it, so it is no part of a widget."""

    last: Search | None = None


class SchedulePanel(Panel):
    watches = (PINS, PLAN)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._memory = memory = _Memory()
        self.run_bar = RunBar(session, SCHEDULE, tr("Optimise"), partial(_run_from, memory))
        self.print_button = button(tr("Print…"), lambda: session.print_requested.emit("plan"), "printer")
        self.down_button = button(tr("The line is down…"), self._ask_about_stop, "alarm-light-outline")
        self.run_bar.row.addWidget(self.down_button)
        self.run_bar.row.addWidget(self.print_button)
        self.summary, self.gantt, self.work = SummaryTab(session), GanttTab(session), WorkTab(session)
        self.crew, self.shutdowns, self.limits = CrewTab(session), ShutdownsTab(session), LimitsTab(session)
        self.outsourcing, self.options = OutsourcingTab(session), OptionsTab(session)
        self.compare, self.outlook, self.front = CompareTab(session), OutlookTab(session), FrontTab(session)
        limits = {
            tr("Crew"): self.crew,
            tr("Shutdowns"): self.shutdowns,
            tr("Horizon and limits"): self.limits,
            tr("Bought-in work"): self.outsourcing,
            tr("Options"): self.options,
        }
        comparisons = {tr("Plans"): self.compare, tr("Assets"): self.outlook, tr("Trade-offs"): self.front}
        self.tabs = named(QTabWidget(), tr("Views of the plan"))
        for title, tab in (
            (tr("Summary"), self.summary),
            (tr("Gantt"), self.gantt),
            (tr("Work"), self.work),
            (tr("Limits"), Pages(limits)),
            (tr("Compare"), Pages(comparisons)),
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
        self.down_button.setEnabled(len(self.session.project[PLAN]) > 0)
        self.run_bar.run_button.setText(tr("Optimise the rest") if len(self.session.project[PINS]) else tr("Optimise"))

    def reveal(self, place: Place) -> bool:
        if place.table == OPPORTUNITY.name:
            self._ask_about_stop()
            return True
        if place.table == LIMIT_COSTS.name:
            self.limits.come_forward()
            return True
        return super().reveal(place)

    def _ask_about_stop(self) -> None:
        shown = (dialog for dialog in self.findChildren(OpportunityDialog) if dialog.isVisible())
        (next(shown, None) or OpportunityDialog(self.session, self)).open()

    def _remember(self, analysis: Analysis) -> None:
        result = self.session.runs.result(SCHEDULE) if analysis is SCHEDULE else None
        if result and result.detail:
            self._memory.last = result.detail

    def _forget(self) -> None:
        self._memory.last = None


def _run_from(memory: _Memory, project: Project, progress: Progress) -> Result:
    """Only a plan with pins starts from the last search, so that without them one seed always gives one plan."""
    return run_schedule(project, progress, memory.last if len(project[PINS]) else None)
