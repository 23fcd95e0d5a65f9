"""The numbers behind each basic event: typed, or taken from the life that it is linked to."""

import math
import zlib
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from algorithms.system.events import Component
from domain.core.errors import InputError
from domain.core.project import Project
from domain.life.model import grouped_assumptions
from domain.life.rates import mode_rates
from domain.system.links import Life, linked_life
from domain.system.model import Node, Tree
from domain.system.proof_tests import tests_of, with_tests
from domain.system.tables import NODES, NodeRow
from domain.text.translation import Finding, Wording, tr
from domain.text.wording import name_some

_GUESSED_LIFE = Wording("event_life_assumed", "the failure rate is assumed: {why}")
_GUESSED_REPAIR = Wording("event_repair_assumed", "no repair time is entered or logged, so one is assumed")
_WORN_OUT = Wording("event_worn_out", "it is so far past its life that it is certain to fail")
_OVERRULED = Wording("event_overruled", "another rate is entered for the mode {mode}, and a mode has only one")
_NEVER_TESTED = Wording("event_test_undated", "the last test is not known, so it is taken as just done")
_Z95 = 1.6448536269514722


class NoData(InputError):
    """An event with neither a number nor a link."""


@dataclass(frozen=True)
class EventData:
    node: Node
    component: Component
    life: Life | None = None
    tasks: tuple[str, ...] = ()  # the ids of those that test it
    remarks: tuple[Finding, ...] = ()

    @property
    def is_assumed(self) -> bool:
        guesses = (_GUESSED_LIFE, _GUESSED_REPAIR)
        return any(remark.kind in guesses for remark in self.remarks) or bool(self.life and self.life.origin.is_guess)

    @property
    def is_uncertain(self) -> bool:
        return (self.node.error_factor or 1) > 1 or bool(self.life and self.life.is_uncertain)

    def drawn_factors(self, count: int, hours: float, repairs: bool) -> np.ndarray:
        """Plausible multiples of its rate. Events with the same data are wrong together."""
        node = self.node
        if node.error_factor:
            sigma, data = math.log(node.error_factor) / _Z95, (node.rate, node.probability, node.error_factor)
            rng = np.random.default_rng(zlib.crc32(ascii((data, self.life and self.life.pool)).encode()))
            return rng.lognormal(-(sigma**2) / 2, sigma, count)
        if self.life and self.life.is_uncertain and (rate := self.life.mean_rate(hours, repairs)):
            return self.life.drawn_rates(count, hours, repairs) / rate
        return np.ones(count)


def event_data(project: Project, node: Node, hours: float, repairs: bool) -> EventData:
    """A typed probability or rate wins over a link. Without `repairs`, the component is neither repaired nor tested."""
    times = (node.repair_h, node.test_h, node.first_test_h, node.test_repair_h)
    part = Component(node.probability or 0, node.rate, *times, share=1 if node.share is None else node.share)
    life, remarks = None, []
    tasks = tests_of(project, node) if repairs and (node.rate is not None or not node.is_typed) else []
    if not node.is_typed:
        if (life := linked_life(project, node.asset, node.component, node.mode_id)) is None:
            message = tr("{id} has no data: enter a probability or a failure rate, or link it to an asset", id=node.id)
            raise NoData(message, project[NODES].place(node.row, NodeRow.probability))
        repair_h = life.repair_h.value if node.repair_h is None else node.repair_h
        part = replace(part, rate=life.mean_rate(hours, repairs), repair_h=repair_h)
        if life.origin.is_guess and life.origin.why:
            remarks.append(_GUESSED_LIFE(why=life.origin.why))
        if repairs and node.repair_h is None and life.repair_h.is_guess and not (node.test_h or tasks):
            remarks.append(_GUESSED_REPAIR())
        if life.is_certain_to_fail(hours):
            remarks.append(_WORN_OUT())
    elif node.rate and node.mode_id and (mode := mode_rates(project).get(node.mode_id)):
        part = replace(part, rate=mode.rate)
        if not math.isclose(node.rate, mode.rate):
            remarks.append(_OVERRULED(mode=node.mode_id))
    if any(task.since_h is None and task.first_due is None for task in tasks):
        remarks.append(_NEVER_TESTED())
    part = with_tests(project, part, tasks) if repairs else part.left_alone()
    return EventData(node, part, life, tuple(task.id for task in tasks), tuple(remarks))


def event_numbers(tree: Tree) -> tuple[dict[str, int], list[Node]]:
    """Each event's number, and the event of each number. Events that follow one and the same link are one event."""
    first: dict[object, int] = {}
    numbers, distinct = {}, list[Node]()
    for node in tree.events:
        numbers[node.id] = first.setdefault(node.identity, len(distinct))
        if numbers[node.id] == len(distinct):
            distinct.append(node)
    return numbers, distinct


def event_assumptions(tree: Tree, data: Iterable[EventData]) -> list[str]:
    data, named, said = list(data), defaultdict(list), []
    for each in data:
        for remark in each.remarks:
            named[str(remark)].append(each.node.id)
    numbers, distinct = event_numbers(tree)
    if twins := [f"{id} = {distinct[number].id}" for id, number in numbers.items() if id != distinct[number].id]:
        said.append(tr("Events with the same link are one failure: {names}.", names=name_some(twins)))
    if tested := [f"{each.node.id} ({', '.join(each.tasks)})" for each in data if each.tasks]:
        said.append(
            tr("A failure stays hidden until the programme's test finds it, for {names}.", names=name_some(tested))
        )
    said += (tr("For {names}: {remark}.", names=name_some(ids), remark=remark) for remark, ids in named.items())
    return said + grouped_assumptions(dict.fromkeys(each.life.model for each in data if each.life and each.life.model))
