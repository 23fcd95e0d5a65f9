"""The gates and events of an Open-PSA file, by their scoped names."""

from collections import defaultdict
from dataclasses import dataclass, replace

from domain.core.values import MAX_CELL_CHARACTERS
from domain.system.editing.edits import as_id
from domain.system.model import Node
from domain.system.psa.common_cause import GROUP, group_causes, group_members
from domain.system.psa.expressions import TRUTH, Expressions, Scope
from domain.system.psa.notes import GROUPED, UNDEFINED
from domain.system.psa.xml_reading import Element
from domain.system.tables import BASIC, HOUSE, INHIBIT, UNDEVELOPED
from domain.text.translation import phrase, tr, trn
from domain.text.wording import name_some

MISSION_MARK = "mission-time"  # the attribute of a parameter that stands for the mission time
_CONTAINERS = ("define-fault-tree", "define-component", "model-data")
_EVENTS = {"define-gate": "gate", "define-basic-event": "basic-event", "define-house-event": "house-event"}
_REFERENCES = ("event", *_EVENTS.values())
_PLAIN_NAMES = {
    "define-event-tree": phrase("event trees"),
    "define-initiating-event": phrase("event trees"),
    "define-substitution": phrase("substitutions"),
    "define-alignment": phrase("mission phases"),
    "include": phrase("included files"),
}
_INPUTS_PER_PART = 100


@dataclass(eq=False)
class _Definition:
    element: Element
    scope: Scope
    id: str

    @property
    def body(self) -> Element | None:
        parts = [child for child in self.element.children if child.tag not in ("label", "attributes")]
        if len(parts) > 1:
            raise parts[1].fault(tr("“{id}” has a second definition, <{tag}>", id=self.id, tag=parts[1].tag))
        return next(iter(parts), None)

    @property
    def label(self) -> str | None:
        text = " ".join(word for child in self.element.children if child.tag == "label" for word in child.text.split())
        return text[:MAX_CELL_CHARACTERS] or None

    @property
    def marks(self) -> dict[str, str]:
        lists = (child.children for child in self.element.children if child.tag == "attributes")
        return {each.attributes.get("name", ""): each.attributes.get("value", "") for found in lists for each in found}


class PsaModel:
    def __init__(self, root: Element, mission_h: float) -> None:
        if root.tag not in ("opsa-mef", "open-psa"):
            raise root.fault(tr("this is not an Open-PSA file: it begins with <{tag}>, not <opsa-mef>", tag=root.tag))
        self.nodes: dict[str, Node] = {}
        self.tree_of: dict[str, str] = {}  # each defined gate's fault tree
        self.marks: dict[str, dict[str, str]] = {}
        self.notes: dict[str, list[str]] = defaultdict(list)  # what there is to tell -> the names it is about
        self.stated_mission_h: float | None = None
        self._found: dict[tuple[bool, str], _Definition] = {}  # by (is a parameter, path or public name)
        self._taken: set[str] = set()
        self._numbers: dict[str, int] = defaultdict(int)
        self._pending: list[tuple[str, Element, Scope]] = []
        self._groups: list[tuple[Element, Scope, list[str]]] = []  # each with its members' ids
        definitions = self._collect(root)
        self._expressions = Expressions(self._parameter, self.stated_mission_h or mission_h)
        for definition in definitions:
            self._define(definition)
        for group in self._groups:
            self._define_group(*group)
        for id, formula, scope in self._pending:  # grows as nested formulas are met
            self._read_formula(id, formula, scope)

    def _collect(self, root: Element) -> list[_Definition]:
        definitions = []
        stack: list[tuple[Element, Scope, str]] = [(child, (), "public") for child in reversed(root.children)]
        while stack:
            element, scope, role = stack.pop()
            role = element.attributes.get("role", role)
            if element.tag in _CONTAINERS:
                inner = scope if element.tag == "model-data" else (*scope, element.need("name"))
                stack += ((child, inner, role) for child in reversed(element.children))
            elif element.tag in _EVENTS:
                definitions.append(self._register(element, scope, role))
            elif element.tag == "define-parameter":
                self._note_parameter(self._register(element, scope, role))
            elif element.tag == GROUP:
                members = [self._register(_as_basic_event(each), scope, role).id for each in group_members(element)]
                self._groups.append((element, scope, members))
            elif element.tag not in ("label", "attributes"):
                name = f"<{element.tag}>"
                if element.tag in _PLAIN_NAMES:
                    name += f" ({tr(_PLAIN_NAMES[element.tag])})"
                raise element.fault(tr("{name} is not supported, so nothing was imported", name=name))
        return definitions

    def _register(self, element: Element, scope: Scope, role: str) -> _Definition:
        name, is_parameter = element.need("name"), element.tag == "define-parameter"
        definition = _Definition(element, scope, name if role == "public" else ".".join((*scope[1:], name)))
        for key in {".".join((*scope, name)), name} if role == "public" else {".".join((*scope, name))}:
            if (first := self._found.setdefault((is_parameter, key), definition)) is not definition:
                raise element.fault(
                    tr("“{name}” is defined twice; first on line {line}", name=name, line=first.element.line)
                )
        if not is_parameter:
            definition.id = self._claim(as_id(definition.marks.get("original-id") or definition.id))
        return definition

    def _note_parameter(self, definition: _Definition) -> None:
        if MISSION_MARK in definition.marks and (body := definition.body):
            own = replace(definition.element, tag="parameter", children=[])
            self.stated_mission_h = Expressions(self._parameter, 0).value(own, definition.scope)
            if self.stated_mission_h <= 0:
                raise body.fault(tr("the mission time is not above 0"))
            body.tag, body.attributes = "system-mission-time", {"unit": definition.element.attributes.get("unit", "")}

    def _claim(self, wanted: str) -> str:
        id = wanted
        while id in self._taken:
            self._numbers[wanted] += 1
            id = f"{wanted}_{self._numbers[wanted]}"
        self._taken.add(id)
        return id

    def _look_up(self, is_parameter: bool, name: str, scope: Scope) -> _Definition | None:
        """In its own container, then among the public names, as SCRAM does; failing that, in those around it."""
        paths = (".".join((*scope[:depth], name)) for depth in (len(scope), 0, *range(len(scope) - 1, 0, -1)))
        return next((self._found[is_parameter, path] for path in paths if (is_parameter, path) in self._found), None)

    def _parameter(self, reference: Element, scope: Scope) -> tuple[Element, Scope, str | None]:
        definition = self._look_up(True, reference.need("name"), scope)
        if definition is None or (body := definition.body) is None:
            raise reference.fault(tr("the parameter “{name}” is not defined in this file", name=reference.need("name")))
        declared, used = (each.attributes.get("unit") for each in (definition.element, reference))
        if declared and used and declared != used:
            raise reference.fault(
                tr(
                    "“{name}” is defined in {declared}, and used in {used}",
                    name=definition.id,
                    declared=declared,
                    used=used,
                )
            )
        return body, definition.scope, declared or used

    def _define(self, definition: _Definition) -> None:
        id, element, body = definition.id, definition.element, definition.body
        node, self.marks[id] = Node(id, description=definition.label), definition.marks
        if element.tag == "define-gate":
            if body is None:
                raise element.fault(tr("the gate “{id}” has no formula", id=id))
            self.tree_of[id] = definition.scope[0] if definition.scope else ""
            self._pending.append((id, body, definition.scope))
        elif element.tag == "define-house-event":
            node = replace(node, kind=HOUSE, state=_truth(body) if body else False)
        elif body:
            node = replace(node, **self._expressions.event_cells(body, definition.scope))
            for note in self._expressions.met:
                self.notes[note].append(id)
        is_undeveloped = node.is_event and not self.tree_of.get(id) and definition.marks.get("flavor") == UNDEVELOPED
        self.nodes[id] = replace(node, kind=UNDEVELOPED) if is_undeveloped else node

    def _define_group(self, group: Element, scope: Scope, members: list[str]) -> None:
        """Each member becomes an OR gate over its own failure and the causes that it shares."""
        name, self._expressions.met = group.need("name"), set()
        law, causes = group_causes(group, members, lambda expression: self._expressions.value(expression, scope))
        cells = self._expressions.event_cells(law, scope)
        ids = {
            failing: self._claim(as_id(f"{failing[0]} alone" if len(failing) == 1 else f"{name} {'+'.join(failing)}"))
            for failing in causes
        }
        for member in members:
            self.nodes[member], self.marks[member] = Node(member), {}
            self._set_gate(member, "or", [id for failing, id in ids.items() if member in failing])
        for failing, id in ids.items():
            words = tr("Common cause of {names}", names=name_some(list(failing))) if len(failing) > 1 else None
            scaled = "share" if "rate" in cells else "probability"
            self.nodes[id] = Node(id, BASIC, words, **cells | {scaled: causes[failing] * cells.get(scaled, 1)})
        for note in (GROUPED, *self._expressions.met):
            self.notes[note].append(name)

    def _read_formula(self, id: str, formula: Element, scope: Scope) -> None:
        tag, size = formula.tag, len(formula.children)
        if tag in (*_REFERENCES, "constant"):
            self._set_gate(id, "or", [self._input(id, formula, scope)])
            return
        if tag not in ("and", "or", "not", "xor", "atleast", "nand", "nor", "iff", "imply", "cardinality", "null"):
            raise formula.fault(tr("the gate <{tag}> is not supported", tag=tag))
        if (needed := {"not": 1, "null": 1, "imply": 2, "iff": 2}.get(tag, size)) != size:
            raise formula.fault(
                trn(
                    "<{tag}> takes {count} input, not {size}",
                    "<{tag}> takes {count} inputs, not {size}",
                    needed,
                    tag=tag,
                    size=size,
                )
            )
        inputs = [self._input(id, child, scope) for child in formula.children]
        if tag in ("nand", "nor", "iff"):
            self._set_gate(id, "not", [self._helper(id, {"nand": "and", "nor": "or", "iff": "xor"}[tag], inputs)])
        elif tag == "imply":
            self._set_gate(id, "or", [self._helper(id, "not", inputs[:1]), inputs[1]])
        elif tag == "cardinality":
            least, most = formula.whole("min"), formula.whole("max")
            enough = self._helper(id, "atleast", inputs, least)
            excess = [self._helper(id, "not", [self._helper(id, "atleast", inputs, most + 1)])] if most < size else []
            self._set_gate(id, "and", [enough, *excess])
        else:
            self._set_gate(
                id, "or" if tag == "null" else tag, inputs, formula.whole("min") if tag == "atleast" else None
            )

    def _set_gate(self, id: str, kind: str, inputs: list[str], k: int | None = None) -> None:
        if kind == "and" and len(inputs) == 2 and self.marks[id].get("flavor") == INHIBIT:
            kind = INHIBIT
        if k == 0:  # at least none: always so
            kind, k, inputs = "or", None, [self._constant(id, True), *inputs]
        while kind in ("and", "or", "xor") and len(", ".join(inputs)) > MAX_CELL_CHARACTERS:
            starts = range(0, len(inputs), _INPUTS_PER_PART)
            inputs = [self._helper(id, kind, inputs[start : start + _INPUTS_PER_PART]) for start in starts]
        self.nodes[id] = replace(self.nodes[id], kind=kind, inputs=tuple(inputs), k=k)

    def _nested(self, parent: str) -> str:
        """A formula inside another becomes a gate named after the one that it is in."""
        id = self._claim(self.marks[parent].get("named after", parent))
        self.nodes[id], self.marks[id] = Node(id), {"named after": self.marks[parent].get("named after", parent)}
        return id

    def _helper(self, parent: str, kind: str, inputs: list[str], k: int | None = None) -> str:
        self._set_gate(id := self._nested(parent), kind, inputs, k)
        return id

    def _constant(self, parent: str, state: bool) -> str:
        id = self._nested(parent)
        self.nodes[id] = Node(id, HOUSE, "Always" if state else "Never", state=state)
        return id

    def _input(self, parent: str, element: Element, scope: Scope) -> str:
        if element.tag == "constant":
            return self._constant(parent, _truth(element))
        if element.tag not in _REFERENCES:
            self._pending.append((id := self._nested(parent), element, scope))
            return id
        name, stated = element.need("name"), element.attributes.get("type", element.tag)
        definition = self._look_up(False, name, scope)
        if definition is None:
            if stated in ("gate", "house-event"):
                raise element.fault(tr("the <{stated}> “{name}” is not defined in this file", stated=stated, name=name))
            definition = self._register(_as_basic_event(element), (), "public")
            self.nodes[definition.id] = Node(definition.id, BASIC)
            self.notes[UNDEFINED].append(definition.id)
        if stated not in ("event", actual := _EVENTS[definition.element.tag]):
            raise element.fault(
                tr(
                    "“{name}” is used as <{stated}>, but line {line} defines it as <{actual}>",
                    name=name,
                    stated=stated,
                    line=definition.element.line,
                    actual=actual,
                )
            )
        return definition.id


def _truth(element: Element) -> bool:
    if element.tag not in ("constant", "bool") or (truth := TRUTH.get(element.need("value").lower())) is None:
        raise element.fault(tr('expected <constant value="true"/> or <constant value="false"/>'))
    return truth


def _as_basic_event(reference: Element) -> Element:
    return Element("define-basic-event", {"name": reference.need("name")}, reference.file, reference.line)
