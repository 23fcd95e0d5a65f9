"""The actions by owner and due date, overdue first. They are closed and re-scored in place."""

from collections.abc import Mapping
from datetime import date

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout

from domain.core.project import Project
from domain.core.table import Table
from domain.core.typed import from_typed
from domain.fmea.actions import STATES, ListedAction, action_list
from domain.fmea.structure.editing import set_lines
from domain.fmea.structure.further import FURTHER_OF
from domain.fmea.structure.outline import Line
from domain.fmea.studies import MAIN, study_of_rows
from domain.fmea.worksheet import FMEA, Cause
from domain.text.translation import tr
from gui.core.filters import reset_with_project
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.widgets import button, label
from gui.experts.picker import Picker
from gui.grid.sheet_view import Cell, SheetView

_WORKED_OUT = (ListedAction.id, ListedAction.state, ListedAction.about, ListedAction.rpn, ListedAction.revised_rpn)


class ActionsTab(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.study, self._lines = MAIN, list[Line]()
        self._listed: tuple[object, ...] = ()  # what the present order is for
        self.owner, self.headline = Picker(tr("Owner"), self._reorder), label(bold=True)
        reset_with_project(session, self.owner)
        self.view = view = SheetView(session, tr("Actions"), self._write)
        view.empty_text = tr("Type a recommended action in the worksheet, and it is listed here.")
        view.sheet.read_only = [column.name for column in _WORKED_OUT]
        view.delegate.wraps, view.fit_through = True, ListedAction.status.name
        view.frozen_columns = {ListedAction.action.name}
        self.done_button = button(tr("Done today"), self._mark_done, "check")
        top = QHBoxLayout()
        top.addWidget(self.headline, 1)
        self.owner.add_to(top)
        top.addWidget(self.done_button)
        top.addWidget(button(tr("Show in the worksheet"), self._show_row, "table-search"))
        top.addWidget(button(tr("Export…"), view.browsing.export, "export"))
        hint = tr(
            "When an action is done, type its evidence and the new scores. "
            "Give it a time under “Repeat every”, such as 3 months, and the programme proposes it as a task."
        )
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(view, 1)
        layout.addWidget(label(hint, muted=True))
        self.setFocusProxy(view)

    def hideEvent(self, event: QHideEvent) -> None:
        self._listed = ()
        self.invalidate()

    def _reorder(self) -> None:
        self._listed = ()
        self.invalidate()

    def refresh(self) -> None:
        project, studies = self.session.project, study_of_rows(self.session.project)
        table, lines = action_list(project, date.today())
        rows = [row for row, line in enumerate(lines) if studies[line.row] == self.study]
        owners = sorted({owner for row in rows if (owner := table[ListedAction.owner][row])})
        self.owner.offer([(tr("Everyone"), None), *((owner, owner) for owner in owners)])
        at = {line: row for row, line in enumerate(lines)}
        listed = (self.study, self.owner.value, frozenset(lines))
        # An action stays under the cursor while it is closed and re-scored.
        if listed == self._listed:
            rows = [at[line] for line in self._lines]
        elif self.owner.value:
            rows = [row for row in rows if table[ListedAction.owner][row] == self.owner.value]
        self._listed, self._lines = listed, [lines[row] for row in rows]
        self._show(table.taken(rows))

    def _show(self, table: Table[ListedAction]) -> None:
        overdue, waiting, unscored, done = (table[ListedAction.state].count(state) for state in STATES)
        self.headline.setText(
            tr(
                "{overdue:,} overdue, {open:,} open, {unscored:,} to re-score, {done:,} done",
                overdue=overdue,
                open=waiting,
                unscored=unscored,
                done=done,
            )
        )
        late = [row for row, state in enumerate(table[ListedAction.state]) if state == "overdue"]
        self.view.sheet.marks = {(row, ListedAction.state.name): tr("Its due date has passed.") for row in late}
        self.view.sheet.formats = self.session.formats
        self.view.sheet.show(table, ())

    def _write(self, project: Project, cells: Mapping[Cell, str]) -> Project:
        changes = {}
        for (row, name), text in cells.items():
            line = self._lines[row] if name in FURTHER_OF else Line(self._lines[row].row)
            changes[line, name] = from_typed(FMEA.column(name), text, self.session.formats)
        return set_lines(project, FMEA, changes, shared=False)

    def _mark_done(self) -> None:
        if lines := self.view.selected_block()[0]:
            self.view.editing.write(
                tr("Mark as done"), {(line, ListedAction.done_on): str(date.today()) for line in lines}
            )
            self.view.select_cell(self.view.sheet.rows[lines[0]], ListedAction.evidence.name)
            self.view.setFocus()
        else:
            self.session.notify(tr("Select an action first."))

    def _show_row(self) -> None:
        if cell := self.view.current_cell():
            self.session.reveal.emit(self.session.project[FMEA].place(self._lines[cell[0]].row, Cause.action))
        else:
            self.session.notify(tr("Select an action first."))
