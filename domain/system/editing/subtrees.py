"""Copying subtrees, within a tree or between trees and projects."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace

from domain.core.project import Project
from domain.core.values import parse
from domain.system.editing.edits import add_nodes, connect, new_ids
from domain.system.model import Node, Tree, split_ids, trees
from domain.system.tables import NODES


@dataclass(frozen=True)
class Clip:
    heads: tuple[str, ...]
    nodes: tuple[Node, ...]

    @classmethod
    def of(cls, tree: Tree, ids: Sequence[str]) -> "Clip":
        inner = set(tree.under(source for id in ids for source in tree.inputs(id)))
        heads = tuple(id for id in dict.fromkeys(ids) if id not in inner) or tuple(ids[:1])
        return cls(heads, tuple(tree.nodes[id] for id in reversed(tree.under(heads))))

    def to_bytes(self) -> bytes:
        return json.dumps([self.heads, [node.cells() for node in self.nodes]]).encode()

    @classmethod
    def from_bytes(cls, data: bytes) -> "Clip | None":
        try:
            heads, rows = json.loads(data)
            cells = [{name: parse(NODES.column(name), value) for name, value in row.items()} for row in rows]
            nodes = {row["id"]: replace(Node(**row), inputs=split_ids(row["inputs"])) for row in cells}
            return cls(tuple(nodes[id].id for id in heads), tuple(nodes.values()))
        except (AttributeError, KeyError, TypeError, ValueError):
            return None


def pasted_ids(tree: Tree, clip: Clip) -> dict[str, str]:
    """A copy keeps its id where that is free."""
    clashing = [node for node in clip.nodes if node.id in tree.nodes]
    fresh = new_ids([*tree.nodes, *(node.id for node in clip.nodes)], [str(node.kind) for node in clashing])
    return {node.id: node.id for node in clip.nodes} | {node.id: id for node, id in zip(clashing, fresh, strict=True)}


def paste_copy(project: Project, name: str, clip: Clip, gate: str | None) -> Project:
    ids = pasted_ids(trees(project)[name], clip)
    copies = [
        replace(node, id=ids[node.id], inputs=tuple(ids.get(id, id) for id in node.inputs)) for node in clip.nodes
    ]
    project = add_nodes(project, name, copies)
    for head in clip.heads if gate else ():
        project = connect(project, name, ids[head], str(gate))
    return project
