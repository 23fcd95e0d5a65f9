"""Turning what is typed, pasted and filled in a grid into edits of the project."""

import csv
import io
from collections.abc import Mapping, Sequence

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication, QInputDialog, QMenu

from domain.core import edits
from domain.core.columns import Column, Flagged
from domain.core.document import Edit
from domain.core.errors import InputError, Problem
from domain.core.project import Project
from domain.core.table import TableSpec
from domain.core.typed import from_typed
from domain.core.values import MAX_CELL_CHARACTERS, parse
from domain.text.translation import tr, trn
from domain.workbook.limits import require_pastable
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


Typed = Mapping[tuple[int, Column], str]  # by line and column


class Editing(QObject):
    assets_typed = Signal(list)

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

    def _apply(self, label: str, edit: Edit, rows: Sequence[int] | None = None) -> bool:
        self.next_rows = rows
        try:
            return self._session.edit(label, edit)
        finally:
            self.next_rows = None

    def write(
        self, label: str, texts: Typed, literal: bool = False, flagged: Mapping[tuple[int, Column], Flagged] = {}
    ) -> bool:
        """Set cells, all or none. Derived cells are passed over. A `literal` text is for its own row alone."""
        model, formats = self._model, self._session.formats
        cells = {place: text for place, text in texts.items() if self._takes(*place, text)}
        added = range(len(model.table), 1 + max((model.row_at(line) for line, _ in cells), default=-1))

        def write(project: Project) -> Project:
            typed = {at: None if at in flagged else from_typed(at[1], text, formats) for at, text in cells.items()}
            project = self._set(project, typed, literal)
            marked = {(model.row_at(line), column): cell for (line, column), cell in flagged.items()}
            return project.with_tables(project[self._spec].with_cells(marked)) if marked else project

        if not (cells and self._apply(label, write, [*model.rows, *added] if added else None)):
            return False
        if assets := [text for (_, column), text in cells.items() if column.refers_to == "assets" and text.strip()]:
            self.assets_typed.emit(assets)
        return True

    def _takes(self, line: int, column: Column, text: str) -> bool:
        model = self._model
        return model.can_edit(column) and (line < len(model.rows) or (bool(text.strip()) and model.can_add_rows))

    def _set(self, project: Project, cells: Mapping[tuple[int, Column], object], literal: bool) -> Project:
        by_row = {(self._model.row_at(line), column.name): raw for (line, column), raw in cells.items()}
        return edits.set_cells(project, self._spec, by_row)

    def _check(self, line: int, column: Column, raw: object) -> None:
        parse(column, raw)

    def _type(self, line: int, position: int, text: str) -> None:
        column = self._model.columns[position]
        self.write(tr("Edit {label}", label=tr(column.label)), {(line, column): text})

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
            self._fill_with(tr("Set cells"), text, literal=True)

    def _fill_with(self, label: str, text: str, literal: bool = False) -> None:
        lines, columns = self._selected()
        self.write(label, {(line, column): text for line in lines for column in columns}, literal)

    def paste(self) -> None:
        try:
            require_pastable(copied := QApplication.clipboard().text())
        except InputError as error:
            self._session.report_error(error)
            return
        block, (lines, columns) = clipboard_block(copied), self._view.selected_block()
        if not block or not columns:
            return
        if len(block) == len(block[0]) == 1 and len(lines) * len(columns) > 1:
            self._fill_with(tr("Paste"), block[0][0])
            return
        onward = self._view.shown(self._model.columns[self._model.columns.index(columns[0]) :])
        rows = enumerate(block, lines.start)
        texts = {
            (n, c): text for n, row in rows for c, text in zip(onward, row, strict=False) if self._takes(n, c, text)
        }
        clashing = self._clashing_keys(texts)
        texts = {place: text for place, text in texts.items() if place not in clashing}
        flagged = self._unreadable(texts)
        room = len(block) if self._model.can_add_rows else len(self._model.rows) - lines.start
        is_cut = any(any(row[len(onward) if number < room else 0 :]) for number, row in enumerate(block))
        if self.write(tr("Paste"), texts, len(block) + len(block[0]) > 2, flagged) or not texts:
            self._report_paste(flagged, len(clashing), is_cut)

    def _clashing_keys(self, texts: Typed) -> set[tuple[int, Column]]:
        """A pasted row does not take the id of the row that it was copied from."""
        model = self._model
        pasted = {place: text for place, text in texts.items() if place[1].name == self._spec.key and text.strip()}
        if not (pasted and self._spec.id_prefix):
            return set()
        overwritten = {model.row_at(line) for line, _ in pasted}
        taken = {key for row, key in enumerate(model.table[self._spec.key]) if row not in overwritten}
        first_use = {text: place for place, text in reversed(pasted.items())}
        return {place for place, text in pasted.items() if text in taken or first_use[text] != place}

    def _unreadable(self, texts: Typed) -> dict[tuple[int, Column], Flagged]:
        flagged = {}
        for (line, column), text in texts.items():
            try:
                self._check(line, column, from_typed(column, text, self._session.formats))
            except (ValueError, InputError) as error:
                flagged[line, column] = Flagged(text[:MAX_CELL_CHARACTERS], str(error))
        return flagged

    def _report_paste(self, flagged: Mapping[tuple[int, Column], Flagged], clashes: int, is_cut: bool) -> None:
        said, place = [], None
        if flagged:
            (line, column), first = next(iter(flagged.items()))
            place = self._model.table.place(self._model.row_at(line), column)
            said.append(
                trn(
                    "{reason}. That pasted cell is kept as written, and marked ⚠.",
                    "{reason}. It is the first of {count:,} pasted cells that are kept as written, and marked ⚠.",
                    len(flagged),
                    reason=first.reason,
                )
            )
        if clashes:
            said.append(
                trn(
                    "{count:,} id was in use, so its row has another.",
                    "{count:,} ids were in use, so their rows have others.",
                    clashes,
                )
            )
        if is_cut:
            said.append(tr("The part of the block that goes beyond the table was left out."))
        if said:
            self._session.told.emit(Problem(" ".join(said), place, is_error=False))

    def fill_down(self) -> None:
        """Copy the top selected line to the rest; with one line selected, copy the line above."""
        lines, columns = self._selected()
        source, targets = (lines.start, lines[1:]) if len(lines) > 1 else (lines.start - 1, lines)
        if source >= 0:
            copied = {c: self._model.full_text(source, c) for c in columns if c.name != self._spec.key}
            self.write(
                tr("Fill down"), {(line, column): text for line in targets for column, text in copied.items()}, True
            )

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

    def extend_cell_menu(self, menu: QMenu) -> None:
        """For a subclass to add its own."""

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
