"""Sorting, filtering, finding, choosing columns and exporting: what any grid offers, editable or not."""

from functools import partial
from typing import Any

from PySide6.QtCore import QObject, QPoint, Qt, QTimer
from PySide6.QtWidgets import QLineEdit, QMenu

from domain.core.columns import Column
from domain.exporting.tables import export_table
from domain.overlays import overlaid
from domain.text.translation import tr
from gui.core.file_dialogs import ask_export_path
from gui.core.session import Session
from gui.core.theme import icon
from gui.core.widgets import action, named
from gui.grid.view import TableView

_MOST_LISTED_VALUES = 30


def menu_text(text: str) -> str:
    return text[:60].replace("&", "&&")


class Browsing(QObject):
    def __init__(self, session: Session, view: TableView) -> None:
        super().__init__(view)
        self._session, self._view, self._model = session, view, view.table_model
        self.export_action = action(view, tr("Export…"), self.export, "export")
        self.clear_action = action(view, tr("Clear sort and filters"), self.clear, "filter-remove-outline")
        view.header.sectionClicked.connect(self._cycle_sort)
        self.filter_field = self._field(tr("Filter rows"), "filter-outline")
        self.find_field = self._field(tr("Find (Ctrl+F)"), "magnify")
        self.find_field.returnPressed.connect(self.find_next)
        self._filter_timer = QTimer(self, singleShot=True, interval=150)
        self._filter_timer.timeout.connect(self._apply_filter)
        self.filter_field.textChanged.connect(lambda: self._filter_timer.start())
        session.replaced.connect(self._forget)

    def _forget(self) -> None:
        self.find_field.clear()
        if self.filter_field.text() or self._model.sorting or self._model.only:
            self.clear()

    def _field(self, name: str, icon_name: str) -> QLineEdit:
        field = named(QLineEdit(self._view, placeholderText=name, clearButtonEnabled=True), name)
        field.addAction(icon(icon_name, "muted"), QLineEdit.ActionPosition.LeadingPosition)
        field.setMaximumWidth(160)
        field.hide()  # until a toolbar takes it
        return field

    def _apply_filter(self) -> None:
        self._model.search_text = self.filter_field.text().strip()
        self._model.rearrange()

    def sort(self, name: str, descending: bool) -> None:
        self._model.sorting = (name, descending)
        self._model.rearrange()

    def _cycle_sort(self, position: int) -> None:
        name = self._model.columns[position].name
        cycle = {(name, False): (name, True), (name, True): None}
        self._model.sorting = cycle.get(self._model.sorting or ("", False), (name, False))
        self._model.rearrange()
        self._view.go_to(0, position)

    def keep_only(self, name: str, value: Any) -> None:
        self._model.only[name] = {value}
        self._model.rearrange()

    def clear(self) -> None:
        self._model.sorting = None
        self._model.only = {}
        self.filter_field.clear()
        self._filter_timer.stop()
        self._apply_filter()

    def find_next(self) -> None:
        """Go to the next cell that holds the text, along the rows and round again from the top."""
        model, text, current = self._model, self.find_field.text().strip(), self._view.currentIndex()
        if not text:
            return
        hits: list[tuple[int, int]] = []
        for position, column in enumerate(model.columns):
            if column.name not in self._view.hidden_columns and (found := model.lines_holding(column, text)):
                hits += [(line, position) for line in found if not model.continues(line, column.name)]
        if hits:
            self._view.go_to(*min((hit for hit in hits if hit > (current.row(), current.column())), default=min(hits)))
        else:
            self._session.notify(tr("No cell holds “{text}”.", text=text))

    def column_menu(self, column: Column) -> QMenu:
        menu = self._menu()
        menu.addAction(icon("sort-ascending"), tr("Sort rising"), lambda: self.sort(column.name, False))
        menu.addAction(icon("sort-descending"), tr("Sort falling"), lambda: self.sort(column.name, True))
        values = dict.fromkeys(self._model.values(column.name))
        if len(values) <= _MOST_LISTED_VALUES:
            only = menu.addMenu(icon("filter-outline"), tr("Show only"))
            for text, value in sorted(((self._model.formats.cell(column, v), v) for v in values), key=lambda p: p[0]):
                only.addAction(menu_text(text or "(empty)"), partial(self.keep_only, column.name, value))
        menu.addAction(self.clear_action)
        menu.addSeparator()
        freeze = menu.addAction(tr("Freeze this column"), partial(self._toggle_frozen, column.name))
        freeze.setCheckable(True)
        freeze.setChecked(column.name in self._view.frozen_columns)
        self.list_columns(menu.addMenu(icon("view-column-outline"), tr("Columns")))
        return menu

    def cell_menu(self) -> QMenu:
        menu, current, model = self._menu(), self._view.currentIndex(), self._model
        menu.addAction(self._view.copy_action)
        if 0 <= current.row() < len(model.rows):
            name = model.columns[current.column()].name
            value = model.cell(model.rows[current.row()], name)[0]
            menu.addAction(icon("filter-outline"), tr("Show only rows with this"), lambda: self.keep_only(name, value))
        menu.addActions([self.clear_action, self.export_action])
        return menu

    def column_at(self, point: QPoint) -> Column:
        return self._model.columns[self._view.header.logicalIndexAt(self._view.header.unfrozen(point.x()))]

    def _menu(self) -> QMenu:
        menu = QMenu(self._view)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        return menu

    def list_columns(self, menu: QMenu) -> None:
        menu.clear()
        for column in self._model.columns:
            entry = menu.addAction(menu_text(tr(column.label)), partial(self._toggle_column, column.name))
            entry.setCheckable(True)
            entry.setChecked(column.name not in self._view.hidden_columns)

    def _toggle_frozen(self, name: str) -> None:
        self._view.frozen_columns ^= {name}
        self._view.fit_columns()

    def _toggle_column(self, name: str) -> None:
        self._view.hidden_columns ^= {name}
        self._view.fit_columns()

    def export(self) -> None:
        """Write the rows as they are sorted and filtered."""
        table, rows, derived = (
            self._model.table,
            list(dict.fromkeys(self._model.rows)),
            list(self._model.derived.values()),
        )
        path = ask_export_path(self._view, self._session, tr(table.spec.title), ".xlsx", ".csv")
        if not path:
            return
        currency = self._model.formats.currency
        fitting = [layer for layer in derived if len(layer.values) == len(table)]
        self._session.jobs.start(
            ("export", path),
            lambda progress: export_table(overlaid(table, fitting).taken(rows), path, currency, progress),
            lambda _: self._session.notify(tr("Wrote {count:,} rows to {path}.", count=len(rows), path=path)),
            title=tr("Exporting"),
        )
