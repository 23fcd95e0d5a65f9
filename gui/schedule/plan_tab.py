"""The base of the tabs that show something about the stored plan."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QVBoxLayout

from algorithms.progress import Progress
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.table import Table
from domain.schedule.plan.schedule import Schedule
from domain.schedule.plan.stored import stored_schedule
from domain.schedule.settings import MONTH_H, WEEK_H
from domain.text.translation import phrase
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.widgets import Notice
from gui.grid.result_view import ResultView

NO_PLAN = phrase("There is no plan yet. Press Optimise: a logbook is all that it needs.")
Worker = Callable[[Project, Schedule, Progress], Any]


class PlanTab(Panel):
    """Works out its contents off the window's thread. Add widgets to `column`."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.schedule: Schedule | None = None  # the one that is shown
        self.notice = Notice()
        self.notice.place_clicked.connect(session.reveal)
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(4, 4, 4, 4)
        self.column.setSpacing(4)
        self.column.addWidget(self.notice)

    def worker(self) -> Worker:
        """A function that touches nothing of Qt."""
        raise NotImplementedError

    def display(self, contents: Any) -> None:
        """Show what the worker made; None where there is no plan."""
        raise NotImplementedError

    def refresh(self) -> None:
        project, make = self.session.project, self.worker()

        def work(progress: Progress) -> tuple[Schedule | None, Any]:
            schedule = stored_schedule(project)
            return schedule, schedule and make(project, schedule, progress)

        self.session.jobs.start((self, "contents"), work, self._take, owner=self, on_error=self._fail)

    def _take(self, made: tuple[Schedule | None, Any]) -> None:
        self.schedule = made[0]
        self.notice.show_problem(None)
        self.display(made[1])

    def _fail(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        self._take((None, None))
        self.notice.show_problem(error.problem)


def selected_rows(view: ResultView) -> list[int]:
    lines = view.selected_block()[0] if view.selectionModel().hasSelection() else range(0)
    return list(view.table_model.rows[lines.start : lines.stop])


def with_period_named(table: Table, schedule: Schedule) -> Table:
    """Its column of periods is headed Week or Month, where that is what they are."""
    unit = {24: phrase("Day"), WEEK_H: phrase("Week"), MONTH_H: phrase("Month")}.get(schedule.calendar.period_hours)
    columns = tuple(replace(c, label=unit) if unit and c.name == "period" else c for c in table.spec.columns)
    return Table(replace(table.spec, columns=columns), {c.name: table.cells(c.name) for c in columns})


def empty_columns(table: Table | None) -> list[str]:
    return [c.name for c in table.columns if table[c.name].count(None) == len(table)] if table else []
