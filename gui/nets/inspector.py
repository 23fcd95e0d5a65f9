"""The form for the selected place, transition or arc, under the net's own condition."""

from collections.abc import Callable

from PySide6.QtWidgets import QVBoxLayout, QWidget

from domain.core.columns import Column
from domain.nets import edits
from domain.nets.tables import (
    EXPONENTIAL,
    FIXED,
    IMMEDIATE,
    LIFE,
    LOGNORMAL,
    REPAIR,
    WEIBULL,
    ArcRow,
    NetRow,
    PlaceRow,
    TransitionRow,
)
from domain.system.editing.event_links import link_targets, parts_on
from domain.text.translation import phrase, tr
from gui.core.session import Session
from gui.core.widgets import label
from gui.nets.board import Board
from gui.nets.row_form import RowForm

_T = TransitionRow
_LINKS = (_T.asset, _T.component, _T.mode_id)
_OF_DELAY: dict[str, tuple[Column, ...]] = {
    IMMEDIATE: (_T.weight, _T.priority),
    EXPONENTIAL: (_T.mean_h, _T.rate, _T.servers, _T.pace),
    WEIBULL: (_T.mean_h, _T.shape, _T.servers),
    LOGNORMAL: (_T.mean_h, _T.shape, _T.servers),
    FIXED: (_T.mean_h, _T.servers),
    LIFE: (*_LINKS, _T.share, _T.servers),
    REPAIR: (*_LINKS, _T.servers),
}
_HINT = phrase(
    "P adds a place, T a timed transition and I an immediate one. Each is joined to what is selected, so P, T, P draws "
    "a chain.\n\nShift-drag from one to another draws an arc, or select both and press A. H does the same for an "
    "inhibitor.\n\n+ and − change tokens and weights. D says that the system is down while the selected place is "
    "marked."
)


class Inspector(QWidget):
    """`apply` takes an undo label, an edit of `domain.nets.edits` and that edit's arguments after the net's name."""

    def __init__(self, session: Session, board: Board, apply: Callable[..., bool]) -> None:
        super().__init__()
        self._session, self._board, self._apply = session, board, apply
        self.head = RowForm(session, [NetRow.down], self._set_head)
        self.place = RowForm(session, PlaceRow.COLUMNS[1:-2], self._set_node)
        self.transition = RowForm(session, TransitionRow.COLUMNS[1:-2], self._set_node, _LINKS)
        self.arc = RowForm(session, [ArcRow.weight, ArcRow.inhibits], self._set_arc)
        self.remarks = label(muted=True)
        layout = QVBoxLayout(self)
        for widget in (self.head, self.place, self.transition, self.arc, self.remarks):
            layout.addWidget(widget)
        layout.insertSpacing(1, 10)
        layout.addStretch()
        board.selection_changed.connect(self._show)
        board.activated.connect(self.begin_typing)

    def begin_typing(self) -> None:
        for form, name in ((self.place, "id"), (self.transition, "id"), (self.arc, "weight")):
            if form.isVisible():
                form.fields[name].setFocus()
                form.fields[name].selectAll()  # type: ignore[attr-defined]

    def _set_head(self, column: Column, value: object) -> None:
        self._apply(tr("Change {what}", what=tr(column.label)), edits.set_head, column, value)
        self._show()

    def _set_node(self, column: Column, value: object) -> None:
        for id in self._board.nodes[:1]:
            if (
                self._apply(tr("Change {what}", what=tr(column.label)), edits.set_node, id, column, value)
                and column.name == "id"
            ):
                self._board.select([str(value).strip()])
        self._show()  # also puts a refused value back

    def _set_arc(self, column: Column, value: object) -> None:
        for number in self._board.arcs:
            self._apply(tr("Change {what}", what=tr(column.label)), edits.set_arc, number, column, value)
        self._show()

    def _show(self) -> None:
        board, net = self._board, self._board.figure.net
        node = net.nodes[board.nodes[0]] if len(board.nodes) == 1 else None
        self.head.show_row(net.head)
        self.place.setVisible(isinstance(node, PlaceRow))
        self.transition.setVisible(isinstance(node, TransitionRow))
        self.arc.setVisible(bool(board.arcs))
        if isinstance(node, PlaceRow):
            self.place.show_row(node)
        elif node:
            self._show_transition(node)
        for number in board.arcs:
            self.arc.show_row(net.arcs[number])
        flaw = board.figure.flaws.get(node.id or "") if node else None
        self.remarks.setText(f"⚠ {flaw}." if flaw else "" if node else tr(_HINT))

    def _show_transition(self, row: TransitionRow) -> None:
        shown, project = _OF_DELAY[row.delay or EXPONENTIAL], self._session.project
        hidden = [column for columns in _OF_DELAY.values() for column in columns if column not in shown]
        lists: dict[Column, dict[str, str]] = {}
        if _T.asset in shown:
            lists = {
                link: {each.key: each.words for each in link_targets(project).values() if each.column == link.name}
                for link in _LINKS
            }
            lists[_T.component] = {part: part for part in parts_on(project, row.asset)}
        self.transition.show_row(row, hidden, lists)
