"""The editor's commands. Each is one undo step."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QMimeData, QObject
from PySide6.QtWidgets import QApplication

from domain.core.project import Project
from domain.system.diagram.layout import Role
from domain.system.editing import edits, net_edits
from domain.system.editing.event_links import (
    describe_node,
    join_group,
    link_event,
    link_targets,
    set_beta,
    share_a_cause,
    wants_link,
)
from domain.system.editing.positions import Key, Point, forget_positions
from domain.system.editing.subtrees import Clip, paste_copy, pasted_ids
from domain.system.tables import BASIC, KIND_LABELS, NODES, Head
from domain.text.translation import tr
from gui.fault_tree.diagram import Diagram

_MIME = "application/x-millwright-tree"
Step = Callable[[Project, str], Project]  # of the project and the tree's name


def _step(edit: Callable[..., Project], *arguments: object) -> Step:
    return lambda project, name: edit(project, name, *arguments)


class Editing(QObject):
    def __init__(self, diagram: Diagram) -> None:
        super().__init__(diagram)
        self._diagram, self._session, self._scene = diagram, diagram.session, diagram.scene
        view = diagram.view
        view.connected.connect(self.join)
        view.moved.connect(self._move)
        view.dropped.connect(self._drop)
        view.refused.connect(self._session.notify)
        view.activated.connect(self._activate)

    def _apply(self, label: str, *steps: Step) -> bool:
        name = self._diagram.tree.name

        def edit(project: Project) -> Project:
            for step in steps:
                project = step(project, name)
            return project

        return self._session.edit(label, edit)

    def _gate_for_new_inputs(self) -> str | None:
        """The selected gate, or that of the selected event."""
        tree, key = self._diagram.tree, self._diagram.chosen
        if key is None:
            return None
        node = self._diagram.node_of(key)
        return node.id if node.is_gate else key.under or next(iter(tree.parents[node.id]), None)

    def add(self, kind: str) -> None:
        """Connected where something is selected, or while the top is all there is; else loose."""
        tree = self._diagram.tree
        id, gate = edits.new_id(tree, kind), self._gate_for_new_inputs()
        if len(tree.nodes) == 1:
            gate = tree.top
        if self._apply(tr("Add {kind_labels}", kind_labels=KIND_LABELS[kind]), _step(edits.add_node, id, kind, gate)):
            self._diagram.go_to(id)

    def add_place(self) -> None:
        key, id = self._diagram.chosen, edits.new_id(self._diagram.tree, BASIC)
        if self._apply(tr("Add a place"), _step(net_edits.add_place, id, key if key and key.under else None)):
            self._diagram.go_to(id)

    def add_transition(self) -> None:
        """Into the selected place, from a new one; else a loose one, with its output place."""
        tree, key = self._diagram.tree, self._diagram.chosen
        id = edits.new_id(tree, BASIC if key else "and")
        into = self._diagram.node_of(key).id if key else id
        step = _step(net_edits.add_place, id, Key(into)) if key else _step(edits.add_node, id, "and", None)
        if self._apply(tr("Add a transition"), step):
            self._diagram.go_to(id)
            self._diagram.view.go_to(Key(id if key else "", into))

    def insert_gate(self, kind: str) -> None:
        """Above the selected symbols, which must feed one gate."""
        keys, id = self._scene.selected_keys(), edits.new_id(self._diagram.tree, kind)
        if not keys or len({key.under for key in keys}) > 1:
            self._session.notify(tr("Select one symbol, or several inputs of one gate, to put under a new gate."))
            return
        others = (_step(edits.reparent, key.id, key.under, id) for key in keys[1:])
        if self._apply(tr("Insert a gate"), _step(edits.insert_gate, id, kind, *keys[0]), *others):
            self._diagram.go_to(id)

    def join(self, source: Key, target: Key) -> None:
        ends = (net_edits.add_arc, source, target) if self._diagram.as_net else (edits.connect, source.id, target.id)
        self._apply(tr("Connect"), _step(*ends))

    def disconnect_selected(self) -> None:
        keys = [key for key in self._scene.selected_keys() if key.under]
        if keys and self._apply(tr("Disconnect"), *(_step(edits.disconnect, *key) for key in keys)):
            self._diagram.go_to(keys[0].id)

    def _move(self, places: dict[Key, Point]) -> None:
        self._apply(tr("Move"), _step(edits.place_symbols, self._diagram.kind_of_view, places))

    def tidy(self) -> None:
        self._apply(tr("Tidy the layout"), _step(forget_positions, lambda *_: True, self._diagram.kind_of_view))

    def _drop(self, keys: Sequence[Key], gate: Key) -> None:
        if self._apply(tr("Move to another gate"), *(_step(edits.reparent, *key, gate.id) for key in keys)):
            self._diagram.go_to(keys[0].id, gate.id)

    def shift(self, step: int) -> None:
        if (key := self._diagram.chosen) and key.under:
            self._apply(tr("Reorder inputs"), _step(edits.shift_input, *key, step))

    def change_kind(self, kind: str) -> None:
        ids = dict.fromkeys(self._diagram.node_of(key).id for key in self._scene.selected_keys())
        self._apply(
            tr("Change to {kind_labels}", kind_labels=KIND_LABELS[kind]),
            *(_step(edits.change_kind, id, kind) for id in ids),
        )

    def make_top(self) -> None:
        if key := self._diagram.chosen:
            self._apply(tr("Change the top event"), _step(edits.set_head, Head.top, self._diagram.node_of(key).id))

    def _activate(self, key: Key, on_id: bool) -> None:
        symbol = self._scene.symbols[key].face.symbol
        if symbol.role is Role.TRANSFER:
            self._diagram.go_to(key.id)
        elif symbol.folded:
            self._diagram.toggle_folding()
        else:
            self.rename(on_id)

    def rename(self, the_id: bool) -> None:
        if key := self._diagram.chosen:
            node = self._diagram.node_of(key)
            text, keep = (node.id, self.set_id) if the_id else (node.description or "", self.describe)
            targets = link_targets(self._session.project).values() if wants_link(node) and not the_id else ()
            self._diagram.view.type_on(key, text, partial(keep, node.id), [target.words for target in targets])

    def set_id(self, old: str, new: str) -> None:
        if old in self._diagram.tree.nodes and self._apply(tr("Change an id"), _step(edits.rename_node, old, new)):
            self._diagram.go_to(new.strip())

    def describe(self, id: str, text: str) -> None:
        if id in self._diagram.tree.nodes:
            self._apply(tr("Rename"), _step(describe_node, id, text))

    def link(self, id: str, column: str, key: str | None) -> None:
        self._apply(tr("Link an event"), _step(link_event, id, column, key))

    def share_a_cause(self) -> None:
        ids = [self._diagram.node_of(key).id for key in self._scene.selected_keys()]
        if self._apply(tr("Add a common cause"), _step(share_a_cause, ids)):
            self._diagram.go_to(ids[0])

    def set_group(self, id: str, group: str | None) -> None:
        self._apply(tr("Change a common cause"), _step(join_group, [id], group))

    def set_beta(self, group: str, beta: object) -> None:
        self._session.edit(tr("Change a beta factor"), lambda project: set_beta(project, group, beta))

    def set_cells(self, label: str, id: str, **cells: object) -> None:
        if id in self._diagram.tree.nodes:
            self._apply(
                label, _step(edits.update_nodes, {id: {NODES.column(name): cell for name, cell in cells.items()}})
            )

    def delete(self) -> None:
        """In the tree, a symbol takes along what feeds it alone. In the net, only what is selected goes."""
        keys, tree = self._scene.selected_keys(), self._diagram.tree
        if not self._diagram.as_net:
            steps = [_step(edits.delete_links, keys)] if keys else []
        elif keys:
            steps = [_step(net_edits.delete_transition, key) for key in keys if key.under]
            steps += [_step(net_edits.delete_place, key.id) for key in keys if not key.under]
        else:
            steps = [_step(net_edits.delete_arc, arc.source, arc.target) for arc in self._scene.selected_arcs()]
        if self._apply(tr("Delete"), *steps) and keys:
            self._diagram.go_to(keys[0].under or next(iter(tree.parents[keys[0].id]), ""))

    def copy(self) -> None:
        if ids := [self._diagram.node_of(key).id for key in self._scene.selected_keys()]:
            clip, data = Clip.of(self._diagram.tree, ids), QMimeData()
            data.setData(_MIME, clip.to_bytes())
            data.setText("\n".join(node.title for node in clip.nodes))
            QApplication.clipboard().setMimeData(data)

    def cut(self) -> None:
        self.copy()
        ids = [self._diagram.node_of(key).id for key in self._scene.selected_keys()]
        if ids:
            links = [(id, None) for id in ids] if self._diagram.as_net else self._scene.selected_keys()
            self._apply(tr("Cut"), _step(edits.delete_links, links))

    def paste(self, shared: bool) -> None:
        data, tree, gate = QApplication.clipboard().mimeData(), self._diagram.tree, self._gate_for_new_inputs()
        clip = Clip.from_bytes(bytes(data.data(_MIME).data())) if data and data.hasFormat(_MIME) else None
        if clip is None:
            self._session.notify(tr("Copy a part of a tree first."))
        elif not shared:
            if self._apply(tr("Paste"), _step(paste_copy, clip, gate)):
                self._diagram.go_to(pasted_ids(tree, clip)[clip.heads[0]])
        elif gate is None or not tree.nodes.keys() >= set(clip.heads):
            self._session.notify(tr("To share an event, copy it, then select another gate of the same tree."))
        elif self._apply(tr("Paste as shared"), *(_step(edits.connect, id, gate) for id in clip.heads)):
            self._diagram.go_to(clip.heads[0], gate)
