"""What typing and the structure's keys do in the worksheet."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtWidgets import QMenu

from domain.core.columns import Column
from domain.core.project import Project
from domain.core.table import TableSpec
from domain.fmea.reuse.types import reset_to_type
from domain.fmea.structure import editing
from domain.fmea.structure.further import FURTHER_ACTIONS, FURTHER_EFFECTS
from domain.fmea.structure.outline import LEVEL_OF, Line
from domain.fmea.worksheet import FMEA, Cause
from domain.text.translation import tr
from gui.core.session import Session
from gui.core.widgets import action, commit_typing
from gui.fmea.sheet.model import SheetModel
from gui.grid.editing import Editing
from gui.grid.view import TableView


class SheetEditing(Editing):
    _model: SheetModel

    def __init__(self, session: Session, spec: TableSpec, view: TableView) -> None:
        super().__init__(session, spec, view)
        self.add_actions = [
            action(view, tr("Part"), partial(self.add, Cause.item), "plus", "Ctrl+Shift+P"),
            action(view, tr("Function"), partial(self.add, Cause.function), "plus", "Ctrl+Shift+F"),
            action(view, tr("Mode"), partial(self.add, Cause.mode), "plus", "Ctrl+Shift+M"),
            action(view, tr("Effect"), partial(self._add_further, FURTHER_EFFECTS), "plus", "Ctrl+Shift+E"),
            action(view, tr("Cause"), partial(self.add, Cause.cause), "plus", "Ctrl+Shift+C"),
            action(view, tr("Action"), partial(self._add_further, FURTHER_ACTIONS), "plus", "Ctrl+Shift+A"),
        ]
        self.reset_action = action(view, tr("Back to the type's value"), self._reset, "restore", "Ctrl+R")
        self.reset_action.setVisible(spec is FMEA)
        self.set_action.setText(tr("Set for the selected rows alone…"))

    def _set(self, project: Project, cells: Mapping[tuple[int, Column], object], literal: bool) -> Project:
        model = self._model
        changes = {(model.line_at(line, column.name), column.name): raw for (line, column), raw in cells.items()}
        return editing.set_lines(project, self._spec, changes, model.is_merged and not literal, model.scope.start)

    def _check(self, line: int, column: Column, raw: object) -> None:
        editing.parse_on_scale(self._session.project, self._model.scope.study, column, raw)

    def _current_row(self, name: str) -> int | None:
        """On the blank last line, the row above."""
        commit_typing()
        line = min(max(0, self._view.currentIndex().row()), len(self._model.rows) - 1)
        return self._model.line_at(line, name).row if line >= 0 else None

    def _go_to(self, target: Line, column: Column) -> None:
        model, view = self._model, self._view
        if column.name in view.hidden_columns:
            view.hidden_columns.discard(column.name)
            view.fit_columns()
        further = (line for (line, _), (held, _) in model.lines.further.items() if held == target)
        line = next(further, model.rows.index(target.row) if target.row in model.rows else len(model.rows))
        view.go_to(line, model.position_of(column.name) or 0)
        view.setFocus()

    def add(self, column: Column) -> None:
        if (row := self._current_row(column.name)) is None:
            return self._go_to(Line(-1), column)
        if self._model.scope.item and column is Cause.item:
            return self._session.notify(tr("The tree shows one part. To add another, choose what it belongs to."))
        place = editing.place_for(self._model.table, row, column)
        if self._session.edit(tr("Add a row"), lambda project: editing.add_after(project, self._spec, row, column)):
            self._go_to(Line(place), column)
        return None

    def _add_further(self, side: TableSpec) -> None:
        """The row's own cell is filled first."""
        column, model = side.columns[1], self._model
        if (row := self._current_row(column.name)) is None or model.table[column][row] is None:
            return self._go_to(Line(-1 if row is None else row), column)
        if not model.is_merged:
            return self._session.notify(tr("Further effects and actions show while cells are merged and unsorted."))
        before = {held for held, _ in model.lines.further.values()}
        if self._session.edit(tr("Add a line"), lambda project: editing.add_further(project, self._spec, row, side)):
            self._go_to(next(held for held, _ in model.lines.further.values() if held not in before), column)
        return None

    def insert_rows(self) -> None:
        """Another of what the cursor is on."""
        column = self._model.columns[max(0, self._view.currentIndex().column())]
        is_heading = LEVEL_OF[Cause.asset.name] < LEVEL_OF.get(column.name, 0) <= LEVEL_OF[Cause.effect.name]
        self.add(column if is_heading else Cause.cause)

    def delete_rows(self) -> None:
        """On one further effect or action, only that."""
        model, (lines, columns) = self._model, self._selected()
        if len(lines) == 1 and (line := model.line_at(lines[0], columns[0].name)).side:
            self._session.edit(tr("Delete a line"), lambda project: editing.delete_further(project, self._spec, line))
        elif rows := {model.rows[each] for each in lines}:
            self._session.edit(tr("Delete rows"), lambda project: editing.delete_causes(project, self._spec, rows))

    def _reset(self) -> None:
        model, (lines, columns) = self._model, self._selected()
        cells = {
            (model.rows[each], c.name) for line in lines for c in columns for each in model.merged_lines(line, c.name)
        }
        self._session.edit(tr("Back to the type's value"), lambda project: reset_to_type(project, cells))

    def extend_cell_menu(self, menu: QMenu) -> None:
        menu.addSeparator()
        menu.addMenu(tr("Add")).addActions(self.add_actions)
        menu.addAction(self.reset_action)
