"""The work list: export it, mark its jobs as done, and plan again."""

from PySide6.QtWidgets import QCheckBox, QHBoxLayout

from algorithms.progress import Progress
from algorithms.schedule.problem import INSPECT
from domain.core.project import Project
from domain.core.table import Table
from domain.schedule.handover.exports import export_work_list
from domain.schedule.handover.work_list import WorkRow, work_list_table
from domain.schedule.plan.jobs import Job, planned_jobs
from domain.schedule.plan.schedule import Schedule
from domain.text.translation import tr, trn
from gui.core.file_dialogs import ask_export_path
from gui.core.session import Session
from gui.core.widgets import button
from gui.grid.result_view import ResultView
from gui.schedule.dialogs.done import ask_done, ask_restart
from gui.schedule.plan_tab import NO_PLAN, PlanTab, Worker, empty_columns, selected_rows


class WorkTab(PlanTab):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.table = ResultView(session, tr(NO_PLAN))
        self._jobs: list[Job] = []
        self.done_button = button(tr("Mark as done…"), self._mark_done, "check")
        self.restart_button = button(
            tr("Plan again from…"), lambda: ask_restart(session, self), "calendar-refresh-outline"
        )
        self.export_button = button(tr("Export to Excel or a calendar…"), self._export, "export")
        self.rounds = QCheckBox(tr("Show rounds and inspections"))
        self.rounds.setChecked(True)
        self.rounds.toggled.connect(self.invalidate)
        row = QHBoxLayout()
        for widget in (self.done_button, self.restart_button, self.export_button, self.rounds):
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
            return jobs, work_list_table(schedule.planning, jobs)

        return work

    def display(self, contents: tuple[list[Job], Table] | None) -> None:
        self._jobs, table = contents or ([], None)
        self.table.empty_text = tr("The plan has no such jobs.") if contents else tr(NO_PLAN)
        self.table.show_table(table, set(empty_columns(table)) - {WorkRow.status.name})
        for each in (self.done_button, self.restart_button, self.export_button):
            each.setEnabled(contents is not None)

    def _mark_done(self) -> None:
        jobs = [self._jobs[row] for row in selected_rows(self.table)]
        if jobs and self.schedule:
            ask_done(self.session, self, self.schedule, jobs)
        else:
            self.session.notify(tr("Select the jobs that are done first."))

    def _export(self) -> None:
        project, session = self.session.project, self.session
        if self.schedule and (path := ask_export_path(self, session, tr("work list"), ".xlsx", ".ics", ".csv")):
            session.jobs.start(
                (self, "export", path),
                lambda progress: export_work_list(project, path, progress),
                lambda count: session.notify(
                    trn("Exported {count:,} job to {path}.", "Exported {count:,} jobs to {path}.", count, path=path)
                ),
                title=tr("Exporting the work list"),
            )
