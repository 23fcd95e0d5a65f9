"""Turning what is typed, pasted and filled in a grid into edits of the project."""

import csv
import io
from collections.abc import Mapping, Sequence

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication, QInputDialog, QMenu

from domain.core import edits
from domain.core.columns import Column
from domain.core.document import Edit
from domain.core.project import Project
from domain.core.table import TableSpec
from domain.core.typed import from_typed
from domain.text.translation import tr
from gui.core.session import Session
from gui.core.theme import icon
from gui.core.widgets import action
from gui.grid.view import TableView


def clipboard_block(text: str) -> list[list[str]]:
    """A spreadsheet's copied range: tabs between cells, and quotes round a cell that holds a line break."""
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), dialect="excel-tab", strict=True))
    except csv.Error:
        rows = [line.split("\t") for line in text.splitlines()]  # a cell that merely begins with a quote
    return [row or [""] for row in rows]


class Editing(QObject):
    def __init__(self, session: Session, spec: TableSpec, view: TableView) -> None:
        super().__init__(view)
        self._session, self._spec, self._view, self._model = session, spec, view, view.table_model
        self.next_rows: Sequence[int] | None = None  # the view's order after the edit that is under way
        self._model.typed.connect(self._type)
        self.cut_action = action(view, tr("Cut"), self.cut, "content-cut", "Ctrl+X")
        self.paste_action = action(view, tr("Paste"), self.paste, "content-paste", "Ctrl+V")
        self.clear_action = action(view, tr("Clear cells"), self.clear, "eraser", "Del; Backspace")
        self.fill_action = action(view, tr("Fill down"), self.fill_down, "arrow-expand-down", "Ctrl+D")
        self.set_action = action(view, tr("Set selected cells…"), self.set_selected, "form-textbox", "Ctrl+Return")
        self.insert_action = action(view, tr("Insert row"), self.insert_rows, "table-row-plus-before", "Ctrl++; Ins")
        self.delete_action = action(view, tr("Delete rows"), self.delete_rows, "table-row-remove", "Ctrl+-")
        self.column_action = action(view, tr("Add column…"), self.add_column, "table-column-plus-after")

    def _apply(self, label: str, edit: Edit, rows: Sequence[int] | None = None) -> None:
        self.next_rows = rows
        try:
            self._session.edit(label, edit)
        finally:
            self.next_rows = None

    def write(self, label: str, texts: Mapping[tuple[int, Column], str]) -> None:
        """Set cells by (line, column), all or none. Derived cells are passed over."""
        model, formats = self._model, self._session.formats
        cells = {
            (model.row_at(line), column): text
            for (line, column), text in texts.items()
            if model.can_edit(column) and (line < len(model.rows) or (text.strip() and model.can_add_rows))
        }
        added = range(len(model.table), 1 + max((row for row, _ in cells), default=-1))

        def write(project: Project) -> Project:
            typed = {(row, column.name): from_typed(column, text, formats) for (row, column), text in cells.items()}
            return edits.set_cells(project, self._spec, typed)

        if cells:
            self._apply(label, write, [*model.rows, *added] if added else None)

    def _type(self, line: int, position: int, text: str) -> None:
        column = self._model.columns[position]
        self.write(tr("Edit {label}", label=column.label), {(line, column): text})

    def _selected(self) -> tuple[range, list[Column]]:
        """The selection without the blank last line."""
        lines, columns = self._view.selected_block()
        return range(lines.start, min(lines.stop, len(self._model.rows))), columns

    def cut(self) -> None:
        self._view.copy()
        self.clear()

    def clear(self) -> None:
        self._fill_with(tr("Clear cells"), "")

    def set_selected(self) -> None:
        text, accepted = QInputDialog.getText(
            self._view, tr("Set selected cells"), tr("Value for every selected cell:")
        )
        if accepted:
            self._fill_with(tr("Set cells"), text)

    def _fill_with(self, label: str, text: str) -> None:
        lines, columns = self._selected()
        self.write(label, {(line, column): text for line in lines for column in columns})

    def paste(self) -> None:
        block, (lines, columns) = clipboard_block(QApplication.clipboard().text()), self._view.selected_block()
        if not block or not columns:
            return
        if len(block) == len(block[0]) == 1 and len(lines) * len(columns) > 1:
            self._fill_with(tr("Paste"), block[0][0])
            return
        onward = self._view.shown(self._model.columns[self._model.columns.index(columns[0]) :])
        if any(any(row[len(onward) :]) for row in block):
            self._session.notify(tr("Nothing was pasted: the block is wider than the columns from here on."))
        elif not self._model.can_add_rows and lines.start + len(block) > len(self._model.rows):
            self._session.notify(tr("Nothing was pasted: the block is longer than the rows from here on."))
        else:
            rows = enumerate(block, lines.start)
            self.write(tr("Paste"), {(n, c): text for n, row in rows for c, text in zip(onward, row, strict=False)})

    def fill_down(self) -> None:
        """Copy the top selected line to the rest; with one line selected, copy the line above."""
        lines, columns = self._selected()
        source, targets = (lines.start, lines[1:]) if len(lines) > 1 else (lines.start - 1, lines)
        if source >= 0:
            copied = {c: self._model.full_text(source, c) for c in columns if c.name != self._spec.key}
            self.write(tr("Fill down"), {(line, column): text for line in targets for column, text in copied.items()})

    def insert_rows(self) -> None:
        model, lines = self._model, self._view.selected_block()[0]
        line, count = lines.start if lines else len(model.rows), max(1, len(lines))
        added = range(model.row_at(line), model.row_at(line) + count)
        rows = [row + count * (row >= added.start) for row in model.rows]
        rows[line:line] = added
        self._apply(tr("Insert rows"), lambda project: edits.insert_rows(project, self._spec, added.start, count), rows)

    def delete_rows(self) -> None:
        model = self._model
        gone = {model.rows[line] for line in self._selected()[0]}
        if gone:
            moved = {old: new for new, old in enumerate(row for row in range(len(model.table)) if row not in gone)}
            rows = [moved[row] for row in model.rows if row in moved]
            self._apply(tr("Delete rows"), lambda project: edits.delete_rows(project, self._spec, gone), rows)

    def add_column(self) -> None:
        if name := self._ask_name(tr("Add a column of your own"), ""):
            self._apply(tr("Add column"), lambda p: p.with_tables(p[self._spec].with_own_column(name)))
            position = self._model.position_of(self._model.table.columns[-1].name)
            self._view.go_to(max(0, self._view.currentIndex().row()), position or 0)

    def extend_column_menu(self, menu: QMenu, column: Column) -> None:
        menu.addAction(self.column_action)
        if column in self._model.table.own:
            menu.addAction(icon("pencil-outline"), tr("Rename column…"), lambda: self._rename_column(column.name))
            menu.addAction(icon("table-column-remove"), tr("Delete column"), lambda: self._delete_column(column.name))

    def _rename_column(self, old: str) -> None:
        if new := self._ask_name(tr("Rename column"), old):
            self._apply(tr("Rename column"), lambda p: p.with_tables(p[self._spec].with_own_column_renamed(old, new)))

    def _delete_column(self, name: str) -> None:
        self._apply(tr("Delete column"), lambda p: p.with_tables(p[self._spec].without_own_column(name)))

    def _ask_name(self, title: str, name: str) -> str:
        text, accepted = QInputDialog.getText(self._view, title, tr("Column name:"), text=name)
        return text.strip() if accepted else ""
