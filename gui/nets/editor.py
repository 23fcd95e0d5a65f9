"""The net with its tools. Each command is one undo step."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QMimeData, QPointF, Qt
from PySide6.QtWidgets import QApplication, QScrollArea, QSplitter, QVBoxLayout

from domain.core.project import Project
from domain.nets import edits
from domain.nets.compiling import Compiled
from domain.nets.drawing import COLUMN, ROW, NetFigure, Point
from domain.nets.model import current_net
from domain.nets.tables import EXPONENTIAL, IMMEDIATE, ArcRow, PlaceRow
from domain.text.translation import tr
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.tools import MenuButton, tool_bar, zoom_actions
from gui.core.widgets import DownwardScroll, action
from gui.nets.board import NOTHING, Board
from gui.nets.game_bar import GameBar
from gui.nets.inspector import Inspector

_MIME = "application/x-millwright-net"
_Tool = tuple[str, Callable[[], object], str, str]  # its words, command, icon and keys


class Editor(Panel):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.board = Board()
        self.game_bar, self.inspector = GameBar(session, self.board), Inspector(session, self.board, self._apply)
        self.tools = tool_bar(tr("Net tools"))
        self._inhibits = False  # whether the arc that is being drawn does
        self._make_actions()
        side = DownwardScroll(widgetResizable=True)
        side.setFrameShape(QScrollArea.Shape.NoFrame)
        side.setWidget(self.inspector)
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(self.board)
        splitter.addWidget(side)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([830, 330])
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        for widget, stretch in ((self.tools, 0), (splitter, 1), (self.game_bar, 0)):
            layout.addWidget(widget, stretch)
        self.board.moved.connect(partial(self._apply, tr("Move"), edits.move))
        self.board.joined.connect(self._join)

    def _make_actions(self) -> None:
        board = self.board
        drawing: list[_Tool] = [
            (tr("Place"), partial(self._add, edits.PLACE), "circle-outline", "P"),
            (tr("Timed"), partial(self._add, EXPONENTIAL), "rectangle-outline", "T"),
            (tr("Immediate"), partial(self._add, IMMEDIATE), "minus-thick", "I"),
            (tr("Arc"), partial(self._arc, False), "arrow-right", "A"),
            (tr("Inhibitor"), partial(self._arc, True), "ray-end", "H"),
            (tr("Down"), self._mark_as_down, "alert-outline", "D"),
            (tr("Tidy"), self._tidy, "auto-fix", "L"),
        ]
        editing: list[_Tool] = [
            (tr("One more token or weight"), partial(self._count, 1), "plus", "+; ="),
            (tr("One fewer token or weight"), partial(self._count, -1), "minus", "-"),
            (tr("Copy"), self._copy, "content-copy", "Ctrl+C"),
            (tr("Cut"), self._cut, "content-cut", "Ctrl+X"),
            (tr("Paste"), self._paste, "content-paste", "Ctrl+V"),
            (tr("Delete"), self._delete, "delete-outline", "Del; Backspace"),
        ]
        self.tools.addActions([action(board, *tool) for tool in drawing])
        self.tools.addWidget(MenuButton(tr("Edit"), [action(board, *tool) for tool in editing]))
        self.tools.addSeparator()
        self.tools.addActions(zoom_actions(board, board.zoom_by, 1.25, board.fit, ("Ctrl++; Ctrl+=", "Ctrl+-", "Home")))
        action(board, tr("Select all"), lambda: board.select(board.figure.points), keys="Ctrl+A")
        action(board, tr("Select none"), self._let_go, keys="Esc")
        action(board, tr("Rename"), self.inspector.begin_typing, keys="F2; Return")
        for key, way in {"Left": (-1, 0), "Right": (1, 0), "Up": (0, -1), "Down": (0, 1)}.items():
            action(board, key, partial(board.step_to, *way), keys=key)

    def refresh(self) -> None:
        net = current_net(self.session.project)
        if net is not self.board.figure.net:
            self.game_bar.end()
        self.board.show_figure(NetFigure.of(Compiled(self.session.project, net)) if net else NOTHING)

    def _apply(self, label: str, edit: Callable[..., Project], *arguments: object) -> bool:
        name = self.board.figure.net.name
        return bool(name) and self.session.edit(label, lambda project: edit(project, name, *arguments))

    def _free_spot(self) -> Point:
        """Beside the selected node; else under the mouse, or in the middle of the view."""
        board = self.board
        x, y = board.pointer or board.in_drawing(QPointF(board.width() / 3, board.height() / 2))
        if board.nodes:
            x, y = board.figure.points[board.nodes[-1]]
            x += COLUMN
        while board.node_at((x, y)):
            y += ROW
        return x, y

    def _add(self, kind: str) -> None:
        board = self.board
        id, after = edits.new_id(board.figure.points, kind), board.nodes[-1] if board.nodes else None
        words = tr("Add a place") if kind == edits.PLACE else tr("Add a transition")
        if self._apply(words, edits.add_node, id, kind, self._free_spot(), after):
            board.go_to(id)
            board.setFocus()

    def _arc(self, inhibits: bool) -> None:
        """Between the two selected nodes, in the order of their choosing; else along the next drag."""
        self._inhibits, self.board.draws_arcs = inhibits, True
        if len(self.board.nodes) == 2:
            self._join(*self.board.nodes)
        else:
            self.board.setCursor(Qt.CursorShape.CrossCursor)

    def _join(self, source: str, target: str) -> None:
        inhibits = self._inhibits
        self._let_go()
        self._apply(tr("Draw an arc"), edits.connect, source, target, inhibits)
        self.board.select([target])

    def _let_go(self) -> None:
        self._inhibits = self.board.draws_arcs = False
        self.board.unsetCursor()
        self.board.select([])

    def _count(self, change: int) -> None:
        net = self.board.figure.net
        for node in map(net.nodes.get, self.board.nodes[-1:]):
            if isinstance(node, PlaceRow):
                self._apply(
                    tr("Change the tokens"),
                    edits.set_node,
                    node.id,
                    PlaceRow.tokens,
                    max(0, (node.tokens or 0) + change),
                )
        for number in self.board.arcs:
            self._apply(
                tr("Change a weight"),
                edits.set_arc,
                number,
                ArcRow.weight,
                max(1, (net.arcs[number].weight or 1) + change),
            )

    def _mark_as_down(self) -> None:
        if len(self.board.nodes) == 1 and self.board.figure.net.is_place(self.board.nodes[0]):
            self._apply(tr("Say when it is down"), edits.mark_as_down, self.board.nodes[0])
        else:
            self.session.notify(tr("Select the place that is marked while the system is down."))

    def _tidy(self) -> None:
        if self._apply(tr("Tidy the layout"), edits.tidy):
            self.board.fit()

    def _delete(self) -> None:
        if self.board.nodes or self.board.arcs:
            self._apply(tr("Delete"), edits.delete, self.board.nodes, self.board.arcs)

    def _copy(self) -> None:
        if self.board.nodes:
            data = QMimeData()
            data.setData(_MIME, edits.copied(self.board.figure.net, self.board.nodes))
            data.setText("\n".join(self.board.nodes))
            QApplication.clipboard().setMimeData(data)

    def _cut(self) -> None:
        self._copy()
        self._delete()

    def _paste(self) -> None:
        data, before = QApplication.clipboard().mimeData(), self.board.figure.points
        if self._apply(tr("Paste"), edits.paste, bytes(data.data(_MIME).data()) if data else b""):
            self.board.select(id for id in self.board.figure.points if id not in before)
