"""The work list: hand it to the crew, mark its jobs as done, and plan again."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QMenu, QPushButton

from algorithms.progress import Progress
from algorithms.schedule.problem import INSPECT
from domain.core.project import Project
from domain.core.table import Table
from domain.reports.blocks import ReportOptions
from domain.schedule.handover.exports import export_work_list, export_work_pack
from domain.schedule.handover.work_list import WorkRow, work_list_table
from domain.schedule.handover.work_pack import WORK_PACK
from domain.schedule.handover.year_planner import YEAR_PLANNER
from domain.schedule.plan.jobs import Job, planned_jobs
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.rounding import rounded
from domain.text.translation import tr, trn
from gui.core.file_dialogs import ask_export_path
from gui.core.session import Session
from gui.core.widgets import button
from gui.grid.result_view import ResultView
from gui.schedule.dialogs.done import ask_done, ask_restart
from gui.schedule.plan_tab import NO_PLAN, PlanTab, Worker, empty_columns, selected_rows, with_period_named


class WorkTab(PlanTab):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.table = ResultView(session, tr(NO_PLAN))
        self._jobs: list[Job] = []
        self.done_button = button(tr("Mark as done…"), self._mark_done, "check")
        self.restart_button = button(
            tr("Plan again from…"), lambda: ask_restart(session, self), "calendar-refresh-outline"
        )
        self.pack_button = button(tr("Work pack…"), lambda: session.print_requested.emit(WORK_PACK.name), "printer")
        self.planner_button = button(
            tr("Year planner…"), lambda: session.print_requested.emit(YEAR_PLANNER.name), "calendar-month-outline"
        )
        self.export_button, menu = QPushButton(tr("Export")), QMenu(self)
        menu.addAction(tr("Work pack to fill in, in Excel…"), self._export_pack)
        menu.addAction(tr("All jobs, for Excel or a calendar…"), self._export_list)
        self.export_button.setMenu(menu)
        self._buttons = (
            self.pack_button,
            self.planner_button,
            self.export_button,
            self.done_button,
            self.restart_button,
        )
        self.rounds = QCheckBox(tr("With rounds"))
        self.rounds.setChecked(True)
        self.rounds.toggled.connect(self.invalidate)
        row = QHBoxLayout()
        for widget in (*self._buttons, self.rounds):
            row.addWidget(widget)
        row.addStretch()
        row.addWidget(self.table.browsing.filter_field)
        self.table.browsing.filter_field.show()
        self.column.addLayout(row)
        self.column.addWidget(self.table, 1)

    def worker(self) -> Worker:
        with_rounds = self.rounds.isChecked()

        def work(project: Project, schedule: Schedule, _: Progress) -> tuple[list[Job], Table]:
            jobs = [job for job in planned_jobs(project) if with_rounds or not (job.is_round or job.action == INSPECT)]
            return jobs, with_period_named(rounded(work_list_table(schedule.planning, jobs)), schedule)

        return work

    def display(self, contents: tuple[list[Job], Table] | None) -> None:
        self._jobs, table = contents or ([], None)
        self.table.empty_text = tr("The plan has no such jobs.") if contents else tr(NO_PLAN)
        self.table.show_table(table, set(empty_columns(table)) - {WorkRow.status.name})
        for each in self._buttons:
            each.setEnabled(contents is not None)

    def _mark_done(self) -> None:
        jobs = [self._jobs[row] for row in selected_rows(self.table)]
        if jobs and self.schedule:
            ask_done(self.session, self, self.schedule, jobs)
        else:
            self.session.notify(tr("Select the jobs that are done first."))

    def _export_list(self) -> None:
        if path := ask_export_path(self, self.session, tr("work list"), ".xlsx", ".ics", ".csv"):
            self._export(path, partial(export_work_list, self.session.project, path))

    def _export_pack(self) -> None:
        """For the days that the selected jobs span; with one or none, for a week."""
        days = sorted(self._jobs[row].due for row in selected_rows(self.table))
        options = ReportOptions(days[0], days[-1] if days[1:] else None) if days else ReportOptions()
        if path := ask_export_path(self, self.session, tr("work pack"), ".xlsx"):
            self._export(path, partial(export_work_pack, self.session.project, path, options))

    def _export(self, path: Path, write: Callable[[Progress], int]) -> None:
        self.session.jobs.start(
            (self, "export", path),
            write,
            lambda count: self.session.notify(
                trn("Exported {count:,} job to {path}.", "Exported {count:,} jobs to {path}.", count, path=path)
            ),
            title=tr("Exporting the jobs"),
        )
