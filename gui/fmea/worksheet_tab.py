"""The worksheet, with the tree beside it and the meaning of each score under it."""

from collections.abc import Sequence

from PySide6.QtWidgets import QSplitter, QStackedWidget, QVBoxLayout, QWidget

from domain.core.errors import Place
from domain.fmea.structure.further import FURTHER_OF
from domain.fmea.structure.tree import Branch, Scope, fmea_tree
from domain.fmea.studies import MAIN, scale_tops
from domain.fmea.wording import wording
from domain.fmea.worksheet import FMEA, REVISED_COLUMNS, SCORE_COLUMNS, TYPE_FMEA, Cause
from domain.text.translation import tr
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.widgets import action, label
from gui.fmea.sheet.grid import SheetGrid
from gui.fmea.sheet.scale_strip import ScaleStrip
from gui.fmea.tree_view import StructureTree

_SCORES = (*SCORE_COLUMNS, *REVISED_COLUMNS)


class WorksheetTab(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.scope, self._scored = Scope(), 0  # the score column that the cursor was last in
        self._branches: Sequence[Branch] = ()
        self.grids = {spec: SheetGrid(session, spec) for spec in (FMEA, TYPE_FMEA)}
        self.tree, self.strip, self._caption = StructureTree(), ScaleStrip(), label(bold=True)
        self._pages = QStackedWidget()
        for grid in self.grids.values():
            self._pages.addWidget(grid)
            grid.current_changed.connect(self._show_scale)
            grid.view.zoomed.connect(self.strip.set_zoom)
        self.tree.chosen.connect(self.set_scope)
        self.tree.itemActivated.connect(lambda: self.grid.setFocus())
        self.strip.picked.connect(self._set_score)
        action(self, tr("Go to the tree"), self.tree.setFocus, keys="Ctrl+T")
        session.replaced.connect(lambda: self.set_scope(Scope()))
        self._lay_out()
        self.setFocusProxy(self.grid)

    def _lay_out(self) -> None:
        right, splitter = QWidget(), QSplitter()
        column = QVBoxLayout(right)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        column.addWidget(self._pages, 1)
        column.addWidget(self._caption)
        column.addWidget(self.strip)
        splitter.addWidget(self.tree)
        splitter.addWidget(right)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([170, 1000])
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 2)
        layout.addWidget(splitter)

    @property
    def grid(self) -> SheetGrid:
        return self.grids[self.scope.spec]

    def set_scope(self, scope: Scope) -> None:
        is_other_study, self.scope = scope.study != self.scope.study, scope
        self._pages.setCurrentWidget(self.grid)
        self.setFocusProxy(self.grid)
        self.grid.set_scope(scope)
        self._show_scale()
        if is_other_study:
            self.invalidate()
        elif scope != self.tree.scope:
            self.tree.show_branches(self._branches, scope)

    def refresh(self) -> None:
        project, study = self.session.project, self.scope.study
        self._show_scale()
        self.session.jobs.start((self, "tree"), lambda _: fmea_tree(project, study), self._show_tree, owner=self)

    def _show_tree(self, branches: Sequence[Branch]) -> None:
        if branches is self._branches and self.tree.scope == self.scope:
            return
        self._branches = branches
        self.tree.show_branches(branches, self.scope)
        if not _holds(branches, self.scope):  # its rows were renamed or deleted
            self.set_scope(Scope(self.scope.study))

    def _show_scale(self) -> None:
        project, grid, current = self.session.project, self.grid, self.grid.current_column()
        self._scored = _SCORES.index(current) if current in _SCORES else self._scored
        column, factor, line = _SCORES[self._scored], self._scored % 3, grid.view.currentIndex().row()
        words = wording(project, self.scope.study)[SCORE_COLUMNS[factor].name]
        score = grid.model.at(line, column.name)[0] if line >= 0 else None
        self.strip.show_scale(words[: scale_tops(project, self.scope.study)[factor]], score)
        if any(words):
            self._caption.setText(f"{tr(column.label)}: {tr(column.help)}")
        else:
            self._caption.setText(
                tr("{label}: {help} (enter its wording under Scales)", label=tr(column.label), help=tr(column.help))
            )

    def _set_score(self, score: int) -> None:
        if self.grid.current_row() is None:
            self.session.notify(tr("Select a row of the worksheet, then its score."))
        else:
            self.grid.editing.write(
                tr("Set score"), {(self.grid.view.currentIndex().row(), _SCORES[self._scored]): str(score)}
            )

    def shown_place(self, place: Place) -> tuple[Scope, Place] | None:
        """Where a cell of the worksheet's tables is to be seen. A further effect or action is with its cause."""
        project, row = self.session.project, place.row
        for side in set(FURTHER_OF.values()):
            if place.table == side.name and row is not None and row < len(project[side]):
                key = project[side][Cause.id][row]
                spec = FMEA if project[FMEA].find(key) is not None else TYPE_FMEA
                return self.shown_place(project[spec].place(project[spec].find(key) or 0, place.column or Cause.id))
        for spec in self.grids:
            if place.table == spec.name:
                cause = project[spec].record(row) if row is not None and row < len(project[spec]) else Cause()
                whole = Scope(cause.study or MAIN, spec, None if spec is FMEA else (cause.asset,))
                return self.scope if self.scope.spec is spec and row in self.scope.rows(project[spec]) else whole, place
        return None


def _holds(branches: Sequence[Branch], scope: Scope) -> bool:
    return any(branch.scope == scope or _holds(branch.children, scope) for branch in branches)
