"""Reading and editing the plan on the Gantt."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPoint, QSignalBlocker, QSize, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLineEdit, QMenu, QSizePolicy, QToolBar, QToolButton

from algorithms.progress import Progress
from algorithms.schedule.problem import INSPECT, NONE, REPAIR, REPLACE
from domain.core.errors import Place
from domain.core.project import Project
from domain.schedule.model.planning import Cell
from domain.schedule.plan import edits
from domain.schedule.plan.jobs import Job
from domain.schedule.plan.schedule import Schedule
from domain.schedule.results.gantt import GROUPINGS, Gantt, Group, Selection, asset_groups
from domain.schedule.tables import ACTION_WORDS, PLAN
from domain.schedule.wording.status_line import Standing, standing_of
from gui.core.session import Session
from gui.core.theme import colours
from gui.core.widgets import action, label, named, tip
from gui.schedule.done_dialogs import ask_done
from gui.schedule.gantt.view import ZOOM_STEP, GanttView
from gui.schedule.gantt.why_pane import WhyPane
from gui.schedule.plan_tab import NO_PLAN, PlanTab

_FIXED_CHOICES = {
    "Assets and tasks": Selection(),
    "Assets only": Selection(with_tasks=False),
    "With repairs or replacements": Selection(busy_only=True, with_tasks=False),
}
_Contents = tuple[Gantt, list[Group], Standing]


class GanttTab(PlanTab):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.view, self.why = GanttView(), WhyPane(session)
        self.view.empty_text = NO_PLAN
        self.figures, self.limits = label(bold=True, wrap=False), label(wrap=False)
        self._groups: list[Group] = []
        self._standing: Standing | None = None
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
            chosen: make(ACTION_WORDS[chosen], partial(self._set_action, chosen), name, keys)
            for chosen, name, keys in (
                (REPAIR, "rhombus-medium", "R"),
                (REPLACE, "square-medium", "N"),
                (INSPECT, "circle-small", "I"),
                (NONE, "close", "Del; Backspace"),
            )
        }
        self.earlier_action = make("Move earlier", partial(self._shift, -1), "arrow-left", "Shift+Left")
        self.later_action = make("Move later", partial(self._shift, 1), "arrow-right", "Shift+Right")
        self.pin_action = make("Pin", partial(self._edit_cell, "Pin or unpin a job", edits.toggle_pin), "pin", "P")
        self.unpin_action = make("Unpin all", lambda: self.session.edit("Unpin all", edits.unpin_all), "pin-off")
        self.done_action = make("Done…", self._mark_done, "check", "D")
        self.close_action = make("Close or open this period", self._toggle_closed, "calendar-remove-outline")
        self.why_action = make("Why?", self._follow_cell, "help-circle-outline", "W")
        self.why_action.setCheckable(True)
        self.zoom_actions = [
            make("Zoom in", lambda: self.view.zoom(ZOOM_STEP), "magnify-plus-outline", "+; ="),
            make("Zoom out", lambda: self.view.zoom(1 / ZOOM_STEP), "magnify-minus-outline", "-"),
            make("Fit all dates", lambda: self.view.zoom(0), "fit-to-screen-outline", "0"),
        ]

    def _make_filters(self) -> None:
        self.filter_field = named(QLineEdit(placeholderText="Filter", clearButtonEnabled=True), "Filter the assets")
        self.show_box, self.group_box = named(QComboBox(), "Assets to show"), named(QComboBox(), "Group by")
        self.show_box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.show_box.setMinimumContentsLength(16)
        self.show_box.addItems(list(_FIXED_CHOICES))
        self.group_box.addItem("No groups", None)
        for name, words in GROUPINGS.items():
            self.group_box.addItem(f"By {words.lower()}", name)
        self.filter_field.textChanged.connect(self.invalidate)
        for box in (self.show_box, self.group_box):
            box.currentIndexChanged.connect(self.invalidate)

    def _lay_out(self) -> None:
        self.toolbar = bar = QToolBar(iconSize=QSize(18, 18))
        worded = [*self.job_actions.values(), self.pin_action, self.done_action, self.why_action]
        bar.addActions([*worded, *self.zoom_actions])
        for each in (self.pin_action, self.zoom_actions[0]):
            bar.insertSeparator(each)
        for widget in (self.filter_field, self.show_box, self.group_box):
            bar.addWidget(widget)
        for tool in bar.findChildren(QToolButton):
            tool.setAccessibleName(tool.text())
            if tool.defaultAction() in worded:
                tool.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        middle = QHBoxLayout()
        middle.addWidget(self.view, 1)
        middle.addWidget(self.why)
        self.column.addWidget(bar)
        for line in (self.figures, self.limits):
            line.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            self.column.addWidget(line)
        self.column.addLayout(middle, 1)

    def worker(self) -> Callable[[Schedule, Progress], _Contents]:
        chosen, text, group_by = self.show_box.currentText(), self.filter_field.text(), self.group_box.currentData()

        def work(schedule: Schedule, _: Progress) -> _Contents:
            groups = asset_groups(schedule.project)
            assets = {name for group in groups if group.label == chosen for name in group.assets}
            selection = replace(_FIXED_CHOICES.get(chosen, Selection()), text=text, group_by=group_by, assets=assets)
            return Gantt.of(schedule, selection), groups, standing_of(schedule)

        return work

    def display(self, contents: _Contents | None) -> None:
        gantt, groups, self._standing = contents or (None, [], None)
        if groups != self._groups:
            self._groups, chosen = groups, self.show_box.currentText()
            with QSignalBlocker(self.show_box):
                self.show_box.clear()
                self.show_box.addItems([*_FIXED_CHOICES, *(group.label for group in groups)])
                self.show_box.setCurrentIndex(max(0, self.show_box.findText(chosen)))
        self.view.set_gantt(gantt)
        self._show_figures(gantt)
        self._go_to_wanted()

    def _show_figures(self, gantt: Gantt | None) -> None:
        schedule, standing = gantt and gantt.schedule, self._standing
        self.figures.setText(standing.figures(schedule) if schedule and standing else "")
        self.limits.setText(standing.limits(schedule) if schedule and standing else "")
        palette, broken = self.limits.palette(), schedule and schedule.figures.breaches
        palette.setColor(QPalette.ColorRole.WindowText, QColor(colours().error))
        self.limits.setPalette(palette if broken else QPalette())
        for line in (self.figures, self.limits):
            line.setToolTip(tip(line.text()))
            line.setVisible(bool(line.text()))

    def _jobs_here(self) -> list[Job]:
        row, gantt = self.view.current_row, self.view.gantt
        return gantt.jobs(row, self.view.period) if gantt and row else []

    def _follow_cell(self) -> None:
        cell, schedule, jobs = self.view.current_cell, self.schedule, self._jobs_here()
        for each in (*self.job_actions.values(), self.pin_action):
            each.setEnabled(cell is not None)
        for each in (self.earlier_action, self.later_action):
            each.setEnabled(any(job.action in (REPAIR, REPLACE) for job in jobs))
        for each in (*self.zoom_actions, self.close_action, self.why_action):
            each.setEnabled(schedule is not None)
        self.pin_action.setText("Unpin" if schedule and cell in schedule.planning.pins else "Pin")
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
        self._edit_cell("Change a job", lambda project, cell: edits.set_action(project, cell, chosen))

    def _move(self, cell: Cell, period: int) -> None:
        moved = self._is_current() and self.session.edit("Move a job", lambda was: edits.move_job(was, cell, period))
        self.view.go_to(self.view.line, period if moved else cell[1])
        if not moved:
            self.view.end_preview()

    def _shift(self, step: int) -> None:
        if (cell := self.view.current_cell) and self.schedule and 0 <= cell[1] + step < self.schedule.calendar.periods:
            self._move(cell, cell[1] + step)

    def _toggle_closed(self) -> None:
        if self._is_current():
            self.session.edit("Close or open a period", lambda was: edits.toggle_closed(was, self.view.period))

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
        if place.table not in (PLAN.name, "schedule"):
            return False
        self._wanted = place
        self.filter_field.clear()
        self.show_box.setCurrentIndex(0)
        self.come_forward()
        self.invalidate()
        return True

    def _go_to_wanted(self) -> None:
        place, self._wanted, gantt = self._wanted, None, self.view.gantt
        table = self.session.project[PLAN]
        if place and gantt and place.row is not None and place.row < len(table):
            if cell := gantt.schedule.planning.cell_of(table.row(place.row)):
                self.view.go_to(next((at for at, row in enumerate(gantt.rows) if row.asset == cell[0]), 0), cell[1])
            self.view.setFocus()
