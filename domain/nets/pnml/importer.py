"""Importing place-transition nets from PNML, in PIPE's dialect or the standard one."""

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from domain.core.analysis import Result
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.rows import Row
from domain.core.values import parse
from domain.nets.compiling import Compiled
from domain.nets.making.command import added
from domain.nets.model import DrawnNet, nets
from domain.nets.pnml.formulas import read_formula
from domain.nets.tables import EXPONENTIAL, IMMEDIATE, LIFE, NET, REPAIR, ArcRow, NetRow, PlaceRow, TransitionRow
from domain.system.links import linked_life
from domain.system.psa.xml_reading import Element, read_xml
from domain.text.translation import tr
from domain.text.wording import name_some

R = TypeVar("R", bound=Row)
TOOL = "Millwright"
_HIGH_LEVEL = ("hlinitialMarking", "hlinscription", "declaration")
_SPREAD = 1.5  # PIPE's drawings are too tight for labels that say more than an id


def is_pnml(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        return b"<pnml" in file.read(20_000).replace(b"\0", b"")
    return False


def import_net(project: Project, path: Path | str) -> tuple[Project, Result]:
    path = Path(path)
    root, warnings = read_xml(path)
    found = [child for child in root.children if child.tag == "net"]
    if root.tag != "pnml" or not found:
        raise root.fault(tr("this is not a PNML file: it has no <net> inside <pnml>"))
    findings = list[str]()
    for element in found:
        reader = _Reader(project, element, path)
        project, result = added(project, reader.net(), ())
        warnings += [
            *reader.warnings,
            *(f"{flaw.problem.message}." for flaw in Compiled(project, nets(project)[project.setting(NET)]).flaws[:10]),
        ]
        findings += result.findings
    return project, Result("", result.summary, (), warnings, findings)


def _within(element: Element) -> Iterator[Element]:
    waiting = list(element.children)
    for child in waiting:
        if child.tag == "page":
            waiting += child.children
        yield child


def _child(element: Element | None, tag: str) -> Element | None:
    return next((child for child in element.children if child.tag == tag), None) if element else None


def _label(element: Element, tag: str) -> str:
    if (label := _child(element, tag)) is None:
        return ""
    inner = _child(label, "value") or _child(label, "text")
    return (inner.text if inner else label.attributes.get("value", label.text)).strip()


def _ours(element: Element) -> dict[str, str]:
    """The cells that PNML has no word for, as an export left them."""
    marks = (each for each in element.children if each.tag == "toolspecific" and each.attributes.get("tool") == TOOL)
    return {name: value for mark in marks for name, value in mark.attributes.items() if name not in ("tool", "version")}


class _Reader:
    def __init__(self, project: Project, element: Element, path: Path) -> None:
        self._project, self._element, self._path, self.warnings = project, element, path, list[str]()
        self._parts = list(_within(element))
        self._parameters = {
            name: each.attributes.get("expression", "")
            for each in self._all("definition")
            for name in filter(None, map(each.attributes.get, ("id", "name")))
        }
        self._colours: dict[str, None] = {}  # that any place or arc uses
        self._spread = 1 if _ours(element) else _SPREAD

    def _all(self, *tags: str) -> list[Element]:
        return [each for each in self._parts if each.tag in tags]

    def net(self) -> DrawnNet:
        if any(inner.tag in _HIGH_LEVEL for each in self._parts for inner in (each, *each.children)):
            raise self._element.fault(
                tr("this is a coloured net, with declared types. Only nets with one kind of token are read")
            )
        twins = {each.need("id"): each.need("ref") for each in self._all("referencePlace", "referenceTransition")}
        places, transitions = [*map(self._place, self._all("place"))], [*map(self._transition, self._all("transition"))]
        arcs = [arc for each in self._all("arc") for arc in self._arcs(each, twins)]
        if len(self._colours) > 1:
            message = tr(
                "{file} is a coloured net, with the tokens {names}. Only nets with one kind of token are read.",
                file=self._path.name,
                names=name_some([*self._colours]),
            )
            raise InputError(message)
        if not places:
            raise self._element.fault(tr("the net has no place"))
        if untimed := [
            each.need("id")
            for each in self._all("transition")
            if not _child(each, "rate") and not _child(each, "timed")
        ]:
            self.warnings.append(
                tr(
                    "The file gives no timing, so a rate of 1 an hour is assumed, for {names}.",
                    names=name_some(untimed),
                )
            )
        if not _ours(self._element):
            self.warnings.append(tr("PNML has no unit of time, so its rates are taken as per hour."))
        head = self._row(NetRow, self._element, net=_label(self._element, "name") or self._path.stem)
        return DrawnNet(head, places, transitions, arcs)

    def _row(self, row_type: type[R], element: Element, **cells: object) -> R:
        cells, values = cells | _ours(element), {}
        for column in row_type.COLUMNS:
            try:
                values[column.name] = parse(column, cells.get(column.name))
            except ValueError as error:
                raise element.fault(f"{tr(column.label)}: {error}") from None
        return row_type(**values)

    def _node_cells(self, element: Element) -> dict[str, object]:
        id, name, position = (
            element.need("id"),
            _label(element, "name"),
            _child(_child(element, "graphics"), "position"),
        )
        point = {axis: read_formula(position.attributes.get(axis, ""), {}) for axis in "xy"} if position else {}
        return {"id": id, "name": None if name == id else name} | {
            axis: term[0] * self._spread for axis, term in point.items() if term
        }

    def _count(self, element: Element, tag: str, default: int) -> float:
        """A number, or pairs of a colour and a number."""
        text = _label(element, tag)
        pieces = re.split(r",(?![^(]*\))", text)
        pieces = pieces if len(pieces) > 1 else ["", text]
        total = 0.0
        for colour, number in zip(pieces[::2], [*pieces[1::2], "?"], strict=False):
            if (term := read_formula(number or str(default), self._parameters)) is None or term[1]:
                raise element.fault(
                    tr(
                        "“{text}” is not a fixed number of tokens; one that depends on the marking is not supported",
                        text=text,
                    )
                )
            total += term[0]
            if term[0] and colour.strip():
                self._colours[colour.strip()] = None
        return total

    def _place(self, element: Element) -> PlaceRow:
        tokens, capacity = self._count(element, "initialMarking", 0), self._count(element, "capacity", 0)
        return self._row(
            PlaceRow, element, tokens=tokens or None, capacity=capacity or None, **self._node_cells(element)
        )

    def _transition(self, element: Element) -> TransitionRow:
        stated = (each.attributes.get("rateDefinition") for each in element.children if each.tag == "toolspecific")
        text = next((name for name in stated if name and name in self._parameters), _label(element, "rate") or "1")
        is_timed = _label(element, "timed").lower() != "false"
        if (term := read_formula(text, self._parameters)) is None or (term[1] and not is_timed):
            raise element.fault(
                tr(
                    "the rate “{text}” of {id} is not supported: it must be a number, or for a timed transition a"
                    " number times the tokens of one place",
                    text=text,
                    id=element.need("id"),
                )
            )
        cells: dict[str, object] = {"delay": IMMEDIATE, "weight": term[0], "priority": _label(element, "priority")}
        if is_timed:
            servers = 0 if _label(element, "infiniteServer").lower() == "true" else None
            cells = {"delay": EXPONENTIAL, "rate": term[0], "pace": term[1], "servers": servers}
        row = self._row(TransitionRow, element, **(cells if not _ours(element) else {}), **self._node_cells(element))
        if row.delay in (LIFE, REPAIR) and linked_life(self._project, row.asset, row.component, row.mode_id) is None:
            self.warnings.append(
                tr("This project lacks what {id} was linked to, so it keeps its mean rate.", id=row.id)
            )
            return self._row(
                TransitionRow,
                Element("", {}, element.file, element.line),
                **cells,
                **self._node_cells(element),
                unit=row.unit,
            )
        return row

    def _arcs(self, element: Element, twins: dict[str, str]) -> list[ArcRow]:
        source, target = (twins.get(end, end) for end in map(element.need, ("source", "target")))
        kind = (_label(element, "type") or element.attributes.get("type", "normal")).lower()
        if kind not in ("normal", "inhibitor", "inhibition", "test", "read"):
            raise element.fault(tr("an arc of the type “{kind}” is not supported", kind=kind))
        inhibits = kind.startswith("inhibit")
        if not (weight := self._count(element, "inscription", 1) or int(inhibits)):
            return []
        arc = self._row(
            ArcRow,
            element,
            source=source,
            target=target,
            weight=None if weight == 1 else weight,
            inhibits=inhibits or None,
        )
        return [arc, arc.but(source=target, target=source)] if kind in ("test", "read") else [arc]
