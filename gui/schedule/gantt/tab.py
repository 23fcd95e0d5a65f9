"""Reading and editing the plan on the Gantt."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPoint, QSignalBlocker, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLineEdit, QMenu, QSizePolicy, QToolButton

from algorithms.progress import Progress
from algorithms.schedule.problem import INSPECT, NONE, REPAIR, REPLACE
from domain.core.errors import Place
from domain.core.project import Project
from domain.schedule.gantt.chart import Gantt
from domain.schedule.gantt.rows import GROUPINGS, Group, Selection, asset_groups
from domain.schedule.model.planning import TASK_JOB, Cell
from domain.schedule.plan import edits
from domain.schedule.plan.jobs import Job, planned_jobs
from domain.schedule.plan.schedule import Schedule
from domain.schedule.tables import ACTION_WORDS, JOBS, PLAN
from domain.schedule.wording.status_line import Status, status_of
from domain.text.translation import phrase, tr
from gui.core.filters import reset_with_project
from gui.core.session import Session
from gui.core.theme import colours
from gui.core.tools import tool_bar, zoom_actions
from gui.core.widgets import action, label, named, tip
from gui.schedule.dialogs.done import ask_done
from gui.schedule.gantt.view import ZOOM_STEP, GanttView
from gui.schedule.gantt.why_pane import WhyPane
from gui.schedule.plan_tab import NO_PLAN, PlanTab, Worker

_FIXED_CHOICES = {
    phrase("Assets and tasks"): Selection(),
    phrase("Assets only"): Selection(with_tasks=False),
    phrase("Renewals only"): Selection(renewals_only=True),
}
_Contents = tuple[Gantt, list[Group], Status]


class GanttTab(PlanTab):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.view, self.why = GanttView(), WhyPane(session)
        self.view.empty_text = tr(NO_PLAN)
        self.figures, self.limits = label(bold=True, wrap=False), label(wrap=False)
        self._groups: list[Group] = []
        self._status: Status | None = None
        self._wanted: Place | None = None
        self._make_actions()
        self._make_filters()
        self._lay_out()
        self.view.current_changed.connect(self._follow_cell)
        self.view.previewed.connect(self._show_figures)
        self.view.move_asked.connect(self._move)
        self.view.activated.connect(lambda: self.why_action.setChecked(True))
        self.why_action.toggled.connect(self._follow_cell)
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.view.customContextMenuRequested.connect(self._open_menu)
        self._follow_cell()

    def _make_actions(self) -> None:
        make = partial(action, self.view)
        self.job_actions = {
            chosen: make(tr(ACTION_WORDS[chosen]), partial(self._set_action, chosen), name, keys)
            for chosen, name, keys in (
                (REPAIR, "rhombus-medium", "R"),
                (REPLACE, "square-medium", "N"),
                (INSPECT, "circle-small", "I"),
                (NONE, "close", "Del; Backspace"),
            )
        }
        self.job_actions = {
            TASK_JOB: make(tr("Add job"), partial(self._set_action, TASK_JOB), "plus", "A"),
            **self.job_actions,
        }
        self.earlier_action = make(tr("Move earlier"), partial(self._shift, -1), "arrow-left", "Shift+Left")
        self.later_action = make(tr("Move later"), partial(self._shift, 1), "arrow-right", "Shift+Right")
        self.pin_action = make(
            tr("Pin"), partial(self._edit_cell, tr("Pin or unpin a job"), edits.toggle_pin), "pin", "P"
        )
        self.unpin_action = make(
            tr("Unpin all"), lambda: self.session.edit(tr("Unpin all"), edits.unpin_all), "pin-off"
        )
        self.done_action = make(tr("Done…"), self._mark_done, "check", "D")
        self.close_action = make(tr("Close or open this period"), self._toggle_closed, "calendar-remove-outline")
        self.why_action = make(tr("Why?"), self._follow_cell, "help-circle-outline", "W")
        self.why_action.setCheckable(True)
        view = self.view
        self.zoom_actions = zoom_actions(view, view.zoom, ZOOM_STEP, lambda: view.zoom(0), ("+; =", "-", "0"))

    def _make_filters(self) -> None:
        self.filter_field = named(
            QLineEdit(placeholderText=tr("Filter"), clearButtonEnabled=True), tr("Filter the assets")
        )
        self.show_box, self.group_box = named(QComboBox(), tr("Assets to show")), named(QComboBox(), tr("Group by"))
        self.show_box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.show_box.setMinimumContentsLength(16)
        self.show_box.addItems(list(map(tr, _FIXED_CHOICES)))
        for name, words in GROUPINGS.items():
            self.group_box.addItem(tr(words), name)
        self.filter_field.textChanged.connect(self.invalidate)
        self.session.replaced.connect(self.filter_field.clear)
        reset_with_project(self.session, self.show_box)
        for box in (self.show_box, self.group_box):
            box.currentIndexChanged.connect(self.invalidate)

    def _lay_out(self) -> None:
        self.toolbar = bar = tool_bar(tr("Gantt tools"))
        bar.addActions([*self.job_actions.values(), self.pin_action, self.done_action, self.why_action])
        bar.addActions(self.zoom_actions)
        for each in (self.pin_action, self.zoom_actions[0]):
            bar.insertSeparator(each)
        for widget in (self.filter_field, self.show_box, self.group_box):
            widget.setMinimumWidth(70)  # narrow, rather than drop off the toolbar's end
            bar.addWidget(widget)
        for tool in bar.findChildren(QToolButton):
            tool.setAccessibleName(tool.text())
        middle = QHBoxLayout()
        middle.addWidget(self.view, 1)
        middle.addWidget(self.why)
        self.column.addWidget(bar)
        for line in (self.figures, self.limits):
            line.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            self.column.addWidget(line)
        self.column.addLayout(middle, 1)

    def worker(self) -> Worker:
        chosen, text, group_by = self.show_box.currentText(), self.filter_field.text(), self.group_box.currentData()

        def work(project: Project, schedule: Schedule, _: Progress) -> _Contents:
            groups = asset_groups(project)
            assets = {name for group in groups if group.label == chosen for name in group.assets}
            selection = replace(
                {tr(words): own for words, own in _FIXED_CHOICES.items()}.get(chosen, Selection()),
                text=text,
                group_by=group_by,
                assets=assets,
            )
            return Gantt.of(schedule, planned_jobs(project), selection), groups, status_of(project, schedule)

        return work

    def display(self, contents: _Contents | None) -> None:
        gantt, groups, self._status = contents or (None, [], None)
        if groups != self._groups:
            self._groups, chosen = groups, self.show_box.currentText()
            with QSignalBlocker(self.show_box):
                self.show_box.clear()
                self.show_box.addItems([*map(tr, _FIXED_CHOICES), *(group.label for group in groups)])
                self.show_box.setCurrentIndex(max(0, self.show_box.findText(chosen)))
        self.view.set_gantt(gantt)
        self._show_figures(gantt)
        self._go_to_wanted()

    def _show_figures(self, gantt: Gantt | None) -> None:
        status, shown = self._status, self.view.gantt
        before_move = shown.schedule if shown and shown is not gantt else None
        limits, broken = status.limits(gantt.schedule) if gantt and status else ("", False)
        self.figures.setText(status.figures(gantt.schedule, before_move) if gantt and status else "")
        self.limits.setText(limits)
        palette = self.limits.palette()
        palette.setColor(QPalette.ColorRole.WindowText, QColor(colours().error))
        self.limits.setPalette(palette if broken else QPalette())
        for line in (self.figures, self.limits):
            line.setToolTip(tip(line.text()))
            line.setVisible(bool(line.text()))

    def _jobs_here(self) -> list[Job]:
        row, gantt = self.view.current_row, self.view.gantt
        return list(gantt.jobs(row, self.view.period)) if gantt and row else []

    def _follow_cell(self) -> None:
        cell, schedule, jobs = self.view.current_cell, self.schedule, self._jobs_here()
        editable = bool(cell and schedule and not schedule.planning.is_round(cell[0]))
        on_task = bool(self.view.current_row and self.view.current_row.task)
        for mark, each in self.job_actions.items():
            each.setVisible(mark == NONE or (mark == TASK_JOB) == on_task)
            each.setEnabled(editable)
        self.pin_action.setEnabled(editable)
        for each in (self.earlier_action, self.later_action):
            each.setEnabled(bool(cell and schedule and edits.can_move(schedule, cell)))
        for each in (*self.zoom_actions, self.close_action, self.why_action):
            each.setEnabled(schedule is not None)
        self.pin_action.setText(tr("Unpin") if schedule and cell in schedule.planning.pins else tr("Pin"))
        self.unpin_action.setEnabled(bool(schedule and schedule.planning.pins))
        self.done_action.setEnabled(any(not job.done for job in jobs))
        self.why.setVisible(self.why_action.isChecked())
        if self.why_action.isChecked():
            self.why.show_cell(self.view.gantt, self.view.current_row, self.view.period)

    def _is_current(self) -> bool:
        """A cell's numbers mean nothing if the assets or the dates have changed since it was drawn."""
        return self.schedule is not None and edits.same_cells(self.schedule, self.session.project)

    def _edit_cell(self, words: str, edit: Callable[[Project, Cell], Project]) -> None:
        if (cell := self.view.current_cell) and self._is_current():
            self.session.edit(words, lambda project: edit(project, cell))

    def _set_action(self, chosen: int) -> None:
        self._edit_cell(tr("Change a job"), lambda project, cell: edits.set_action(project, cell, chosen))

    def _move(self, cell: Cell, period: int) -> None:
        moved = self._is_current() and self.session.edit(
            tr("Move a job"), lambda was: edits.move_job(was, cell, period)
        )
        self.view.go_to(self.view.line, period if moved else cell[1])
        if not moved:
            self.view.end_preview()

    def _shift(self, step: int) -> None:
        if (cell := self.view.current_cell) and self.schedule and 0 <= cell[1] + step < self.schedule.calendar.periods:
            self._move(cell, cell[1] + step)

    def _toggle_closed(self) -> None:
        if self._is_current():
            self.session.edit(tr("Close or open a period"), lambda was: edits.toggle_closed(was, self.view.period))

    def _mark_done(self) -> None:
        waiting = [job for job in self._jobs_here() if not job.done]
        if waiting and self.schedule:
            ask_done(self.session, self, self.schedule, waiting[:1])

    def _open_menu(self, point: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for section in (
            [*self.job_actions.values(), self.earlier_action, self.later_action],
            [self.pin_action, self.unpin_action, self.done_action],
            [self.close_action, self.why_action],
        ):
            menu.addActions(section)
            menu.addSeparator()
        menu.popup(self.view.viewport().mapToGlobal(point))

    def reveal(self, place: Place) -> bool:
        if place.table not in (PLAN.name, JOBS.name, "schedule"):
            return False
        self._wanted = place
        self.filter_field.clear()
        self.show_box.setCurrentIndex(0)
        self.come_forward()
        self.invalidate()
        return True

    def _go_to_wanted(self) -> None:
        place, self._wanted, gantt = self._wanted, None, self.view.gantt
        if not (place and gantt and place.row is not None):
            return
        project, planning = self.session.project, gantt.schedule.planning
        if place.table == JOBS.name and place.row < len(project[JOBS]):
            job = project[JOBS].record(place.row)
            line, period = planning.line_of(job.asset, job.task), planning.calendar.place(job.date, job.period)
        elif place.table == PLAN.name and place.row < len(project[PLAN]):
            cell = project[PLAN].record(place.row)
            line, period = planning.line_of(cell.asset, None), planning.calendar.place(cell.due, cell.period)
        else:
            return
        self.view.go_to(next((at for at, row in enumerate(gantt.rows) if row.line == line), 0), period or 0)
        self.view.setFocus()
