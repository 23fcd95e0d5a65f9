"""Edits of a fault tree. Each returns a new project, or raises InputError and changes nothing."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count

from domain.core.columns import Column
from domain.core.edits import set_cells
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.values import MAX_CELL_CHARACTERS
from domain.system.editing.positions import Key, Point, forget_positions, move_symbols, rename_positions
from domain.system.model import SEPARATORS, Node, Tree, join_ids, trees
from domain.system.tables import (
    BASIC,
    EVENT_DATA,
    HOUSE,
    INHIBIT,
    NODES,
    POSITIONS,
    STANDBY,
    TREE,
    TREES,
    UNDEVELOPED,
    Head,
    NodeRow,
)
from domain.text.translation import tr


def free_name(wanted: str, taken: Iterable[str], joiner: str = " ") -> str:
    used = set(taken)
    candidates = (wanted if number == 1 else f"{wanted}{joiner}{number}" for number in count(1))
    return next(name for name in candidates if name not in used)


def as_id(text: str) -> str:
    return " ".join(SEPARATORS.sub(" ", text).split()) or "E"


def new_ids(taken: Iterable[str], kinds: Iterable[str]) -> list[str]:
    """E1, E2 ... for basic events, H for house events and G for gates, numbered on from those in use."""
    last = dict.fromkeys("EHG", 0)
    for id in taken:
        if re.fullmatch("[EHG][0-9]{1,9}", id):
            last[id[0]] = max(last[id[0]], int(id[1:]))
    numbers = {letter: count(number + 1) for letter, number in last.items()}
    letters = ({BASIC: "E", UNDEVELOPED: "E", HOUSE: "H"}.get(kind, "G") for kind in kinds)
    return [f"{letter}{next(numbers[letter])}" for letter in letters]


def new_id(tree: Tree, kind: str) -> str:
    return new_ids(tree.nodes, [kind])[0]


def add_tree(project: Project, name: str, nodes: Sequence[Node]) -> Project:
    """The first node is the top. The tree becomes the current one, numbered if its name is taken."""
    name = free_name(name, trees(project))
    project = _with_heads(project)
    head = TREES.holding([Head(tree=name, top=nodes[0].id)])
    return add_nodes(project.with_tables(project[TREES].appended(head)), name, nodes).with_setting(TREE, name)


def set_head(project: Project, name: str, column: Column, value: str | bool | None) -> Project:
    """Change a tree's name, its top or whether it steers the plan."""
    if column is Head.tree and not (value := str(value).strip()):
        raise InputError(tr("A tree needs a name."))
    project = _with_heads(project)
    project = set_cells(project, TREES, {(project[TREES].find(name) or 0, column.name): value})
    renamed = column is Head.tree and project.setting_or_default(TREE) == name
    return project.with_setting(TREE, value) if renamed else project


def delete_tree(project: Project, name: str) -> Project:
    project = _with_heads(project)
    for table in (project[spec] for spec in (TREES, NODES, POSITIONS)):
        project = project.with_tables(table.without_rows(row for row, of in enumerate(table[Head.tree]) if of == name))
    return project.with_setting(TREE, None)


def _with_heads(project: Project) -> Project:
    """With what hand-typed sheets may leave unsaid written out: each tree's row, its top, and each node's tree."""
    found, heads, nodes = trees(project), project[TREES], project[NODES]
    heads = heads.appended(TREES.holding(Head(tree=name) for name in found if heads.find(name) is None))
    tops = {(heads.find(name) or 0, Head.top): tree.top for name, tree in found.items() if not tree.stated_top}
    owners = {
        (row, NodeRow.tree): name
        for name, tree in found.items()
        for row in tree.rows
        if nodes[NodeRow.tree][row] is None
    }
    return project.with_tables(heads.with_cells(tops), nodes.with_cells(owners)) if tops or owners else project


def place_symbols(project: Project, name: str, view: str, places: Mapping[Key, Point]) -> Project:
    """The tree needs its row before a position can name it."""
    return move_symbols(_with_heads(project), name, view, places)


def add_nodes(project: Project, name: str, nodes: Sequence[Node]) -> Project:
    for node in nodes:
        _check_width(node.id, node.inputs)
    project = _with_heads(project)
    rows = NODES.holding(NodeRow(tree=name).but(**node.cells()) for node in nodes)
    table, tree = project[NODES], trees(project).get(name)
    return project.with_tables(table.inserted(tree.rows[-1] + 1 if tree and tree.rows else len(table), rows))


def update_nodes(project: Project, name: str, changes: Mapping[str, Mapping[Column, object]]) -> Project:
    """Set cells by id and column. `inputs` is a sequence of ids."""
    nodes, cells = trees(project)[name].nodes, {}
    for id, values in changes.items():
        for column, value in values.items():
            if isinstance(value, list | tuple):
                _check_width(id, value)
                value = join_ids(value)
            cells[nodes[id].row, column.name] = value
    return set_cells(project, NODES, cells)


def _check_width(id: str, inputs: Sequence[str]) -> None:
    if len(join_ids(inputs) or "") > MAX_CELL_CHARACTERS:
        raise InputError(
            tr("The inputs of {id} would not fit in a cell of the workbook. Group them under further gates.", id=id)
        )


def add_node(project: Project, name: str, id: str, kind: str, under: str | None) -> Project:
    """A basic event that is given an input becomes an OR gate."""
    project = add_nodes(project, name, [Node(id, kind, k=2 if kind == "atleast" else None)])
    if under is None:
        return project
    if not trees(project)[name].nodes[under].is_gate:
        project = change_kind(project, name, under, "or")
    return connect(project, name, id, under)


def refusal(tree: Tree, source: str, gate: str) -> str | None:
    """Why `source` cannot become an input of `gate`."""
    target = tree.nodes[gate]
    if source == gate:
        return tr("A gate cannot be its own input.")
    if not target.is_gate:
        return tr("{gate} is an event; only a gate takes inputs.", gate=gate)
    if source in target.inputs:
        return tr("{source} is already an input of {gate}.", source=source, gate=gate)
    if target.kind == INHIBIT and len(target.inputs) > 1:
        return tr("An inhibit gate takes one failure and one condition.")
    if target.kind == "not" and target.inputs:
        return tr("A NOT gate takes one input.")
    return (
        tr("That would make a cycle: {source} depends on {gate}.", source=source, gate=gate)
        if gate in tree.under([source])
        else None
    )


def connect(project: Project, name: str, source: str, gate: str) -> Project:
    """A gate that takes the top as an input becomes the top."""
    tree = trees(project)[name]
    if reason := refusal(tree, source, gate):
        raise InputError(reason)
    if source == tree.top:
        project = set_head(project, name, Head.top, gate)
    return update_nodes(project, name, {gate: {NodeRow.inputs: (*tree.nodes[gate].inputs, source)}})


def disconnect(project: Project, name: str, source: str, gate: str) -> Project:
    inputs = [id for id in trees(project)[name].nodes[gate].inputs if id != source]
    project = forget_positions(_with_heads(project), name, lambda id, under: (id, under) == (source, gate))
    return update_nodes(project, name, {gate: {NodeRow.inputs: inputs}})


def reparent(project: Project, name: str, source: str, old: str | None, new: str) -> Project:
    project = disconnect(project, name, source, old) if old else project
    project = forget_positions(project, name, lambda id, under: id == source and not under)
    return connect(project, name, source, new)


def shift_input(project: Project, name: str, source: str, gate: str, step: int) -> Project:
    inputs = list(trees(project)[name].nodes[gate].inputs)
    place = inputs.index(source)
    inputs.insert(max(0, place + step), inputs.pop(place))
    return update_nodes(project, name, {gate: {NodeRow.inputs: inputs}})


def insert_gate(project: Project, name: str, id: str, kind: str, source: str, gate: str | None) -> Project:
    """A new gate between `source` and `gate`, or above a `source` that has none."""
    project = add_node(project, name, id, kind, None)
    if gate:
        inputs = [id if old == source else old for old in trees(project)[name].nodes[gate].inputs]
        project = update_nodes(project, name, {gate: {NodeRow.inputs: inputs}})
    return connect(project, name, source, id)


def change_kind(project: Project, name: str, id: str, kind: str) -> Project:
    node = trees(project)[name].nodes[id]
    if kind in (BASIC, UNDEVELOPED, HOUSE) and node.inputs and node.is_gate:
        raise InputError(tr("{id} has inputs, so it cannot be an event. Delete or move them first.", id=id))
    cells: dict[Column, object] = {NodeRow.kind: kind, NodeRow.k: (node.k or 2) if kind == "atleast" else None}
    cells |= {} if kind in (BASIC, UNDEVELOPED) else dict.fromkeys(map(NODES.column, EVENT_DATA))
    cells |= {} if kind == STANDBY else {NodeRow.dormancy: None}
    cells |= {} if kind == HOUSE else {NodeRow.state: None}
    return update_nodes(project, name, {id: cells})


def rename_node(project: Project, name: str, old: str, new: str) -> Project:
    tree, new = trees(project)[name], new.strip()
    if new == old:
        return project
    if not new or SEPARATORS.search(new):
        raise InputError(tr("An id needs at least one character, and no comma or semicolon."))
    if new in tree.nodes:
        raise InputError(tr("Another event of this tree is already called “{new}”.", new=new))
    changes: dict[str, dict[Column, object]] = {
        gate: {NodeRow.inputs: [new if id == old else id for id in tree.nodes[gate].inputs]}
        for gate in tree.parents[old]
    }
    changes.setdefault(old, {})[NodeRow.id] = new
    project = set_head(project, name, Head.top, new) if old == tree.top else project
    return rename_positions(update_nodes(project, name, changes), name, old, new)


def delete_links(project: Project, name: str, links: Iterable[tuple[str, str | None]]) -> Project:
    """Take each (node, gate) off that gate, or off all if the gate is None. What then feeds nothing goes too.

    The top stays, emptied; `delete_tree` removes it.
    """
    project = _with_heads(project)
    tree, links = trees(project)[name], list(links)
    inputs = {id: list(node.inputs) for id, node in tree.nodes.items()}
    cut = {(id, gate) for id, under in links for gate in ([under] if under else tree.parents[id])}
    if tree.top and any(id == tree.top for id, _ in links):
        cut |= {(id, tree.top) for id in tree.inputs(tree.top)}
    for id, gate in cut:
        inputs[gate] = [source for source in inputs[gate] if source != id]
    after = replace(tree, nodes={id: replace(node, inputs=tuple(inputs[id])) for id, node in tree.nodes.items()})
    at_risk = set(tree.under(id for id, _ in links)) - {tree.top}
    gone = at_risk.difference(after.under(id for id in tree.nodes if id not in at_risk))
    project = update_nodes(project, name, {gate: {NodeRow.inputs: inputs[gate]} for _, gate in cut if gate not in gone})
    project = forget_positions(project, name, lambda id, under: id in gone or under in gone or (id, under) in cut)
    return project.with_tables(project[NODES].without_rows(tree.nodes[id].row for id in gone))
