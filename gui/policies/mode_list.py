"""The list in which failure modes are chosen."""

from collections.abc import Sequence

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Signal
from PySide6.QtWidgets import QAbstractItemView

from domain.core.table import Table
from domain.text.translation import tr
from gui.core.session import Session
from gui.grid.result_view import ResultView


class ModeList(ResultView):
    """Failure modes, any number of which can be chosen. The choice outlasts a new table and a new sort."""

    chosen_changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(
            session, tr("Import an FMEA, or type its failure modes in the FMEA panel. They will be listed here.")
        )
        self.chosen: list[str] = []
        self._following = True
        self.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.selectionModel().selectionChanged.connect(self._read_selection)
        self.table_model.modelReset.connect(self._select_chosen)

    def show_modes(self, table: Table | None, hide: Sequence[str] = ()) -> None:
        self._following, was_empty = False, not len(self.table)
        self.show_table(table, hide)
        self._following = True
        if was_empty:
            self.choose(self.chosen)  # also scrolls to a mode that was asked for before the list was ready
        self._select_chosen()

    def choose(self, ids: Sequence[str]) -> None:
        self.chosen = list(ids)
        if self.table.spec.key and ids:
            if self.table.find(ids[0]) not in self.table_model.rows:
                self.browsing.clear()
            self._following = False
            self.select_key(ids[0])
            self._following, self.chosen = True, list(ids)
            self._select_chosen()

    def _select_chosen(self) -> None:
        if not self._following or not self.table.spec.key:
            return
        ids, model, wanted = self.table["id"], self.table_model, set(self.chosen)
        lines = [line for line, row in enumerate(model.rows) if ids[row] in wanted] or [0][: len(model.rows)]
        selected, selection, last = set(lines), QItemSelection(), len(model.columns) - 1
        starts = (line for line in lines if line - 1 not in selected)
        for start, end in zip(starts, (line for line in lines if line + 1 not in selected), strict=True):
            selection.select(model.index(start, 0), model.index(end, last))
        self._following = False
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._following = True
        self._read_selection()

    def _restore_position(self) -> None:
        # The view goes back to its current line after a reset, which is not a choice of the user's.
        following, self._following = self._following, False
        super()._restore_position()
        self._following = following

    def _read_selection(self) -> None:
        if self._following and self.table.spec.key:
            parts = self.selectionModel().selection()
            lines = sorted({line for part in parts for line in range(part.top(), part.bottom() + 1)})  # type: ignore[attr-defined]
            ids, rows = self.table["id"], self.table_model.rows
            self.chosen = [ids[rows[line]] for line in lines if line < len(rows)]
            self.chosen_changed.emit()
