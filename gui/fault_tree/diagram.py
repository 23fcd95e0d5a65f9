"""The current tree, kept drawn as a fault tree or as a net."""

from collections.abc import Iterable

from PySide6.QtCore import QEvent, Signal
from PySide6.QtWidgets import QVBoxLayout

from domain.core.analysis import State
from domain.system.analyses.exact import TREE_ANALYSIS
from domain.system.diagram.annotations import Annotation, annotate, legend, with_importance
from domain.system.diagram.layout import Drawing, draw_tree, first_folding
from domain.system.diagram.token_game import TokenGame, failed_nodes
from domain.system.diagram.tree_as_net import draw_net
from domain.system.editing.edits import refusal
from domain.system.editing.net_edits import arc_refusal
from domain.system.editing.positions import Key, Point, moved_symbols
from domain.system.model import Node, Tree, current_tree
from domain.system.tables import NET_VIEW, TREE_VIEW
from domain.text.translation import phrase, tr
from gui.core.panel import Panel
from gui.core.session import Session
from gui.core.widgets import label
from gui.fault_tree.canvas.gestures import GestureView
from gui.fault_tree.canvas.painting import Face

_NO_TREE = Tree("", {})
_FOLDED = phrase("A gate marked + is collapsed. Double-click it to expand it, or press Shift+C to expand all.")
_READABLE_ZOOM = 0.62  # a larger tree opens at its top, and Fit shows all of it


class Diagram(Panel):
    updated = Signal()  # the tree, its notes, the selection or the kind of drawing

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.tree, self.as_net = _NO_TREE, False
        self.notes: dict[str, Annotation] = {}
        self.folded: set[str] = set()
        self.cut_set: tuple[str, ...] = ()
        self.game: TokenGame | None = None
        self._plain_notes: dict[str, Annotation] = {}
        self._moved: dict[Key, Point] = {}
        self._dragged: dict[Key, Point] = {}
        self._drawing, self._marks = Drawing(), ""
        self.view = GestureView(self.refusal, self.describe)
        self.scene = self.view.diagram
        self.legend = label(muted=True, scale=0.9)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self.view, 1)
        layout.addWidget(self.legend)
        self.view.dragged.connect(self._preview)
        self.view.twin_wanted.connect(self.go_to_twin)
        self.scene.selectionChanged.connect(self.updated)
        session.runs.changed.connect(self._on_run)
        session.replaced.connect(self._forget)

    @property
    def kind_of_view(self) -> str:
        return NET_VIEW if self.as_net else TREE_VIEW

    @property
    def chosen(self) -> Key | None:
        """The selected symbol, if there is just one."""
        keys = self.scene.selected_keys()
        return keys[0] if len(keys) == 1 else None

    def node_of(self, key: Key) -> Node:
        return self.scene.symbols[key].face.node

    def refusal(self, source: Key, target: Key) -> str | None:
        return arc_refusal(self.tree, source, target) if self.as_net else refusal(self.tree, source.id, target.id)

    def describe(self, face: Face) -> str:
        node, note = face.node, face.note
        lines = [node.title, *note.sentences(self.session.formats), *(f"⚠ {fault.message}." for fault in note.faults)]
        if face.symbol.copies > 1:
            lines.append(tr("Shared by {copies} gates. Press J to go to its twin.", copies=face.symbol.copies))
        return "\n".join(lines)

    def refresh(self) -> None:
        project = self.session.project
        tree = current_tree(project) or _NO_TREE
        self.view.drop_drag()
        if is_other := tree.name != self.tree.name:
            self._forget()
            self.folded = first_folding(tree)
        if tree is not self.tree:
            self.cut_set = ()
        self.tree, self._moved = tree, moved_symbols(project, tree.name, self.kind_of_view)
        self._lay_out()
        self.view.fit(_READABLE_ZOOM) if is_other else self.view.refit()
        self.session.jobs.start(
            (self, "notes"), lambda progress: annotate(project, tree, progress), self._take_notes, owner=self
        )

    def _forget(self) -> None:
        self.view.inline.finish(False)
        self.view.drop_drag()
        self.session.jobs.drop((self, "notes"))
        self.tree, self.folded, self.cut_set, self.notes, self._plain_notes = _NO_TREE, set(), (), {}, {}
        self._lay_out()

    def _take_notes(self, notes: dict[str, Annotation]) -> None:
        runs = self.session.runs
        result = runs.result(TREE_ANALYSIS) if runs.state(TREE_ANALYSIS) is State.CURRENT else None
        self._plain_notes, self.notes = notes, with_importance(notes, result)
        self._marks = legend(self.session.project, self.notes)
        self.repaint_symbols()

    def _on_run(self, analysis: object) -> None:
        if analysis is TREE_ANALYSIS:
            self._take_notes(self._plain_notes)

    def _preview(self, places: dict[Key, Point]) -> None:
        self._dragged = places
        self._lay_out()

    def _lay_out(self) -> None:
        self._drawing = (draw_net if self.as_net else draw_tree)(self.tree, self._moved | self._dragged, self.folded)
        self.repaint_symbols()

    def repaint_symbols(self) -> None:
        if self.game:
            self.scene.show_drawing(
                self._drawing, self.tree, self._plain_notes, set(self.game.enabled()), self.game.marked
            )
        else:
            self.scene.show_drawing(self._drawing, self.tree, self.notes, self._lit())
        is_folded = any(symbol.folded for symbol in self._drawing.symbols.values())
        self.legend.setText("\n".join(filter(None, [self._marks, tr(_FOLDED) if is_folded else ""])))
        self.updated.emit()

    def _lit(self) -> set[Key]:
        """The chosen cut set, and the gates that it brings down."""
        if not self.cut_set:
            return set()
        failed = failed_nodes(self.tree, self.cut_set)
        return {
            key
            for key in self._drawing.symbols
            if {key.id or key.under, key.under if self.as_net else None} - {None} <= failed
        }

    def show_as_net(self, as_net: bool) -> None:
        if as_net != self.as_net:
            ids = [self.node_of(key).id for key in self.scene.selected_keys()]
            self.view.inline.finish(True)
            self.as_net = as_net
            self._moved = moved_symbols(self.session.project, self.tree.name, self.kind_of_view)
            self._lay_out()
            self.view.fit(_READABLE_ZOOM)
            self.scene.select(key for id in ids for key in self._drawing.showing(id)[:1])

    def light_up(self, ids: Iterable[str]) -> None:
        self.cut_set = tuple(id for id in ids if id in self.tree.nodes)
        self._unfold_to(self.cut_set)
        self.repaint_symbols()
        self.view.bring_into_view(key for id in self.cut_set for key in self._drawing.showing(id)[:1])

    def go_to(self, id: str, under: str | None = None) -> None:
        """Select a node, as drawn under that gate if it is."""
        if id in self.tree.nodes:
            self._unfold_to([id])
            if keys := self._drawing.showing(id):
                self.view.go_to(Key(id, under) if Key(id, under) in keys else keys[0])

    def go_to_twin(self) -> None:
        if (key := self.chosen) is None:
            return
        self._unfold_to([key.id], everywhere=True)
        if key in (twins := self._drawing.showing(key.id)):
            self.view.go_to(twins[(twins.index(key) + 1) % len(twins)])

    def _unfold_to(self, ids: Iterable[str], everywhere: bool = False) -> None:
        shown = {key.id for key in self._drawing.symbols}
        if hiding := self.folded & self.tree.above(id for id in ids if everywhere or id not in shown):
            self.folded -= hiding
            self._lay_out()

    def toggle_folding(self) -> None:
        keys = self.scene.selected_keys()
        self.folded ^= {node.id for node in map(self.node_of, keys) if node.is_gate}
        self._lay_out()
        self.view.refit()
        self.view.bring_into_view(keys[:1])

    def unfold_all(self) -> None:
        self.folded = set()
        self._lay_out()
        self.view.refit()
        self.view.bring_into_view(self.scene.selected_keys()[:1])

    def find_next(self, text: str) -> bool:
        """Go to the next node whose id, description or link holds the text."""
        wanted, nodes = text.strip().casefold(), list(self.tree.nodes.values())
        start = 1 + nodes.index(self.node_of(self.chosen)) if self.chosen else 0
        for node in nodes[start:] + nodes[:start]:
            if any(
                wanted in words.casefold() for words in (node.id, node.description, node.asset, node.mode_id) if words
            ):
                if self.view.zoom < _READABLE_ZOOM:
                    self.view.zoom_by(1 / self.view.zoom)
                self.go_to(node.id)
                return True
        return False

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "scene"):
            self.repaint_symbols()
