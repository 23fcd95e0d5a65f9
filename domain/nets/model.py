"""The nets of a project, read from their sheets. A net may be unfinished or wrong: `compiling` says where."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from domain.core.errors import InputError
from domain.core.memo import remembered
from domain.core.project import Project, setting_place
from domain.core.table import TableSpec
from domain.nets.tables import ARCS, NET, NETS, PLACES, TRANSITIONS, ArcRow, NetRow, PlaceRow, TransitionRow
from domain.text.translation import tr

FIRST_NAME = "Net"
NodeRow = PlaceRow | TransitionRow


@dataclass(frozen=True, eq=False)
class DrawnNet:
    head: NetRow
    places: Sequence[PlaceRow] = ()
    transitions: Sequence[TransitionRow] = ()
    arcs: Sequence[ArcRow] = ()
    rows: Mapping[TableSpec, Sequence[int]] = field(default_factory=dict)  # of those three, on their sheets

    @property
    def name(self) -> str:
        return self.head.net or ""

    @property
    def listed(self) -> list[NodeRow]:
        return [*self.places, *self.transitions]

    @property
    def by_sheet(self) -> list[tuple[TableSpec, Sequence[NodeRow]]]:
        return [(PLACES, self.places), (TRANSITIONS, self.transitions)]

    @cached_property
    def nodes(self) -> dict[str, NodeRow]:
        """By id; of two with one id, the first."""
        nodes: dict[str, NodeRow] = {}
        for node in self.listed:
            nodes.setdefault(node.id or "", node)
        return nodes

    def is_place(self, id: str | None) -> bool:
        return isinstance(self.nodes.get(id or ""), PlaceRow)

    def cell_of(self, id: str) -> tuple[TableSpec, int]:
        spec, nodes = (PLACES, self.places) if self.is_place(id) else (TRANSITIONS, self.transitions)
        return spec, self.rows[spec][[node.id for node in nodes].index(id)]


def title(node: NodeRow) -> str:
    return node.name or node.id or ""


@remembered
def nets(project: Project) -> Mapping[str, DrawnNet]:
    """By name. A row that names no net belongs to the first, and one without an id to none."""
    heads = {head.net: head for head in project[NETS].records if head.net}
    sheets: tuple[TableSpec, ...] = (PLACES, TRANSITIONS, ARCS)
    named = [*heads, *(name for spec in sheets for name in project[spec][NetRow.net] if name)]
    first = next(iter(named), FIRST_NAME)
    rows = {name: {spec: list[int]() for spec in sheets} for name in named}
    for spec in sheets:
        for row, record in enumerate(project[spec].records):
            if (record.source or record.target) if spec is ARCS else record.id:
                rows.setdefault(record.net or first, {spec: [] for spec in sheets})[spec].append(row)

    def drawn(name: str) -> DrawnNet:
        places, transitions, arcs = ([project[spec].records[row] for row in rows[name][spec]] for spec in sheets)
        return DrawnNet(heads.get(name, NetRow(net=name)), places, transitions, arcs, rows[name])

    return {name: drawn(name) for name in rows}


def current_net(project: Project) -> DrawnNet | None:
    """The net to show."""
    found = nets(project)
    return found.get(project.setting_or_default(NET)) or next(iter(found.values()), None)


def chosen_net(project: Project) -> DrawnNet:
    """The net to analyse."""
    net, name = current_net(project), project.setting(NET)
    if net and name and net.name != name:
        message = tr("no net is called “{name}”; there is {names}", name=name, names=", ".join(nets(project)))
        raise InputError(message, setting_place(NET))
    if net is None or not net.places:
        raise InputError(
            tr("There is no net yet. Make one in the Petri nets panel or with make-net, or import a PNML file.")
        )
    return net
