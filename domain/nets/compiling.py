"""A drawn net as the numbered one that the algorithms take, or what is wrong with it."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from algorithms.nets.net import MANY, Count, Delay, Law, Net, Transition
from domain.core.columns import Column, Setting
from domain.core.errors import InputError, Place, Problem
from domain.core.project import Project, setting_place
from domain.core.table import TableSpec
from domain.nets.condition import read_condition
from domain.nets.delays import Lacks, Timing, timing
from domain.nets.model import DrawnNet, nets
from domain.nets.tables import ARCS, NETS, PLACES, TRANSITIONS, ArcRow, NetRow, PlaceRow, TransitionRow
from domain.text.translation import tr
from domain.text.wording import name_some

DOWN = Setting("down", "Down when", scope="net", help="Stands in for the net's own condition, as for an imported net.")


@dataclass(frozen=True)
class Flaw:
    id: str | None  # of the node to mark
    problem: Problem


class Compiled:
    """Places and transitions keep their order. `net` is only sound if there are no `flaws`."""

    def __init__(self, project: Project, drawn: DrawnNet) -> None:
        self._project, self.drawn, self.flaws = project, drawn, list[Flaw]()
        self._number = {place.id or "": number for number, place in enumerate(drawn.places)}
        self.timings = [self._timing(number, row) for number, row in enumerate(drawn.transitions)]
        self._check_nodes()
        takes, gives, bars = self._arcs()
        transitions = [
            Transition(
                each.delay,
                takes[row.id],
                gives[row.id],
                bars[row.id],
                1 if row.weight is None else row.weight,
                1 if row.priority is None else row.priority,
                MANY if row.servers == 0 else row.servers or 1,
                self._number.get(row.pace or "") if each.delay.law is Law.EXPONENTIAL else None,
            )
            for row, each in zip(drawn.transitions, self.timings, strict=True)
        ]
        capacities = {number: place.capacity for number, place in enumerate(drawn.places) if place.capacity}
        self.net = Net(tuple(place.tokens or 0 for place in drawn.places), transitions, capacities, self._down())

    def sound(self) -> "Compiled":
        for flaw in self.flaws:
            raise InputError(flaw.problem.message, flaw.problem.place)
        return self

    def remarks(self) -> list[str]:
        named = defaultdict(list)
        for each in self.timings:
            for remark in each.remarks:
                named[remark].append(each.life and each.life.name)
        return [str(remark(names=name_some([*dict.fromkeys(names)]))) for remark, names in named.items()]

    def _flaw(self, id: str | None, spec: TableSpec, number: int, column: Column, message: str) -> None:
        self.flaws.append(Flaw(id, Problem(message, self._project[spec].place(self.drawn.rows[spec][number], column))))

    def _timing(self, number: int, row: TransitionRow) -> Timing:
        if row.pace and row.pace not in self._number:
            self._flaw(
                row.id, TRANSITIONS, number, TransitionRow.pace, tr("the net has no place “{name}”", name=row.pace)
            )
        try:
            return timing(self._project, row)
        except Lacks as lack:
            self._flaw(row.id, TRANSITIONS, number, *lack.args)
            return Timing(Delay.at_rate(0))

    def _check_nodes(self) -> None:
        drawn = self.drawn
        uses = Counter(node.id for node in drawn.listed)
        for spec in drawn.rows:
            for column in spec.columns:
                cells = self._project[spec].cells(column)
                for row in set(cells.flagged_rows).intersection(drawn.rows[spec]):
                    self._flaw(None, spec, drawn.rows[spec].index(row), column, cells[row].reason)
        for spec, nodes in drawn.by_sheet:
            for number, node in enumerate(nodes):
                if uses[node.id] > 1:
                    self._flaw(
                        node.id, spec, number, PlaceRow.id, tr("the id {id} is used twice in this net", id=node.id)
                    )
        for number, place in enumerate(drawn.places):
            if place.capacity and (place.tokens or 0) > place.capacity:
                self._flaw(
                    place.id, PLACES, number, PlaceRow.tokens, tr("{id} starts with more tokens than fit", id=place.id)
                )

    def _arcs(self) -> list[dict[str | None, dict[int, int]]]:
        drawn = self.drawn
        takes, gives, bars = sides = [defaultdict[str | None, dict[int, int]](dict) for _ in range(3)]
        for number, arc in enumerate(drawn.arcs):
            leaves_place, weight = drawn.is_place(arc.source), arc.weight or 1
            if lost := [end for end in (ArcRow.source, ArcRow.target) if arc.get(end) not in drawn.nodes]:
                self._flaw(
                    None,
                    ARCS,
                    number,
                    lost[0],
                    tr("the net has no place or transition “{name}”", name=arc.get(lost[0]) or ""),
                )
            elif leaves_place == drawn.is_place(arc.target):
                self._flaw(arc.source, ARCS, number, ArcRow.target, tr("an arc joins a place and a transition"))
            elif arc.inhibits and not leaves_place:
                self._flaw(
                    arc.source, ARCS, number, ArcRow.inhibits, tr("an inhibitor arc leads from a place to a transition")
                )
            else:
                place = self._number[(arc.source if leaves_place else arc.target) or ""]
                own = bars[arc.target] if arc.inhibits else takes[arc.target] if leaves_place else gives[arc.source]
                own[place] = min(weight, own.get(place, MANY)) if arc.inhibits else weight + own.get(place, 0)
        return list(sides)

    def _down(self) -> list[Count]:
        project, drawn = self._project, self.drawn
        text = project.setting_or_default(DOWN) or drawn.head.down
        names = {place.name: number for number, place in enumerate(drawn.places) if place.name}
        try:
            return read_condition(text, names | self._number, len(drawn.places)) if text else []
        except ValueError as error:
            place: Place = project[NETS].place(project[NETS].find(drawn.name) or 0, NetRow.down)
            self.flaws.append(Flaw(None, Problem(str(error), setting_place(DOWN) if project.is_set(DOWN) else place)))
            return []


def check_nets(project: Project) -> Iterator[Problem]:
    for drawn in nets(project).values():
        for flaw in Compiled(project.with_setting(DOWN, None), drawn).flaws:
            place = flaw.problem.place
            # A flagged cell is listed already, like that of any other sheet.
            if place and place.row not in project.tables[place.table].cells(place.column or "").flagged_rows:
                yield flaw.problem
