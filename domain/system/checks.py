"""What is wrong with a tree, node by node. A faulty tree is kept and drawn, but not analysed."""

from collections.abc import Iterator
from dataclasses import dataclass

from domain.core.errors import InputError, Problem
from domain.core.project import Project
from domain.fmea.worksheet import FMEA
from domain.plant.assets import asset_names
from domain.system.common_causes import beta_of, groups_in
from domain.system.links import linked_life
from domain.system.model import SEPARATORS, Node, Tree, trees
from domain.system.proof_tests import tests_of
from domain.system.tables import INHIBIT, NODES, PRIORITY_AND, STANDBY, TREES, NodeRow
from domain.text.translation import tr
from domain.text.wording import name_some


@dataclass(frozen=True)
class Fault:
    node: str
    row: int
    column: str
    brief: str  # for its symbol
    message: str
    of_data: bool = False  # it stops the numbers, but not the logic

    def problem(self, project: Project, is_error: bool = True) -> Problem:
        return Problem(self.message, project[NODES].place(self.row, self.column), is_error)


def tree_faults(project: Project, tree: Tree) -> list[Fault]:
    assets = set(asset_names(project))
    faults = [*_row_faults(project, tree), *_group_faults(tree)]
    for node in tree.nodes.values():
        faults += (Fault(node.id, node.row, *fault) for fault in _logic_faults(tree, node))
        faults += (Fault(node.id, node.row, *fault, of_data=True) for fault in _data_faults(project, node, assets))
    for gate, source in _loops(tree):
        message = tr("{gate} is in a cycle: its input {source} depends on it", gate=gate, source=source)
        if gate == source:
            message = tr("{gate} is its own input", gate=gate)
        faults.append(Fault(gate, tree.nodes[gate].row, "inputs", tr("In a cycle"), message))
    return faults


def require_sound(project: Project, tree: Tree, with_data: bool = True) -> None:
    """Stop at the first fault that bears on the top event."""
    for problem in _top_problems(project, tree):
        raise InputError(problem.message, problem.place)
    used = {node.id for node in tree.used}
    for fault in tree_faults(project, tree):
        if fault.node in used and (with_data or not fault.of_data or fault.column in ("common_cause", "task")):
            problem = fault.problem(project)
            raise InputError(problem.message, problem.place)


def loose_nodes(tree: Tree) -> list[Node]:
    """The heads of the pieces that do not reach the top."""
    return [node for id, node in tree.nodes.items() if not tree.parents[id] and id != tree.top]


def check_trees(project: Project) -> Iterator[Problem]:
    table = project[NODES]
    for tree in trees(project).values():
        yield from _top_problems(project, tree)
        # A flagged cell is listed already, like that of any other sheet.
        faults = (
            fault for fault in tree_faults(project, tree) if fault.row not in table.cells(fault.column).flagged_rows
        )
        yield from (fault.problem(project) for fault in faults)
        for node in loose_nodes(tree):
            message = tr(
                "{id} is not connected to the top event of “{name}”, so it does not count", id=node.id, name=tree.name
            )
            yield Problem(message, table.place(node.row, "id"), is_error=False)


def _top_problems(project: Project, tree: Tree) -> Iterator[Problem]:
    if tree.stated_top and tree.stated_top not in tree.nodes:
        place = project[TREES].place(project[TREES].find(tree.name) or 0, "top")
        yield Problem(tr("the tree has no event called “{stated_top}”", stated_top=tree.stated_top), place)


def _row_faults(project: Project, tree: Tree) -> Iterator[Fault]:
    table = project[NODES]
    ids, rows = table[NodeRow.id], {row: id for row in tree.rows if (id := (table[NodeRow.id][row] or "").strip())}
    for row, id in rows.items():
        if tree.nodes[id].row != row:
            yield Fault(
                id,
                row,
                "id",
                tr("Repeated id"),
                tr("{id} is the id of row {row} too", id=id, row=tree.nodes[id].row + 2),
            )
        elif SEPARATORS.search(ids[row] or ""):
            yield Fault(id, row, "id", tr("Bad id"), tr("{id} has a comma or semicolon in its id", id=id))
    for column in NODES.columns:
        cells = table.cells(column.name)
        for row in rows.keys() & cells.flagged_rows:
            yield Fault(
                rows[row],
                row,
                column.name,
                tr("Cannot be read"),
                tr("{rows} cannot be read: {reason}", rows=rows[row], reason=cells[row].reason),
            )


def _logic_faults(tree: Tree, node: Node) -> Iterator[tuple[str, str, str]]:
    size = len(node.inputs)
    if not node.is_gate:
        if size:
            yield "kind", tr("Not a gate"), tr("{id} has inputs, but is not a gate", id=node.id)
        return
    if node.kind is None:
        yield (
            "kind",
            tr("What kind of gate?"),
            tr("{id} has inputs, but does not say what kind of gate it is", id=node.id),
        )
    if not size:
        yield "inputs", tr("Gate with no inputs"), tr("{id} is a gate with no inputs", id=node.id)
    elif node.kind == "not" and size > 1:
        yield (
            "inputs",
            tr("Too many inputs"),
            tr("{id} is a NOT gate with {size} inputs; it takes one", id=node.id, size=size),
        )
    elif node.kind == INHIBIT and size != 2:
        yield (
            "inputs",
            tr("Needs two inputs"),
            tr("{id} is an inhibit gate, which takes one failure and one condition", id=node.id),
        )
    elif node.kind == "atleast" and node.k is None:
        yield "k", tr("Needs k"), tr("{id} needs k: how many of its inputs must fail", id=node.id)
    elif node.kind == "atleast" and (node.k or 0) > size:
        yield (
            "k",
            tr("Too few inputs"),
            tr("{id} needs {k} failed inputs, but has only {size}", id=node.id, k=node.k, size=size),
        )
    for source in node.inputs:
        if (
            node.kind == STANDBY
            and source != node.inputs[0]
            and any(tree.nodes[gate].kind == STANDBY and gate != node.id for gate in tree.parents.get(source, ()))
        ):
            yield (
                "inputs",
                tr("Shared spare"),
                tr(
                    "{id} shares its spare {spare} with another standby gate, which takes a net",
                    id=node.id,
                    spare=source,
                ),
            )
        if source not in tree.nodes:
            yield (
                "inputs",
                tr("Unknown input"),
                tr("{id} has the input “{source}”, which is not in the tree", id=node.id, source=source),
            )


def _data_faults(project: Project, node: Node, assets: set[str]) -> Iterator[tuple[str, str, str]]:
    if not node.is_event:
        return
    if node.common_cause and beta_of(project, node.common_cause) is None:
        yield (
            "common_cause",
            tr("No beta factor"),
            tr("{id} is in the group “{group}”, which has no beta factor", id=node.id, group=node.common_cause),
        )
    if node.task and not tests_of(project, node):
        yield (
            "task",
            tr("Broken link"),
            tr("{id} is tested by “{task}”, which is no task with an interval", id=node.id, task=node.task),
        )
    if node.is_typed:
        return
    if node.mode_id:
        if project[FMEA].find(node.mode_id) is None:
            yield (
                "mode_id",
                tr("Broken link"),
                tr("{id} is linked to “{mode}”, which is not in the FMEA", id=node.id, mode=node.mode_id),
            )
    elif node.asset is None:
        yield (
            "probability",
            tr("No data"),
            tr("{id} has no data: enter a probability or a failure rate, or link it to an asset", id=node.id),
        )
    elif node.asset not in assets:
        yield (
            "asset",
            tr("Broken link"),
            tr("{id} is linked to “{asset}”, which is not an asset", id=node.id, asset=node.asset),
        )
    elif node.component and linked_life(project, node.asset, node.component, None) is None:
        yield (
            "component",
            tr("Broken link"),
            tr(
                "{id} is linked to “{part}”, which is no known part of {asset}",
                id=node.id,
                part=node.component,
                asset=node.asset,
            ),
        )


def _group_faults(tree: Tree) -> Iterator[Fault]:
    for group, members in groups_in(tree).items():
        fixed = [node for node in members if node.rate is None and node.probability is not None]
        for node in fixed if len(fixed) < len(members) else ():
            message = tr(
                "{id} has only a probability, and others in the group “{group}” have rates", id=node.id, group=group
            )
            yield Fault(node.id, node.row, "rate", tr("Needs a rate"), message)


def _loops(tree: Tree) -> Iterator[tuple[str, str]]:
    """The links that close a cycle, as (gate, input)."""
    position = {id: place for place, id in enumerate(tree.under([*filter(None, [tree.top]), *tree.nodes]))}
    return ((id, source) for id in position for source in tree.inputs(id) if position[source] >= position[id])


def drawing_warnings(tree: Tree) -> Iterator[str]:
    """What can be analysed, but is seldom meant."""
    if loose := [node.id for node in loose_nodes(tree)]:
        yield tr("Not connected to the top event, and so left out: {names}.", names=name_some(loose))
    if lone := [node.id for node in tree.used if node.kind in ("and", PRIORITY_AND, STANDBY) and len(node.inputs) == 1]:
        yield tr("Only one input, and so no redundancy: {names}. Is a second one missing?", names=name_some(lone))
