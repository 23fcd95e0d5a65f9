"""The worksheet's grid, of the FMEA or of the types' FMEA."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QComboBox

from domain.core.columns import Column
from domain.core.table import TableSpec
from domain.fmea.reuse.types import heirs_of
from domain.fmea.risk import HIGH, MEDIUM
from domain.fmea.structure.tree import Scope
from domain.fmea.worksheet import ACTION_PRIORITY, FMEA, Cause
from domain.fmea_sources import library_causes
from domain.text.translation import tr, trn
from gui.core.session import Session
from gui.core.tools import MenuButton
from gui.core.widgets import action, named
from gui.fmea.sheet.editing import SheetEditing
from gui.fmea.sheet.model import SheetModel
from gui.grid.delegate import CellDelegate
from gui.grid.grid import Grid
from gui.grid.sizing import ZOOMS

_WORDED = {column.name: column for column in (Cause.item, Cause.function, Cause.mode, Cause.effect, Cause.cause)}


_FROZEN = (Cause.item, Cause.mode, Cause.cause)
_OPTIONAL = (Cause.asset, Cause.function, Cause.end_effect, Cause.prevention)
_MANY_CAUSES = 10


class _RiskDelegate(CellDelegate):
    _model: SheetModel
    alignment = Qt.AlignmentFlag.AlignTop.value  # so that a merged cell's text stands beside its first cause

    def _decorate(self, painter: QPainter, rect: QRect, line: int, column: Column, is_selected: bool) -> None:
        fill = {HIGH: self.look.error_fill, MEDIUM: self.look.warning_fill}.get(self._model.zone(line, column))
        if fill and not is_selected:
            painter.fillRect(rect, QColor(fill))
        if self._model.differs(line, column):
            painter.fillRect(rect.left(), rect.top(), 3, rect.height(), QColor(self.look.accent))


class SheetGrid(Grid):
    model: SheetModel
    editing: SheetEditing
    model_type, editing_type = SheetModel, SheetEditing

    def __init__(self, session: Session, spec: TableSpec[Cause]) -> None:
        hidden = (Cause.id.name, Cause.study.name, Cause.type_row.name, "differs_in")
        super().__init__(session, spec, wrap=True, hide=hidden)
        self._tucked_away, self._unused = set[str](), set[Column]()
        self._is_started, view = False, self.view
        view.use_delegate(_RiskDelegate(self.model, view))
        view.frozen_columns = {column.name for column in _FROZEN}
        self.merge_action = action(self, tr("Merge shared cells"), self._toggle_merging, "table-merge-cells")
        self.merge_action.setCheckable(True)
        self.merge_action.setChecked(True)
        self.zoom = named(QComboBox(), tr("Zoom"))
        self.zoom.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.zoom.addItems([f"{percent} %" for percent in ZOOMS])
        self.zoom.setCurrentIndex(ZOOMS.index(view.zoom))
        self.zoom.activated.connect(lambda index: view.set_zoom(ZOOMS[index]))
        view.zoomed.connect(lambda percent: self.zoom.setCurrentIndex(ZOOMS.index(percent)))
        self._fill_toolbar()

    def _fill_toolbar(self) -> None:
        bar, editing = self.toolbar, self.editing
        for unwanted in (editing.insert_action, editing.delete_action, self.browsing.export_action):
            bar.removeAction(unwanted)
        bar.insertActions(self.more_action, editing.add_actions)
        self.more_menu.removeAction(self.wrap_action)
        self.more_menu.addActions([editing.delete_action, self.merge_action])
        columns = MenuButton(tr("Columns"))
        columns.entries.aboutToShow.connect(lambda: self.browsing.list_columns(columns.entries))
        bar.insertWidget(self.more_action, columns)
        bar.addWidget(self.zoom)

    def _start_afresh(self) -> None:
        self._is_started, self.model.scope = False, Scope(spec=self.spec)
        self.model.use(self.session.project)
        super()._start_afresh()

    def _toggle_merging(self) -> None:
        self.model.merges = self.merge_action.isChecked()
        self.model.rearrange()

    def set_scope(self, scope: Scope) -> None:
        if scope != self.model.scope:
            self.model.scope = scope
            self.refresh()
            self.model.rearrange()
            self.view.go_to(0, self.model.position_of(Cause.function.name if scope.item else Cause.item.name) or 0)

    def refresh(self) -> None:
        self.model.use(self.session.project)
        is_tucked = self._tuck_away()
        self.view.fit_through = (Cause.rpn if ACTION_PRIORITY.name in self._tucked_away else ACTION_PRIORITY).name
        super().refresh()
        if is_tucked:
            self.view.fit_columns()

    def _tuck_away(self) -> bool:
        """Columns that would say nothing: what the tree has chosen, and those that a finished sheet does without."""
        scope, table = self.model.scope, self.session.project[self.spec]
        chosen = {Cause.asset: len(scope.assets or ()) == 1, Cause.subsystem: scope.subsystem}
        names = {column.name for column, is_chosen in chosen.items() if is_chosen}
        # Beside assets it says little that the tree does not, and would push the RPN off a laptop's screen.
        if not any(table[Cause.subsystem]) or all(table[Cause.asset]):
            names.add(Cause.subsystem.name)
        if self.model.rules.tops != (10, 10, 10):
            names.add(ACTION_PRIORITY.name)
        # Decided when a sheet arrives, so that no column goes while its rows are being typed.
        arrives = len(self.model.table) < _MANY_CAUSES <= len(table) - len(self.model.table)
        if self.spec is FMEA and (arrives or not self._is_started):
            self._unused = set(_OPTIONAL) if sum(map(bool, table[Cause.cause])) >= _MANY_CAUSES else set()
        self._is_started, self._unused = True, {column for column in self._unused if not any(table[column])}
        names |= {column.name for column in self._unused}
        changed, self._tucked_away = names ^ self._tucked_away, names
        self.view.hidden_columns = (self.view.hidden_columns - changed) | (changed & names)
        return bool(changed)

    def _suggestions(self, column: Column) -> Sequence[str]:
        texts = super()._suggestions(column)
        if column.name not in _WORDED:
            return texts
        usual = (cause.get(_WORDED[column.name]) for causes in library_causes().values() for cause in causes)
        return list(dict.fromkeys((*texts, *filter(None, usual))))

    def _write_footer(self) -> None:
        model, name = self.model, self.model.scope.start.asset
        parts = [trn("{count:,} cause", "{count:,} causes", len(set(model.rows))), model.rules.legend]
        if self.spec is not FMEA and name:
            heirs = len(heirs_of(self.session.project).get(name, ()))
            parts.append(trn("A change here reaches {count} asset", "A change here reaches {count:,} assets", heirs))
        elif self.spec is FMEA and any(model.table[Cause.type_row]):
            parts.append(tr("≠ differs from its type"))
        self.footer.setText("  ·  ".join(parts))
