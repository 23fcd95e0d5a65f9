"""The spreadsheet-like editor of any declared table."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

from PySide6.QtCore import QModelIndex, QPoint, Qt, Signal
from PySide6.QtWidgets import QAbstractItemView, QMenu, QSizePolicy, QToolBar, QToolButton, QVBoxLayout, QWidget

from domain.catalog import TABLES
from domain.core.columns import Column
from domain.core.errors import Place
from domain.core.table import TableSpec
from domain.overlays import derive, has_overlay
from domain.plant.assets import ASSETS, asset_names
from domain.subject import Derived
from domain.text.translation import phrase, tr, trn
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.tools import MenuButton, tool_bar
from gui.core.widgets import action, label
from gui.grid.bars import NewAssetOffer, ReplaceBar
from gui.grid.browsing import Browsing
from gui.grid.editing import Editing
from gui.grid.model import TableModel
from gui.grid.view import TableView

_MOST_SUGGESTIONS = 5000
_LEGEND = phrase(
    "Italic values were not entered, and * marks an assumed one. Point at one for its source, or type over it."
)


class Grid(Panel):
    """Add a panel's own actions to `toolbar`. A `compact` grid has no filter and find fields, and no footer."""

    current_changed = Signal()
    model_type: type[TableModel] = TableModel
    editing_type: type[Editing] = Editing

    def __init__(
        self,
        session: Session,
        spec: TableSpec,
        *,
        wrap: bool = False,
        compact: bool = False,
        fixed_rows: bool = False,
        read_only: Collection[str] = (),
        hide: Collection[str] = (),
    ) -> None:
        super().__init__(session)
        self.spec, self.watches = spec, None if has_overlay(spec) else (spec,)
        self._derived: Sequence[Derived] = ()
        self._waiting: Sequence[Derived] | None = None
        self.model = self.model_type(session.project[spec], session.formats, editable=True, parent=self)
        self.model.can_add_rows, self.model.read_only = not fixed_rows, read_only
        self.view = self._make_view(wrap, hide)
        self.browsing, self.editing = Browsing(session, self.view), self.editing_type(session, spec, self.view)
        self.replace_bar = ReplaceBar(session, self.view, self.browsing, self.editing)
        self.new_assets = NewAssetOffer(session, self)
        self.editing.assets_typed.connect(self.new_assets.offer)
        for row_action in (self.editing.insert_action, self.editing.delete_action):
            row_action.setVisible(not fixed_rows)
        self.toolbar, self.footer = self._make_toolbar(compact), label(muted=True)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        for widget in (self.toolbar, self.replace_bar, self.view, self.new_assets, self.footer):
            layout.addWidget(widget)
        self.footer.setHidden(compact)
        self.setFocusProxy(self.view)
        self.model.modelReset.connect(self._write_footer)
        session.replaced.connect(self._start_afresh)
        session.changed.connect(self._follow_own_columns)

    def _make_view(self, wrap: bool, hide: Collection[str]) -> TableView:
        view = TableView(self.model)
        view.empty_text, view.hidden_columns = tr(self.spec.help), set(hide)
        view.delegate.wraps, view.delegate.suggestions = wrap, self._suggestions
        view.frozen_columns = {column.name for column in view.shown(self.spec.columns)[:1]}
        view.setAccessibleName(tr(self.spec.title))
        view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        view.customContextMenuRequested.connect(self._open_cell_menu)
        view.header.customContextMenuRequested.connect(self._open_column_menu)
        view.current_changed.connect(self.current_changed)
        view.editor_closed.connect(self._show_waiting, Qt.ConnectionType.QueuedConnection)
        return view

    def _make_toolbar(self, compact: bool) -> QToolBar:
        bar, editing = tool_bar(tr("Table tools")), self.editing
        self.wrap_action = wrap = action(
            self, tr("Wrap text"), lambda: self.view.set_wrapping(not self.view.delegate.wraps), "wrap"
        )
        wrap.setCheckable(True)
        wrap.setChecked(self.view.delegate.wraps)
        bar.addActions([editing.insert_action, editing.delete_action])
        if not compact:
            bar.addAction(self.browsing.export_action)
            replace = action(self, tr("Replace"), self.replace_bar.open, "find-replace", "Ctrl+H")
            more = MenuButton(
                tr("More"), [editing.fill_action, editing.set_action, editing.column_action, replace, wrap]
            )
            self.more_menu = more.entries
            self.more_action = bar.addWidget(more)
            for field in (self.browsing.filter_field, self.browsing.find_field):
                bar.addWidget(field).setVisible(True)
            action(self, tr("Find"), self.browsing.find_field.setFocus, keys="Ctrl+F")
            action(self, tr("Find next"), self.browsing.find_next, keys="F3")
        spacer = QWidget()
        spacer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        bar.addWidget(spacer)
        for tool in bar.findChildren(QToolButton):
            tool.setAccessibleName(tool.text())
        return bar

    def current_row(self) -> int | None:
        line = self.view.currentIndex().row()
        return self.model.rows[line] if 0 <= line < len(self.model.rows) else None

    def current_column(self) -> Column | None:
        position = self.view.currentIndex().column()
        return self.model.columns[position] if position >= 0 else None

    def selected_rows(self) -> list[int]:
        lines = self.view.selected_block()[0]
        return list(dict.fromkeys(self.model.rows[lines.start : lines.stop]))

    def select(self, row: int, name: str | None = None) -> None:
        if row not in self.model.rows:
            self.browsing.clear()
        if name in self.view.hidden_columns:
            self.view.hidden_columns.discard(name)
            self.view.fit_columns()
        line = self.model.rows.index(row) if row in self.model.rows else 0
        self.view.go_to(line, self.model.position_of(name) or 0)

    def reveal(self, place: Place) -> bool:
        if place.table != self.spec.name:
            return False
        self.come_forward()
        self.refresh()
        self.select(place.row or 0, place.column)
        self.view.setFocus()
        return True

    def refresh(self) -> None:
        project, spec = self.session.project, self.spec
        if len(project[spec]) != len(self.model.table):
            # Until they are derived again, the old values would sit beside the wrong rows.
            self._derived = [replace(layer, values=(), origins=()) for layer in self._derived]
        self._waiting = None
        self.model.formats = self.session.formats
        self.model.show(project[spec], self._derived, self.editing.next_rows)
        self._write_footer()
        if has_overlay(spec):
            self.session.jobs.start((self, "derive"), lambda _: derive(project, spec)[0], self._offer, owner=self)

    def _follow_own_columns(self) -> None:
        table = self.session.project[self.spec]
        if self.isVisible() and table is not self.model.table:
            self.refresh()

    def _offer(self, derived: Sequence[Derived]) -> None:
        self._waiting = derived
        self._show_waiting()

    def _show_waiting(self) -> None:
        # A new result column resets the view, which would throw away a half-typed cell.
        if self._waiting is not None and self.view.state() != QAbstractItemView.State.EditingState:
            first = not any(len(layer.values) for layer in self._derived)
            self._derived, self._waiting = self._waiting, None
            self.model.show_derived(self._derived)
            self._write_footer()
            if first:
                self.view.fit_columns()

    def _start_afresh(self) -> None:
        self.session.jobs.drop((self, "derive"))
        self._derived, self._waiting = (), None
        self.model.show(self.session.project[self.spec], ())
        self.view.setCurrentIndex(QModelIndex())
        self.view.horizontalScrollBar().setValue(0)
        self.view.scrollToTop()

    def _write_footer(self) -> None:
        shown, total = len(self.model.rows), len(self.model.table)
        text = trn("{count:,} row", "{count:,} rows", total)
        if shown != total:
            text = trn("{shown:,} of {count:,} row", "{shown:,} of {count:,} rows", total, shown=shown)
        if any(self.model.can_edit(layer.column) for layer in self._derived):
            text += f".  {tr(_LEGEND)}"
        self.footer.setText(text)

    def _suggestions(self, column: Column) -> Sequence[str]:
        """The keys that the column refers to, or else its own texts, the most used first."""
        project, target = self.session.project, TABLES.get(column.refers_to)
        if target is ASSETS:
            return asset_names(project)
        if target and target.key:
            return [str(key) for key in project[target][target.key] if key is not None]
        texts = Counter(() if column.name == self.spec.key else self.model.table.cells(column))
        return [text for text, _ in texts.most_common(_MOST_SUGGESTIONS) if isinstance(text, str)]

    def _open_cell_menu(self, point: QPoint) -> None:
        menu, editing = self.browsing.cell_menu(), self.editing
        copy, after_copy = menu.actions()[:2]
        menu.insertAction(copy, editing.cut_action)
        menu.insertActions(after_copy, [editing.paste_action, editing.clear_action, editing.fill_action])
        menu.insertActions(after_copy, [editing.set_action, editing.insert_action, editing.delete_action])
        menu.insertSeparator(after_copy)
        editing.extend_cell_menu(menu)
        menu.popup(self.view.viewport().mapToGlobal(point))

    def _open_column_menu(self, point: QPoint) -> None:
        column = self.browsing.column_at(point)
        menu: QMenu = self.browsing.column_menu(column)
        self.editing.extend_column_menu(menu, column)
        menu.popup(self.view.header.mapToGlobal(point))
