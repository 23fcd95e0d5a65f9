"""Exporting a net as PNML that PIPE reads. What PIPE has no word for goes in an element that other tools skip."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from algorithms.nets.net import MANY, Law
from algorithms.progress import Progress
from domain.core.analysis import Result
from domain.core.edits import set_setting
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.rows import Row
from domain.core.values import plain_text
from domain.nets.compiling import Compiled
from domain.nets.delays import mean_of
from domain.nets.drawing import Point, positions
from domain.nets.model import NodeRow, chosen_net, title
from domain.nets.pnml.importer import TOOL
from domain.nets.tables import NET
from domain.subject import ProjectCommand
from domain.system.psa.exporter import NOT_IN_XML
from domain.text.translation import tr
from domain.text.wording import name_some
from domain.workbook.disk import write_whole

_MARGIN = 60


def export_net(project: Project, path: Path | str) -> list[str]:
    """Write the current net, and return warnings."""
    drawn = chosen_net(project)
    compiled, points, root = Compiled(project, drawn).sound(), positions(drawn), Element("pnml")
    corner = [min(along) - _MARGIN for along in zip(*points.values(), strict=True)]
    points = {id: (x - corner[0], y - corner[1]) for id, (x, y) in points.items()}
    net = SubElement(root, "net", id="Net-One", type="P/T net")
    SubElement(net, "token", id="Default", enabled="true", red="0", green="0", blue="0")
    _keep(net, drawn.head)
    for place in drawn.places:
        _node(net, "place", place, points, initialMarking=f"Default,{place.tokens or 0}", capacity=place.capacity or 0)
    simplified = []
    for row, each in zip(drawn.transitions, compiled.net.transitions, strict=True):
        rate = repr(float(each.weight if each.is_immediate else 1 / mean_of(each.delay)))
        labels = {"timed": not each.is_immediate, "infiniteServer": each.servers == MANY, "priority": each.priority}
        _node(
            net,
            "transition",
            row,
            points,
            orientation=0,
            rate=rate if each.pace is None else f"{rate}*#({row.pace})",
            **labels,
        )
        if each.delay.law > Law.EXPONENTIAL or 1 < each.servers < MANY:
            simplified.append(title(row))
    for number, arc in enumerate(drawn.arcs):
        element = SubElement(net, "arc", id=f"arc{number}", source=arc.source or "", target=arc.target or "")
        SubElement(SubElement(element, "inscription"), "value").text = f"Default,{arc.weight or 1}"
        for step, end in enumerate((arc.source, arc.target)):
            x, y = (str(round(value)) for value in points[end or ""])
            SubElement(element, "arcpath", id=f"{step:03}", x=x, y=y, curvePoint="false")
        SubElement(element, "type", value="inhibitor" if arc.inhibits else "normal")
    indent(root)
    text = NOT_IN_XML.sub("_", tostring(root, encoding="unicode"))
    write_whole(Path(path), f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'.encode())
    if not simplified:
        return []
    return [
        tr(
            "Other programs will read these as exponential with the same mean, and with one server or all: {names}.",
            names=name_some(simplified),
        )
    ]


def _node(net: Element, tag: str, row: NodeRow, points: dict[str, Point], **labels: object) -> None:
    element, (x, y) = SubElement(net, tag, id=row.id or ""), points[row.id or ""]
    SubElement(SubElement(element, "graphics"), "position", x=f"{x:.1f}", y=f"{y:.1f}")
    for name, value in {"name": title(row), **labels}.items():
        SubElement(SubElement(element, name), "value").text = (
            str(value).lower() if isinstance(value, bool) else str(value)
        )
    _keep(element, row.but(net=None, x=None, y=None))


def _keep(element: Element, row: Row) -> None:
    cells = {name: plain_text(value) for name, value in vars(row).items() if value is not None}
    SubElement(element, "toolspecific", cells, tool=TOOL, version="1")


def _add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("project", type=Path, metavar="PROJECT")
    parser.add_argument("--out", type=Path, required=True, metavar="FILE.xml")
    parser.add_argument("--net", metavar="NAME", help="the net to write; by default the current one")


def _run(project: Project, arguments: Namespace, progress: Progress) -> tuple[Project, Result]:
    if arguments.out.suffix.lower() not in (".xml", ".pnml"):
        raise InputError(tr("{file}: the name of a PNML file ends in .xml or .pnml", file=arguments.out))
    warnings = export_net(set_setting(project, NET, arguments.net) if arguments.net else project, arguments.out)
    return project, Result("", {"file": str(arguments.out)}, (), warnings)


EXPORT_NET = ProjectCommand("export-net", "write a Petri net as PNML", _add_arguments, _run)
