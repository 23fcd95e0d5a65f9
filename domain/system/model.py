"""The trees of a project, read from their sheets. A tree may be unfinished or wrong: `faults` says where."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property

from algorithms.system.tree import Gate, Logic
from domain.core.errors import InputError
from domain.core.memo import remembered
from domain.core.project import Project, setting_place
from domain.fmea.worksheet import FMEA, Cause
from domain.system.tables import (
    BASIC,
    HOUSE,
    INHIBIT,
    NODES,
    PRIORITY_AND,
    STANDBY,
    TREE,
    TREES,
    UNDEVELOPED,
    Head,
    NodeRow,
)
from domain.text.translation import tr

FIRST_NAME = "Main"
SEPARATORS = re.compile(r"[,;\n]")


@dataclass(frozen=True)
class Node:
    id: str
    kind: str | None = BASIC  # None if it has inputs and does not say what gate it is
    description: str | None = None
    inputs: tuple[str, ...] = ()
    k: int | None = None
    asset: str | None = None
    mode_id: str | None = None
    probability: float | None = None
    rate: float | None = None
    repair_h: float | None = None
    test_h: float | None = None
    first_test_h: float | None = None
    state: bool | None = None
    component: str | None = None
    task: str | None = None
    test_repair_h: float | None = None
    common_cause: str | None = None
    error_factor: float | None = None
    share: float | None = None
    dormancy: float | None = None
    row: int = field(default=-1, compare=False)

    @property
    def is_gate(self) -> bool:
        return self.kind not in (BASIC, UNDEVELOPED, HOUSE)

    @property
    def is_event(self) -> bool:
        """Whether it is a failure with data of its own."""
        return self.kind in (BASIC, UNDEVELOPED)

    @property
    def is_typed(self) -> bool:
        return self.probability is not None or self.rate is not None

    @property
    def identity(self) -> object:
        """Equal for events that are one and the same failure."""
        if self.is_typed or not (self.asset or self.mode_id):
            return self.id
        link = self.mode_id or (self.asset, self.component and self.component.casefold())
        return link, self.repair_h, self.test_h, self.first_test_h, self.task

    @property
    def title(self) -> str:
        return f"{self.description} ({self.id})" if self.description else self.id

    def gate(self, inputs: Iterable[int]) -> Gate:
        """As a gate over numbered nodes. A house event is a constant gate, and an order is left out."""
        if self.kind == HOUSE:
            return Gate(Logic.AND if self.state else Logic.OR, ())
        logic = Logic.AND if self.kind in (INHIBIT, PRIORITY_AND, STANDBY) else Logic(str(self.kind))
        return Gate(logic, tuple(inputs), self.k or 0)

    def cells(self) -> dict[str, object]:
        return {name: getattr(self, name) for name in _COLUMNS} | {"inputs": join_ids(self.inputs)}


_COLUMNS = [column.name for column in fields(Node) if column.name != "row"]


@dataclass(frozen=True, eq=False)
class Tree:
    name: str
    nodes: Mapping[str, Node]
    stated_top: str | None = None
    in_plan: bool | None = None
    rows: tuple[int, ...] = ()  # all its rows, those without an id or with a repeated one included

    def inputs(self, id: str) -> tuple[str, ...]:
        """Those of a gate's inputs that exist."""
        return self._inputs[id]

    @cached_property
    def _inputs(self) -> dict[str, tuple[str, ...]]:
        nodes = self.nodes
        return {id: tuple(i for i in node.inputs if i in nodes) if node.is_gate else () for id, node in nodes.items()}

    @cached_property
    def parents(self) -> Mapping[str, list[str]]:
        parents: dict[str, list[str]] = {id: [] for id in self.nodes}
        for id, inputs in self._inputs.items():
            for source in dict.fromkeys(inputs):
                parents[source].append(id)
        return parents

    @cached_property
    def top(self) -> str | None:
        """The stated top, or else the free gate with most beneath it."""
        if self.stated_top in self.nodes:
            return self.stated_top
        free = [id for id, parents in self.parents.items() if not parents] or list(self.nodes)[:1]
        return max(free, key=lambda id: (self.nodes[id].is_gate, len(self.under([id]))), default=None)

    @cached_property
    def heads(self) -> list[str]:
        """The top, the head of each loose piece, and one gate of each cycle that none of those reaches."""
        found = list(dict.fromkeys([*filter(None, [self.top]), *(id for id, up in self.parents.items() if not up)]))
        reached = set(self.under(found))
        for id, node in self.nodes.items():
            if id not in reached and node.is_gate:
                found.append(id)
                reached.update(self.under([id]))
        return found

    def under(self, roots: Iterable[str]) -> list[str]:
        """The roots and all that feeds them, each after its inputs (but for a cycle)."""
        order: list[str] = []
        seen: set[str] = set()
        stack = [("", iter(roots))]
        while stack:
            for id in stack[-1][1]:
                if id not in seen:
                    seen.add(id)
                    stack.append((id, iter(self._inputs[id])))
                    break
            else:
                order.append(stack.pop()[0])
        return order[:-1]

    def above(self, ids: Iterable[str]) -> set[str]:
        """The gates that depend on any of these."""
        found, waiting = set[str](), list(ids)
        for id in waiting:
            waiting += (new := set(self.parents[id]) - found)
            found |= new
        return found

    @cached_property
    def used(self) -> list[Node]:
        """The nodes that the top depends on, the top last."""
        return [self.nodes[id] for id in self.under([self.top] if self.top else [])]

    @property
    def events(self) -> list[Node]:
        return [node for node in self.used if node.is_event]


def split_ids(text: str | None) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, SEPARATORS.split(text)))) if text else ()


def join_ids(ids: Iterable[str]) -> str | None:
    return ", ".join(ids) or None


@remembered
def trees(project: Project) -> Mapping[str, Tree]:
    """By name. A row that names no tree belongs to the first."""
    heads = {head.tree: head for head in project[TREES].records if head.tree}
    table = project[NODES]
    first = next((name for name in (*heads, *table[NodeRow.tree]) if name), FIRST_NAME)
    nodes: dict[str, dict[str, Node]] = defaultdict(dict, {name: {} for name in heads})
    rows: dict[str, list[int]] = defaultdict(list)
    for row, (name, *cells) in enumerate(
        zip(table[NodeRow.tree], *(table[column] for column in _COLUMNS), strict=True)
    ):
        id, kind, description, inputs, *data = cells
        rows[name or first].append(row)
        if id := (id or "").strip():
            node = Node(id, kind or (None if inputs else BASIC), description, split_ids(inputs), *data, row=row)  # type: ignore[misc]
            nodes[name or first].setdefault(id, node)

    def tree(name: str) -> Tree:
        head = heads.get(name, Head())
        return Tree(name, nodes[name], (head.top or "").strip() or None, head.in_plan, tuple(rows[name]))

    return {name: tree(name) for name in nodes}


def linked_asset(project: Project, node: Node) -> str | None:
    row = project[FMEA].find(node.mode_id) if node.mode_id else None
    return node.asset or (None if row is None else project[FMEA][Cause.asset][row])


def current_tree(project: Project) -> Tree | None:
    """The tree to show."""
    found = trees(project)
    return found.get(project.setting_or_default(TREE)) or next(iter(found.values()), None)


def chosen_tree(project: Project) -> Tree:
    """The tree to analyse."""
    tree, name = current_tree(project), project.setting(TREE)
    if tree and name and tree.name != name:
        raise InputError(
            tr("no tree is called “{name}”; there is {names}", name=name, names=", ".join(trees(project))),
            setting_place(TREE),
        )
    if tree is None or tree.top is None:
        raise InputError(
            tr(
                "There is no fault tree yet. Draw one in the System model panel, generate one there from the "
                "assets or the FMEA, or import an Open-PSA file."
            )
        )
    return tree
