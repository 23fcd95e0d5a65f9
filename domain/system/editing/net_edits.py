"""Edits made in the Petri net, each turned into the edit of the tree that means the same."""

from domain.core.errors import InputError
from domain.core.project import Project
from domain.system.editing.edits import (
    add_node,
    change_kind,
    connect,
    delete_links,
    disconnect,
    insert_gate,
    new_id,
    refusal,
    update_nodes,
)
from domain.system.editing.event_links import wants_link
from domain.system.editing.positions import Key
from domain.system.model import Tree, trees
from domain.system.tables import BASIC, NodeRow
from domain.text.translation import tr


def arc_refusal(tree: Tree, source: Key, target: Key) -> str | None:
    if bool(source.under) == bool(target.under):
        return tr("An arc joins a place and a transition.")
    if source.under:
        cause, place = source.id or source.under, target.id
        if place == source.under:
            return tr("That arc is there already.")
        if place in tree.under([cause]):
            return tr("That would make a cycle: this transition depends on {place}.", place=place)
        if tree.nodes[place].kind == "or" and cause in tree.inputs(place):
            return tr("{cause} already leads to {place}.", cause=cause, place=place)
        return _own_place(tree, place)
    if not target.id:
        return refusal(tree, source.id, str(target.under))
    if source.id == target.id:
        return tr("That arc is there already.")
    return (
        tr("That would make a cycle: {id} depends on {under}.", id=source.id, under=target.under)
        if target.under in tree.under([source.id])
        else None
    )


def _own_place(tree: Tree, id: str) -> str | None:
    if tree.nodes[id].is_gate or wants_link(tree.nodes[id]):
        return None
    return tr("{id} has its own data, so no transition can mark it.", id=id)


def add_arc(project: Project, name: str, source: Key, target: Key) -> Project:
    """A second place into an OR gate's transition makes it an AND gate, with a place of its own."""
    tree = trees(project)[name]
    if reason := arc_refusal(tree, source, target):
        raise InputError(reason)
    if source.under:
        return connect(_as_or_gate(project, name, target.id), name, source.id or source.under, target.id)
    gate = str(target.under)
    if target.id and len(tree.nodes[gate].inputs) == 1:
        project = change_kind(project, name, gate, "and")
    elif target.id:
        project = insert_gate(project, name, gate := new_id(tree, "and"), "and", target.id, target.under)
    return connect(project, name, source.id, gate)


def _as_or_gate(project: Project, name: str, id: str) -> Project:
    """So that the place can take a further transition. Its old one moves to a new gate beneath it."""
    tree = trees(project)[name]
    node = tree.nodes[id]
    if node.kind != "or" and node.inputs:
        project = add_node(project, name, inner := new_id(tree, "and"), str(node.kind or "and"), None)
        project = update_nodes(
            project, name, {inner: {NodeRow.inputs: node.inputs, NodeRow.k: node.k}, id: {NodeRow.inputs: [inner]}}
        )
    return change_kind(project, name, id, "or")


def add_place(project: Project, name: str, id: str, into: Key | None) -> Project:
    """A new basic event: an input of the transition `into`, or of a new transition into the place `into`."""
    if into and not into.under and (reason := _own_place(trees(project)[name], into.id)):
        raise InputError(reason)
    project = add_node(project, name, id, BASIC, None)
    if into is None:
        return project
    if into.under:
        return add_arc(project, name, Key(id), into)
    return connect(_as_or_gate(project, name, into.id), name, id, into.id)


def delete_arc(project: Project, name: str, source: Key, target: Key) -> Project:
    """A transition goes with its arc out. The places stay."""
    if source.under:
        return delete_transition(project, name, source)
    return disconnect(project, name, source.id, str(target.under))


def delete_transition(project: Project, name: str, transition: Key) -> Project:
    gate = str(transition.under)
    if transition.id:
        return disconnect(project, name, transition.id, gate)
    return change_kind(update_nodes(project, name, {gate: {NodeRow.inputs: ()}}), name, gate, BASIC)


def delete_place(project: Project, name: str, id: str) -> Project:
    """With its transitions. The places before them stay."""
    return delete_links(update_nodes(project, name, {id: {NodeRow.inputs: ()}}), name, [(id, None)])
