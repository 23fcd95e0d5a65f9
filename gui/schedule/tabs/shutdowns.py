"""The shutdowns: what goes into each, its hours by trade, and what another date would cost."""

from PySide6.QtCore import Qt

from algorithms.progress import Progress
from domain.core.project import Project
from domain.core.table import Table
from domain.plant.calendar import SHUTDOWNS
from domain.schedule.plan.jobs import planned_jobs
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.rounding import rounded
from domain.schedule.shutdowns import (
    OTHER_DATES,
    SHUTDOWN_HOURS,
    SHUTDOWN_JOBS,
    ShutdownJob,
    other_dates,
    shutdown_contents,
)
from domain.text.translation import tr
from gui.core.session import Session
from gui.core.widgets import button, commit_typing
from gui.grid.grid import Grid
from gui.grid.result_view import ResultView
from gui.schedule.arranging import split, titled
from gui.schedule.plan_tab import PlanTab, Worker, empty_columns


def _contents(project: Project, schedule: Schedule, _: Progress) -> tuple[Table, Table]:
    jobs, hours = shutdown_contents(schedule, planned_jobs(project))
    return rounded(jobs), rounded(hours)


class ShutdownsTab(PlanTab):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.grid = Grid(session, SHUTDOWNS, compact=True)
        self._hidden: list[str] = []  # columns
        self.jobs = ResultView(session, tr("Enter a shutdown above, and press Optimise to gather work in it."))
        self.hours, self.dates = (
            ResultView(session),
            ResultView(session, tr("This plans again with each shutdown earlier and later.")),
        )
        self.dates_button = button(tr("Try other dates"), self._try_dates, "calendar-search")
        right = {
            titled(tr(SHUTDOWN_HOURS.title), self.hours): 130,
            titled(tr(OTHER_DATES.title), self.dates, self.dates_button): 230,
        }
        lower = {titled(tr(SHUTDOWN_JOBS.title), self.jobs): 700, split(Qt.Orientation.Vertical, right): 460}
        self.column.addWidget(
            split(Qt.Orientation.Vertical, {self.grid: 150, split(Qt.Orientation.Horizontal, lower): 380}), 1
        )

    def worker(self) -> Worker:
        self.session.jobs.drop((self, "dates"))
        self.dates.show_table(None)
        return _contents

    def display(self, contents: tuple[Table, Table] | None) -> None:
        jobs, hours = contents or (None, None)
        outages = self.schedule.planning.crew.outages if self.schedule else ()
        self._hidden = [ShutdownJob.task.name, *([ShutdownJob.shutdown.name] if len(outages) == 1 else [])]
        self.jobs.show_table(jobs or None, [*self._hidden, *empty_columns(jobs)])
        self.hours.show_table(hours or None, [*self._hidden, *empty_columns(hours)])
        self.dates_button.setEnabled(bool(outages))

    def _try_dates(self) -> None:
        commit_typing()
        project, schedule = self.session.project, self.schedule
        if schedule:
            self.session.jobs.start(
                (self, "dates"),
                lambda progress: other_dates(project, schedule, progress),
                self._show_dates,
                title=tr("Trying other dates"),
                owner=self,
            )

    def _show_dates(self, dates: Table) -> None:
        self.dates.show_table(dates, self._hidden)
