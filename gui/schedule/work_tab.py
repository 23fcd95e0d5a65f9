"""The work list: export it, mark its jobs as done, and plan again."""

from collections.abc import Callable

from PySide6.QtWidgets import QCheckBox, QHBoxLayout

from algorithms.progress import Progress
from algorithms.schedule.problem import INSPECT
from domain.core.table import Table
from domain.schedule.handover.exports import export_work_list
from domain.schedule.plan.jobs import Job, all_jobs, work_list_table
from domain.schedule.plan.schedule import Schedule
from domain.text.wording import counted
from gui.core.file_dialogs import ask_export_path
from gui.core.session import Session
from gui.core.widgets import button
from gui.grid.result_view import ResultView
from gui.schedule.done_dialogs import ask_done, ask_restart
from gui.schedule.plan_tab import NO_PLAN, PlanTab, empty_columns, selected_rows


class WorkTab(PlanTab):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.table = ResultView(session, NO_PLAN)
        self._jobs: list[Job] = []
        self.done_button = button("Mark as done…", self._mark_done, "check")
        self.restart_button = button("Plan again from…", lambda: ask_restart(session, self), "calendar-refresh-outline")
        self.export_button = button("Export to Excel or a calendar…", self._export, "export")
        self.inspections = QCheckBox("Show inspections")
        self.inspections.setChecked(True)
        self.inspections.toggled.connect(self.invalidate)
        row = QHBoxLayout()
        for widget in (self.done_button, self.restart_button, self.export_button, self.inspections):
            row.addWidget(widget)
        row.addStretch()
        row.addWidget(self.table.browsing.filter_field)
        self.table.browsing.filter_field.show()
        self.column.addLayout(row)
        self.column.addWidget(self.table, 1)

    def worker(self) -> Callable[[Schedule, Progress], tuple[list[Job], Table]]:
        with_inspections = self.inspections.isChecked()

        def work(schedule: Schedule, _: Progress) -> tuple[list[Job], Table]:
            jobs = [job for job in all_jobs(schedule) if with_inspections or job.action != INSPECT]
            return jobs, work_list_table(schedule, jobs)

        return work

    def display(self, contents: tuple[list[Job], Table] | None) -> None:
        self._jobs, table = contents or ([], None)
        self.table.empty_text = "The plan has no such jobs." if contents else NO_PLAN
        self.table.show_table(table, set(empty_columns(table)) - {"status"})
        for each in (self.done_button, self.restart_button, self.export_button):
            each.setEnabled(contents is not None)

    def _mark_done(self) -> None:
        jobs = [self._jobs[row] for row in selected_rows(self.table)]
        if jobs and self.schedule:
            ask_done(self.session, self, self.schedule, jobs)
        else:
            self.session.notify("Select the jobs that are done first.")

    def _export(self) -> None:
        schedule, session = self.schedule, self.session
        if schedule and (path := ask_export_path(self, session, "work list", ".xlsx", ".ics", ".csv")):
            session.jobs.start(
                (self, "export", path),
                lambda progress: export_work_list(schedule, path, progress),
                lambda count: session.notify(f"Exported {counted(count, 'job')} to {path}."),
                title="Exporting the work list",
            )
