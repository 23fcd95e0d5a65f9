"""Ticking off a week's jobs, by hand or from a returned work pack."""

from collections.abc import Callable, Sequence
from datetime import date, timedelta
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QHBoxLayout, QHeaderView, QTableWidget, QTableWidgetItem, QVBoxLayout

from domain.core.analysis import Result
from domain.core.columns import Column, Kind
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.typed import from_typed
from domain.core.values import parse
from domain.month.due.ticking import Tick, first_open_week, jobs_of_week, returned_ticks, tick_off, week_of
from domain.schedule.plan.done import Outcome
from domain.schedule.plan.jobs import Job
from domain.text.translation import phrase, tr
from gui.core.session import Session
from gui.core.tick_boxes import outline_tick_boxes
from gui.core.widgets import button, commit_typing, label, named
from gui.parts.fitted_tab import FittedTab

DONE, DAY, FINDING = 0, 5, 6
_HEADERS = (
    phrase("Done"),
    phrase("Job"),
    phrase("Asset"),
    phrase("Work"),
    phrase("Trade"),
    phrase("Done on"),
    phrase("Finding, if it needs a follow-up job"),
)
_DAY = Column("day", "Done on", Kind.DATE)
_CHECKED, _UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


def enter_ticks(session: Session, ticks: Callable[[], Sequence[Tick]]) -> None:
    """As one undo step. `ticks` is called on the worker."""
    project = session.project

    def done(ticked: tuple[Project, Result]) -> None:
        if session.project is not project:
            enter_ticks(session, ticks)
        elif session.edit(tr("Tick off jobs"), lambda _: ticked[0]):
            session.notify(" ".join([*ticked[1].findings, *ticked[1].warnings]))

    session.jobs.start((session, "ticks"), lambda _: tick_off(project, ticks()), done, title=tr("Ticking off jobs"))


def read_returned(session: Session, path: Path) -> None:
    enter_ticks(session, lambda: returned_ticks(path))


class TickPanel(FittedTab):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.message.setText(tr("Working…"))
        self._day: date | None = None
        self._jobs: Sequence[Job] = ()
        self.week, self.table = (
            label(bold=True),
            named(QTableWidget(0, len(_HEADERS)), tr("The week's jobs")),
        )
        self.earlier = button(tr("Week before"), lambda: self._turn(-1), "chevron-left")
        self.later = button(tr("Week after"), lambda: self._turn(1), "chevron-right")
        self.all_button = button(tr("Tick all"), self._tick_all, "check-all")
        self.enter_button = button(tr("Enter in the logbook"), self._enter, "content-save-check-outline")
        self.pack_button = button(tr("Read a returned work pack…"), self._ask_pack, "import")
        self.table.setHorizontalHeaderLabels([tr(text) for text in _HEADERS])
        outline_tick_boxes(self.table)
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.table.horizontalHeader().setSectionResizeMode(FINDING, QHeaderView.ResizeMode.Stretch)
        self.table.setTabKeyNavigation(False)
        self.table.itemChanged.connect(self._follow_typing)
        row, column = QHBoxLayout(), QVBoxLayout(self.body)
        for widget in (self.earlier, self.later):
            row.addWidget(widget)
        row.addWidget(self.week, 1)
        for widget in (self.all_button, self.enter_button, self.pack_button):
            row.addWidget(widget)
        column.addLayout(row)
        column.addWidget(self.table, 1)
        column.addWidget(
            label(tr("A job that you tick off here is not logged again when the export shows it."), muted=True)
        )
        session.replaced.connect(self._forget_week)

    def _forget_week(self) -> None:
        self._day = None

    def refresh(self) -> None:
        chosen = self._day

        def work(project: Project) -> tuple[tuple[date, date], list[Job]]:
            day = chosen or first_open_week(project)
            return week_of(day, project), jobs_of_week(project, day)

        self.fit(work, self._show)

    def _show(self, week: tuple[tuple[date, date], list[Job]]) -> None:
        ((self._day, last), self._jobs), day = week, self.session.formats.day
        done = sum(job.done for job in self._jobs)
        values = {"first": day(self._day), "last": day(last), "done": done, "jobs": len(self._jobs)}
        self.week.setText(tr("{first} to {last}: {done:,} of {jobs:,} jobs are in the logbook", **values))
        self.table.blockSignals(True)
        self.table.setRowCount(len(self._jobs))
        for row, job in enumerate(self._jobs):
            work = tr("{work} (statutory)", work=job.text) if job.statutory else job.text
            texts = ("", str(job.number), job.asset, work, job.trade, "" if job.done else day(job.due), "")
            for column, text in enumerate(texts):
                self.table.setItem(row, column, _item(text or "", column, job.done))
        self.table.blockSignals(False)
        for column in range(FINDING):
            self.table.resizeColumnToContents(column)
            self.table.setColumnWidth(column, min(380, self.table.columnWidth(column) + 12))
        for each in (self.all_button, self.enter_button):
            each.setEnabled(bool(self._jobs))

    def _cell(self, row: int, column: int) -> QTableWidgetItem:
        item = self.table.item(row, column)
        assert item
        return item

    def _follow_typing(self, item: QTableWidgetItem) -> None:
        if item.column() != DONE and item.text():
            self._cell(item.row(), DONE).setCheckState(_CHECKED)

    def _turn(self, weeks: int) -> None:
        if self._day:
            self._day += timedelta(weeks=weeks)
            self.invalidate()

    def _tick_all(self) -> None:
        for row in range(len(self._jobs)):
            self._cell(row, DONE).setCheckState(_CHECKED)

    def _enter(self) -> None:
        commit_typing()
        try:
            ticks = [tick for row in range(len(self._jobs)) if (tick := self._tick(row))]
        except InputError as error:
            self.session.report_error(error)
            return
        if ticks:
            enter_ticks(self.session, lambda: ticks)
        else:
            self.session.notify(tr("Tick the jobs that are done first."))

    def _tick(self, row: int) -> Tick | None:
        job, finding = self._jobs[row], self._cell(row, FINDING).text().strip() or None
        if self._cell(row, DONE).checkState() != _CHECKED or (job.done and not finding):
            return None
        try:
            day = parse(_DAY, from_typed(_DAY, self._cell(row, DAY).text(), self.session.formats))
        except ValueError as error:
            self.table.setCurrentCell(row, DAY)
            raise InputError(tr("Job {number}, “Done on”: {cause}", number=job.number, cause=error)) from None
        return Tick(job.number, Outcome(day), finding, not job.done)

    def _ask_pack(self) -> None:
        folder = str(self.session.path.parent if self.session.path else "")
        answer, _ = QFileDialog.getOpenFileName(self, tr("Read a returned work pack"), folder, "Excel (*.xlsx)")
        if answer:
            read_returned(self.session, Path(answer))


def _item(text: str, column: int, is_done: bool) -> QTableWidgetItem:
    item, flags = QTableWidgetItem(text), Qt.ItemFlag
    is_open = column == FINDING or not is_done
    special = {DONE: flags.ItemIsUserCheckable, DAY: flags.ItemIsEditable, FINDING: flags.ItemIsEditable}
    item.setFlags(
        flags.ItemIsEnabled | flags.ItemIsSelectable | special.get(column, flags.NoItemFlags)
        if is_open
        else flags.NoItemFlags
    )
    if column == DONE:
        item.setCheckState(_CHECKED if is_done else _UNCHECKED)
    return item
