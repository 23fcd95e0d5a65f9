"""Edits of a net. Each returns a new project, or raises InputError and changes nothing."""

import json
from collections.abc import Collection, Iterable, Mapping
from itertools import count

from domain.core.columns import Column
from domain.core.edits import set_cells
from domain.core.errors import InputError
from domain.core.project import Project
from domain.core.rows import Row
from domain.core.table import TableSpec
from domain.core.values import parse
from domain.nets.condition import quoted, renamed
from domain.nets.drawing import Point, laid_out, positions
from domain.nets.model import DrawnNet, nets
from domain.nets.tables import (
    ARCS,
    EXPONENTIAL,
    IMMEDIATE,
    NET,
    NETS,
    PLACES,
    SHEETS,
    TRANSITIONS,
    ArcRow,
    NetRow,
    PlaceRow,
    TransitionRow,
)
from domain.system.editing.edits import free_name
from domain.text.translation import tr

PLACE = "place"  # beside the delays, what a new node can be


def add_net(project: Project, net: DrawnNet) -> Project:
    """It becomes the current one, numbered if its name is taken."""
    project, name = _with_heads(project), free_name(net.name, nets(project))
    project = project.with_tables(project[NETS].appended(NETS.holding([net.head.but(net=name)])))
    return _extended(project, name, net).with_setting(NET, name)


def blank_net(project: Project) -> Project:
    return add_net(project, DrawnNet(NetRow(net=tr("Net"))))


def _parts(net: DrawnNet) -> list[tuple[TableSpec, Iterable[Row]]]:
    return [(PLACES, net.places), (TRANSITIONS, net.transitions), (ARCS, net.arcs)]


def _extended(project: Project, name: str, more: DrawnNet) -> Project:
    return project.with_tables(
        *(project[spec].appended(spec.holding(row.but(net=name) for row in rows)) for spec, rows in _parts(more))
    )


def _with_heads(project: Project) -> Project:
    """With what hand-typed sheets may leave unsaid written out: each net's row, and the net of every other row."""
    found = nets(project)
    tables = [
        project[NETS].appended(NETS.holding(NetRow(net=name) for name in found if project[NETS].find(name) is None))
    ]
    for spec in SHEETS[1:]:
        owners = {(row, NetRow.net): name for name, net in found.items() for row in net.rows[spec]}
        tables.append(project[spec].with_cells(owners) if None in project[spec][NetRow.net] else project[spec])
    return project.with_tables(*tables)


def set_head(project: Project, name: str, column: Column, value: object) -> Project:
    if column is NetRow.net and not (value := str(value or "").strip()):
        raise InputError(tr("A net needs a name."))
    project = _with_heads(project)
    project = set_cells(project, NETS, {(project[NETS].find(name) or 0, column.name): value})
    return project.with_setting(NET, value) if column is NetRow.net else project


def delete_net(project: Project, name: str) -> Project:
    tables = [_with_heads(project)[spec] for spec in SHEETS]
    kept = (table.without_rows(row for row, net in enumerate(table[NetRow.net]) if net == name) for table in tables)
    return project.with_tables(*kept).with_setting(NET, None)


def new_id(taken: Collection[str], kind: str) -> str:
    return next(id for number in count(1) if (id := f"{'P' if kind == PLACE else 'T'}{number}") not in taken)


def add_node(project: Project, name: str, id: str, kind: str, at: Point, after: str | None = None) -> Project:
    """With an arc from `after`, if that is of the other kind."""
    project, (x, y) = move(project, name, {}), map(float, at)
    if kind == PLACE:
        more = DrawnNet(NetRow(), places=[PlaceRow(id=id, x=x, y=y)])
    else:
        more = DrawnNet(
            NetRow(),
            transitions=[TransitionRow(id=id, delay=kind, mean_h=1.0 if kind == EXPONENTIAL else None, x=x, y=y)],
        )
    project = _extended(project, name, more)
    return connect(project, name, after, id) if after and not arc_refusal(nets(project)[name], after, id) else project


def arc_refusal(net: DrawnNet, source: str, target: str, inhibits: bool = False) -> str | None:
    if net.is_place(source) == net.is_place(target):
        return tr("An arc joins a place and a transition.")
    return tr("An inhibitor arc leads from a place to a transition.") if inhibits and not net.is_place(source) else None


def connect(project: Project, name: str, source: str, target: str, inhibits: bool = False) -> Project:
    """An arc that is drawn again gains weight."""
    net = nets(project)[name]
    if reason := arc_refusal(net, source, target, inhibits):
        raise InputError(reason)
    for number, arc in enumerate(net.arcs):
        if (arc.source, arc.target, bool(arc.inhibits)) == (source, target, inhibits):
            return set_arc(project, name, number, ArcRow.weight, (arc.weight or 1) + 1)
    return _extended(
        project, name, DrawnNet(NetRow(), arcs=[ArcRow(source=source, target=target, inhibits=inhibits or None)])
    )


def set_arc(project: Project, name: str, number: int, column: Column, value: object) -> Project:
    net = nets(project)[name]
    if column is ArcRow.inhibits and value and not net.is_place(net.arcs[number].source):
        raise InputError(tr("An inhibitor arc leads from a place to a transition."))
    return set_cells(project, ARCS, {(net.rows[ARCS][number], column.name): value})


def set_node(project: Project, name: str, id: str, column: Column, value: object) -> Project:
    """A mean time and a rate say the same, so one clears the other."""
    if column.name == PlaceRow.id.name:
        return _rename(project, name, id, str(value or "").strip())
    spec, row = nets(project)[name].cell_of(id)
    cells = {(row, column.name): value}
    if column in (TransitionRow.mean_h, TransitionRow.rate) and value is not None:
        cells = dict.fromkeys([(row, TransitionRow.mean_h.name), (row, TransitionRow.rate.name)], None) | cells
    if column is TransitionRow.delay and value == IMMEDIATE:
        cells[row, TransitionRow.servers.name] = None
    return set_cells(project, spec, cells)


def _rename(project: Project, name: str, old: str, new: str) -> Project:
    net = nets(project)[name]
    if not new or (new != old and new in net.nodes):
        raise InputError(tr("An id must be one that no other place or transition of this net has."))
    naming = {
        PLACES: [PlaceRow.id],
        TRANSITIONS: [TransitionRow.id, TransitionRow.pace],
        ARCS: [ArcRow.source, ArcRow.target],
    }
    for spec, rows in net.rows.items():
        cells = {
            (row, column.name): new for row in rows for column in naming[spec] if project[spec][column][row] == old
        }
        project = set_cells(project, spec, cells)
    return set_head(project, name, NetRow.down, renamed(net.head.down, old, new)) if net.head.down else project


def mark_as_down(project: Project, name: str, id: str) -> Project:
    """The system is also down while this place is marked."""
    return set_head(project, name, NetRow.down, " or ".join(filter(None, [nets(project)[name].head.down, quoted(id)])))


def move(project: Project, name: str, points: Mapping[str, Point]) -> Project:
    """Nodes that were laid out automatically keep the places where they are seen."""
    net = nets(project)[name]
    points = positions(net) | dict(points)
    for spec, nodes in net.by_sheet:
        cells = {
            (row, column.name): float(round(value))
            for row, node in zip(net.rows[spec], nodes, strict=True)
            if (point := points[node.id or ""]) != (node.x, node.y)
            for column, value in zip((PlaceRow.x, PlaceRow.y), point, strict=True)
        }
        project = set_cells(project, spec, cells) if cells else project
    return project


def tidy(project: Project, name: str) -> Project:
    return move(project, name, laid_out(nets(project)[name]))


def delete(project: Project, name: str, ids: Collection[str], arcs: Collection[int] = ()) -> Project:
    project = _with_heads(project)
    net = nets(project)[name]
    gone = {
        PLACES: [place.id in ids for place in net.places],
        TRANSITIONS: [transition.id in ids for transition in net.transitions],
        ARCS: [number in arcs or arc.source in ids or arc.target in ids for number, arc in enumerate(net.arcs)],
    }
    return project.with_tables(
        *(
            project[spec].without_rows(row for row, goes in zip(rows, gone[spec], strict=True) if goes)
            for spec, rows in net.rows.items()
        )
    )


def copied(net: DrawnNet, ids: Collection[str]) -> bytes:
    """These nodes, and the arcs between them."""
    points = positions(net)
    nodes = [
        [vars(node) | dict(zip("xy", points[node.id or ""], strict=True)) for node in own if node.id in ids]
        for own in (net.places, net.transitions)
    ]
    return json.dumps([*nodes, [vars(arc) for arc in net.arcs if arc.source in ids and arc.target in ids]]).encode()


def pasted(net: DrawnNet, clip: bytes) -> DrawnNet:
    """What `paste` adds: beside the original, under ids that are free."""
    try:
        places, transitions, arcs = (
            [row_type(**{name: parse(spec.column(name), value) for name, value in row.items()}) for row in rows]
            for spec, row_type, rows in zip(
                SHEETS[1:], (PlaceRow, TransitionRow, ArcRow), json.loads(clip), strict=True
            )
        )
    except (AttributeError, KeyError, TypeError, ValueError):
        raise InputError(tr("Copy a part of a net first.")) from None
    clipped, ids = DrawnNet(NetRow(), places, transitions, arcs), dict[str | None, str]()
    for id in clipped.nodes:
        ids[id] = free_name(id, [*net.nodes, *ids.values()])
    units = {node.unit for node in net.nodes.values() if node.unit}

    def cells(node: PlaceRow | TransitionRow) -> dict[str, object]:
        unit = node.unit and free_name(node.unit, units)
        return {"id": ids[node.id], "unit": unit, "x": (node.x or 0) + 40, "y": (node.y or 0) + 60}

    return DrawnNet(
        NetRow(),
        [place.but(**cells(place)) for place in clipped.places],
        [each.but(**cells(each), pace=ids.get(each.pace, each.pace)) for each in clipped.transitions],
        [arc.but(source=ids.get(arc.source), target=ids.get(arc.target)) for arc in clipped.arcs],
    )


def paste(project: Project, name: str, clip: bytes) -> Project:
    return _extended(move(project, name, {}), name, pasted(nets(project)[name], clip))
