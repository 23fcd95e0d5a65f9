"""Exporting a fault tree in the Open-PSA Model Exchange Format, in the forms that SCRAM accepts too."""

import re
import unicodedata
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from algorithms.progress import Progress
from algorithms.system.events import Component
from domain.core.analysis import Result
from domain.core.edits import set_setting
from domain.core.errors import InputError
from domain.core.project import Project
from domain.subject import ProjectCommand
from domain.system.checks import drawing_warnings, require_sound
from domain.system.common_causes import with_common_causes
from domain.system.event_data import event_assumptions, event_numbers
from domain.system.model import Node, chosen_tree
from domain.system.psa.definitions import MISSION_MARK
from domain.system.quantities import data_of
from domain.system.tables import (
    BASIC,
    HOUSE,
    INHIBIT,
    MISSION,
    NODES,
    PRIORITY_AND,
    REPAIRS,
    STANDBY,
    TREE,
    UNDEVELOPED,
)
from domain.text.translation import phrase, tr
from domain.text.wording import name_some
from domain.workbook.disk import write_whole

_MOST_REPEATS = 10  # each one doubles the formula of a k-of-n gate
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def export_tree(project: Project, path: Path | str) -> list[str]:
    """Write the current tree, and return warnings."""
    writer = _Writer(project)
    indent(root := writer.model())
    write_whole(Path(path), tostring(root, encoding="utf-8", xml_declaration=True) + b"\n")
    return writer.warnings


def _identifier(text: str) -> str:
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    name = re.sub(r"[^\w-]+|-(?=-|$)", "_", plain)
    return name if re.match("[A-Za-z_]", name) else f"e{name}"


class _Writer:
    def __init__(self, project: Project) -> None:
        self.project, self.tree = project, chosen_tree(project)
        require_sound(project, self.tree, with_data=False)
        self.hours, self.repairs = project.setting(MISSION), project.setting(REPAIRS)
        for node in self.tree.used:
            if node.kind in (PRIORITY_AND, STANDBY):
                message = tr("{id} depends on the order of failures, which Open-PSA cannot say", id=node.id)
                raise InputError(message, project[NODES].place(node.row, "kind"))
        drawn = self.tree
        self.tree, self.data = with_common_causes(
            project, drawn, data_of(project, drawn.events, self.hours, self.repairs)
        )
        numbers, self.events = event_numbers(self.tree)
        self.warnings = [*drawing_warnings(drawn), *event_assumptions(drawn, self.data.values())]
        simplified = [id for id, each in self.data.items() if each.component.other_tests or each.component.untested_h]
        notes = {
            phrase("Written without a probability: {names}."): [n.id for n in self.events if n.id not in self.data],
            phrase("Written as OR gates over their own failure and a common cause: {names}."): [
                n.id for n in self.events if n.common_cause
            ],
            phrase("Written with one test interval, and as new at the start: {names}."): simplified,
        }
        self.warnings += (tr(words, names=name_some(ids)) for words, ids in notes.items() if ids)
        self.names: dict[str, str] = {}
        uses = Counter[str]()
        for node in self.tree.used:
            name = _identifier(node.id)
            while uses[name.lower()]:
                uses[name.lower()] += 1
                name = f"{name}_{uses[name.lower()]}"
            uses[name.lower()], self.names[node.id] = 1, name
        self.names.update({id: self.names[self.events[number].id] for id, number in numbers.items()})

    def model(self) -> Element:
        root, top = Element("opsa-mef"), self.tree.used[-1]
        name = _identifier(self.tree.name)
        gates, data = SubElement(root, "define-fault-tree", name=name), SubElement(root, "model-data")
        if not top.is_gate:
            SubElement(gates, "define-gate", name=f"{self.names[top.id]}_top").append(self._reference(top.id))
        for node in reversed(self.tree.used):
            if node.is_gate:
                marks = {"original-tree": self.tree.name if node is top and name != self.tree.name else None}
                self._define(gates, "define-gate", node, marks).append(self._formula(node))
            elif node.kind == HOUSE:
                house = self._define(data, "define-house-event", node, {})
                SubElement(house, "constant", value="true" if node.state else "false")
        for node in self.events:
            self._add_event(data, node)
        if self.hours != MISSION.default:  # the format itself leaves the mission time to whoever reads the file
            parameter = SubElement(data, "define-parameter", name=MISSION_MARK, unit="hours")
            SubElement(SubElement(parameter, "attributes"), "attribute", name=MISSION_MARK, value="yes")
            parameter.append(_float(self.hours))
        return root

    def _define(self, parent: Element, tag: str, node: Node, marks: Mapping[str, str | None]) -> Element:
        element = SubElement(parent, tag, name=self.names[node.id])
        if label := NOT_IN_XML.sub(" ", node.description or "").strip():
            SubElement(element, "label").text = label
        marks = {"original-id": node.id if node.id != self.names[node.id] else None, **marks}
        marks["flavor"] = node.kind if node.kind in (INHIBIT, UNDEVELOPED) else None
        if any(marks.values()):
            listed = SubElement(element, "attributes")
            for name, value in marks.items():
                if value:
                    SubElement(listed, "attribute", name=name, value=NOT_IN_XML.sub("_", value))
        return element

    def _add_event(self, parent: Element, node: Node) -> None:
        derived = [name for name in ("probability", "rate", "repair_h") if getattr(node, name) is None]
        marks = {"linked-asset": node.asset, "linked-part": node.component, "linked-mode": node.mode_id}
        if node.common_cause:  # its rate is written less the common cause, which a link would undo
            marks = {}
        marks["from-link"] = None if node.is_typed or not any(marks.values()) else " ".join(derived)
        element = self._define(parent, "define-basic-event", node, marks)
        if node.id in self.data:
            element.append(self._expression(self.data[node.id].component, node.error_factor))

    def _expression(self, part: Component, error_factor: float | None) -> Element:
        if part.rate is None:
            return _uncertain(part.at_start * part.share, error_factor)
        tested, repair_h = self.repairs and part.test_h, part.repair_h if self.repairs else None
        if (part.at_start if tested else repair_h == 0) or part.rate == 0:  # no law of the format says this
            return _float(part.unavailability(self.hours) if self.repairs else part.at_start)
        if tested:
            tag, values = (
                "periodic-test",
                [part.rate, tested, tested if part.first_test_h is None else part.first_test_h],
            )
            if part.test_repair_h:
                values.insert(1, 1 / part.test_repair_h)
        elif repair_h or part.at_start:
            tag, values = "GLM", [part.at_start, part.rate, 1 / repair_h if repair_h else 0]
        else:
            tag, values = "exponential", [part.rate]
        time = (
            Element("system-mission-time") if self.hours == MISSION.default else Element("parameter", name=MISSION_MARK)
        )
        arguments = [*map(_float, values), time]
        arguments[int(tag == "GLM")] = _uncertain(part.rate, error_factor)
        law = _holding(tag, arguments)
        return law if part.share == 1 else _holding("mul", [_float(part.share), law])

    def _reference(self, id: str) -> Element:
        tag = {BASIC: "basic-event", UNDEVELOPED: "basic-event", HOUSE: "house-event"}.get(
            str(self.tree.nodes[id].kind), "gate"
        )
        return Element(tag, name=self.names[id])

    def _formula(self, node: Node) -> Element:
        """The format takes each input once, though two events with one link count twice."""
        references = {self.names[id]: self._reference(id) for id in node.inputs}
        inputs = Counter(references[self.names[id]] for id in node.inputs)
        formula = self._logic(node, inputs)
        # An input that cancels out is still named, or a gate would be read as another tree's top.
        if idle := [source for source in inputs if source not in formula.iter()]:
            return _holding("or", [formula, _holding("and", [_never(), *idle])])
        return formula

    def _logic(self, node: Node, inputs: Counter[Element]) -> Element:
        if node.kind == "not":
            return _holding("not", list(inputs))
        if node.kind == "xor":
            return _odd([source for source, times in inputs.items() if times % 2])
        if node.kind != "atleast":
            return _at_least(1 if node.kind == "or" else len(inputs), [(source, 1) for source in inputs])
        if sum(times > 1 for times in inputs.values()) > _MOST_REPEATS:
            message = tr(
                "{id} counts more than {most_repeats} of its inputs twice, which Open-PSA cannot say",
                id=node.id,
                most_repeats=_MOST_REPEATS,
            )
            raise InputError(message, self.project[NODES].place(node.row, "inputs"))
        return _at_least(node.k or 1, inputs.most_common())


def _at_least(k: int, counted: Sequence[tuple[Element, int]]) -> Element:
    """Each input comes with how often it counts, the most often first."""
    if k > sum(times for _, times in counted):
        return _never()
    (first, times), *rest = counted
    inputs = [source for source, _ in counted]
    if not rest:
        return first
    if times > 1:
        with_it = _holding("and", [first, _at_least(k - times, rest)]) if k > times else first
        without = _at_least(k, rest)
        return with_it if without.tag == "constant" else _holding("or", [with_it, without])
    if k in (1, len(inputs)):
        return _holding("or" if k == 1 else "and", inputs)
    return _holding("atleast", inputs, min=str(k))


def _never() -> Element:
    return Element("constant", value="false")


def _float(value: float) -> Element:
    return Element("float", value=repr(float(value)))


def _uncertain(mean: float, error_factor: float | None) -> Element:
    if not mean or (error_factor or 1) == 1:
        return _float(mean)
    return _holding("lognormal-deviate", [*map(_float, (mean, error_factor or 1, 0.95))])


def _holding(tag: str, children: Sequence[Element], **attributes: str) -> Element:
    element = Element(tag, attributes)
    element.extend(children)
    return element


def _odd(inputs: Sequence[Element]) -> Element:
    if not inputs:
        return _never()
    half = len(inputs) // 2
    return _holding("xor", [_odd(inputs[:half]), _odd(inputs[half:])]) if half else inputs[0]


def _add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("project", type=Path, metavar="PROJECT")
    parser.add_argument("--out", type=Path, required=True, metavar="FILE.xml")
    parser.add_argument("--tree", metavar="NAME", help="the tree to write; by default the current one")


def _run(project: Project, arguments: Namespace, progress: Progress) -> tuple[Project, Result]:
    if arguments.out.suffix.lower() != ".xml":
        raise InputError(tr("{out}: the name of an Open-PSA file ends in .xml", out=arguments.out))
    warnings = export_tree(set_setting(project, TREE, arguments.tree) if arguments.tree else project, arguments.out)
    return project, Result("", {"file": str(arguments.out)}, (), warnings)


EXPORT_TREE = ProjectCommand("export-tree", "write a fault tree as Open-PSA XML", _add_arguments, _run)
