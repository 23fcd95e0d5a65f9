"""Drawing groups of units that back each other up, with their crews, spares, tests and buffer.

A group has a place that counts its running units, and is down while that holds too few. Each unit is a row: ready,
running, waiting, under repair, and ready again.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from algorithms.system.events import Component
from domain.core.errors import InputError
from domain.nets.condition import quoted
from domain.nets.drawing import COLUMN
from domain.nets.making.form import Form
from domain.nets.model import DrawnNet
from domain.nets.tables import (
    CREW,
    FIXED,
    IMMEDIATE,
    IN_REPAIR,
    READY,
    SPARE,
    WAITING,
    ArcRow,
    NetRow,
    PlaceRow,
    TransitionRow,
)
from domain.system.editing.edits import free_name
from domain.text.translation import tr

_ROW = 170
_BUFFER_STEPS = 10
AT_ONCE = TransitionRow(delay=IMMEDIATE)
Arcs = Sequence[str | None]  # places, each as often as its arc's weight; None stands for none


@dataclass(frozen=True)
class Unit:
    name: str
    life: TransitionRow
    repair: TransitionRow
    count: int = 1  # like units are tokens of one row
    idle_life: TransitionRow | None = None
    tested: Component | None = None
    struck_by: str | None = None  # the place that a common cause marks


def fixed(hours: float) -> TransitionRow:
    return TransitionRow(delay=FIXED, mean_h=hours) if hours > 0 else AT_ONCE


class Builder:
    def __init__(self, form: Form) -> None:
        if form.spares is not None and not form.lead_time_h:
            raise InputError(tr("Spares need a lead time: how long a new one takes to come."))
        self.form, self.y = form, 0.0
        self._places, self._transitions, self._arcs = list[PlaceRow](), list[TransitionRow](), list[ArcRow]()
        self._ids: set[str] = set()
        self._crews = self.place(tr("Crews"), 7, tokens=form.crews, role=CREW) if form.crews else None

    def net(self, name: str, down: str) -> DrawnNet:
        head = NetRow(net=name, down=down, stop_cost_h=self.form.stop_cost_h)
        return DrawnNet(head, self._places, self._transitions, self._arcs)

    def _id(self, wanted: str) -> str:
        self._ids.add(id := free_name(wanted, self._ids) if wanted in self._ids else wanted)
        return id

    def place(self, name: str, column: float, below: float = 0, **cells: object) -> str:
        self._places.append(
            PlaceRow(id=(id := self._id(name)), x=float(column * COLUMN), y=self.y + below).but(**cells)
        )
        return id

    def transition(
        self, name: str, column: float, row: TransitionRow, takes: Arcs, gives: Arcs, bars: Arcs = (), below: float = 0
    ) -> None:
        self._transitions.append(row.but(id=(id := self._id(name)), x=float(column * COLUMN), y=self.y + below))
        for places, is_input, inhibits in ((takes, True, None), (gives, False, None), (bars, True, True)):
            for place in dict.fromkeys(filter(None, places)):
                source, target, weight = *((place, id) if is_input else (id, place)), places.count(place)
                self._arcs.append(
                    ArcRow(source=source, target=target, weight=weight if weight > 1 else None, inhibits=inhibits)
                )

    def next_row(self) -> None:
        self.y += _ROW

    def group(self, name: str | None, units: Sequence[Unit], needed: int, stands_by: bool) -> str:
        """Returns the place that counts its running units. Those that are listed first run first."""
        total = sum(unit.count for unit in units)
        running = to_start = needed if stands_by else total
        counter = self.place(tr("{name} on duty", name=name) if name else tr("Units on duty"), 2, tokens=running)
        order = stock = None
        whose = f" ({name})" if name else ""
        if self.form.spares is not None:
            order = self.place(tr("Spares on order") + whose, 3.5)
            stock = self.place(tr("Spares") + whose, 5.5, tokens=self.form.spares, role=SPARE)
            self.transition(
                tr("A spare arrives") + whose,
                4.5,
                fixed(self.form.lead_time_h or 0).but(servers=0),
                [order],
                [stock],
            )
        for unit in units:
            self.next_row()
            self._unit(unit, min(unit.count, to_start), counter, running, (order, stock), needed < total and stands_by)
            to_start -= min(unit.count, to_start)
        self.next_row()
        return counter

    def _unit(self, unit: Unit, started: int, counter: str, most: int, spares: Arcs, may_not_start: bool) -> None:
        name, (order, stock) = unit.name, spares

        def own(row: TransitionRow, **cells: object) -> TransitionRow:
            return row.but(unit=name, servers=0 if unit.count > 1 and row.delay != IMMEDIATE else None, **cells)

        ready = self.place(tr("{name} ready", name=name), 0, tokens=unit.count - started or None, role=READY, unit=name)
        running = self.place(tr("{name} running", name=name), 2, tokens=started or None, unit=name)
        waiting = self.place(tr("{name} waiting", name=name), 4, role=WAITING, unit=name)
        in_repair = self.place(tr("{name} in repair", name=name), 6, role=IN_REPAIR, unit=name)
        failed: Arcs = [waiting, order]
        if unit.tested:
            failed = [hidden := self.place(tr("{name} failed unseen", name=name), 4, 75, role=WAITING, unit=name)]
            due = self._test_clock(name, unit.tested)
            self.transition(
                tr("{name} found failed", name=name),
                5,
                own(AT_ONCE, priority=2),
                [hidden, due],
                [waiting, order, due],
                below=75,
            )
        chance = (self.form.start_failure or 0) if may_not_start else 0
        self.transition(
            tr("{name} starts", name=name),
            1,
            own(AT_ONCE, weight=1 - chance if chance else None),
            [ready],
            [running, counter],
            [counter] * most,
        )
        if chance:
            self.transition(
                tr("{name} fails to start", name=name),
                1,
                own(AT_ONCE, weight=chance),
                [ready],
                [waiting, order],
                [counter] * most,
                75,
            )
        if unit.idle_life:
            self.transition(tr("{name} fails idle", name=name), 2, own(unit.idle_life), [ready], failed, below=75)
        self.transition(tr("{name} fails", name=name), 3, own(unit.life), [running, counter], failed)
        for column, state in ((3, [running, counter]), (0, [ready])) if unit.struck_by else ():
            self.transition(
                tr("{name} is struck", name=name),
                column,
                own(AT_ONCE, priority=4),
                [*state, unit.struck_by],
                [*failed, unit.struck_by],
                below=75,
            )
        self.transition(
            tr("{name} repair begins", name=name), 5, own(AT_ONCE), [waiting, self._crews, stock], [in_repair]
        )
        self.transition(tr("{name} repaired", name=name), 7, own(unit.repair), [in_repair], [ready, self._crews])

    def _test_clock(self, name: str, tested: Component) -> str:
        """Returns the place that is marked for an instant at each test."""
        every, first = tested.tests[0]
        start = self.place(tr("{name} before its first test", name=name), 8.5, tokens=1)
        due, between = (
            self.place(tr("{name} test", name=name), 10.5),
            self.place(tr("{name} between tests", name=name), 10.5, 75),
        )
        self.transition(tr("{name} first test due", name=name), 9.5, fixed(first), [start], [due])
        self.transition(tr("{name} test due", name=name), 9.5, fixed(every), [between], [due], below=75)
        self.transition(tr("{name} test done", name=name), 11.5, AT_ONCE, [due], [between])
        return due

    def common_cause(self, name: str, rate: float) -> str:
        """Returns the place that is marked for an instant when it strikes."""
        struck = self.place(name, 2)
        self.transition(tr("{name} strikes", name=name), 1, TransitionRow(rate=rate), [], [struck])
        self.transition(tr("{name} passes", name=name), 3, AT_ONCE.but(priority=3), [struck], [])
        self.next_row()
        return struck

    def buffered(self, counter: str, needed: int) -> str:
        """The condition of a group that is only felt to be down once its buffer, in tenths, has run out."""
        short = f"{quoted(counter)} < {needed}"
        if not (lasts := self.form.buffer_h):
            return short
        buffer, enough = self.place(tr("Buffer"), 2, tokens=_BUFFER_STEPS, capacity=_BUFFER_STEPS), [counter] * needed
        self.transition(
            tr("Buffer fills"), 1, fixed((self.form.refill_h or lasts) / _BUFFER_STEPS), enough, [*enough, buffer]
        )
        self.transition(tr("Buffer runs down"), 3, fixed(lasts / _BUFFER_STEPS), [buffer], [], enough)
        return f"{short} and {quoted(buffer)} = 0"
