"""Gates that depend on the order of failures, solved as a Petri net.

Each node has a place that is marked while it is failed, and each gate another that counts its failed inputs. Immediate
transitions keep the gates up to date, the lowest first, so failures from one cause count as simultaneous.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from algorithms.nets.markings import explore
from algorithms.nets.net import Delay, Net, Transition
from algorithms.progress import Progress
from algorithms.system.events import Component
from algorithms.system.tree import FaultTree, Gate, Logic, TooHard

MOST_MARKINGS = 200_000


@dataclass(frozen=True, eq=False)
class Ordered:
    """A part of a tree that shares no event with the rest. The gates named here are AND gates of `tree`."""

    members: tuple[int, ...]  # its events, as positions among all components
    tree: FaultTree
    priority: frozenset[int] = frozenset()  # gates whose inputs must fail from first to last
    standby: Mapping[int, float] = field(default_factory=dict)  # gates, with the share of its rate that a spare has

    def curve(self, components: Sequence[Component], hours: np.ndarray, progress: Progress) -> np.ndarray:
        """The chance that its top holds at these rising times."""
        from algorithms.nets.chain import Chain
        from algorithms.nets.transient import Propagator, TooStiff

        parts = [components[member] for member in self.members]
        drawn = _NetOfTree(self, parts)
        net = Net((*[0] * drawn.start, 1, *[0] * (drawn.places - drawn.start - 1)), drawn.transitions)
        if not (graph := explore(net, MOST_MARKINGS, progress)).is_whole:
            raise TooHard
        chain, numbers = Chain(net, graph, progress), np.arange(len(net.transitions))
        try:
            flow = Propagator(chain.rates(1.0 * ~np.isin(numbers, [*drawn.tests.values()])), hours[-1], progress)
        except TooStiff:
            raise TooHard from None
        jumps = {event: chain.rates(1.0 * (numbers == test)) for event, test in drawn.tests.items()}
        due = [(when, event) for event in jumps for when in times_of_tests([parts[event]], hours[-1]).tolist()]
        due.sort(reverse=True)
        chances, now, down = chain.start, 0.0, chain.markings[self.tree.events + len(self.tree.gates) - 1]
        curve = np.empty(len(hours))
        for position, then in enumerate(hours.tolist()):
            while due and due[-1][0] < then * (1 - 1e-12):
                when, event = due.pop()
                chances, now = flow.after(chances, max(0.0, when - now)), when
                chances = chances * np.maximum(0, 1 - jumps[event].sum(axis=1)) + chances @ jumps[event]
            chances, now = flow.after(chances, then - now), then
            curve[position] = min(1.0, chances @ down)
        return curve


def times_of_tests(components: Sequence[Component], mission_h: float) -> np.ndarray:
    schedules = {schedule for each in components for schedule in each.tests}
    return np.unique(np.hstack([[], *(np.arange(first, mission_h, every) for every, first in schedules)]))


class _NetOfTree:
    def __init__(self, ordered: Ordered, parts: Sequence[Component]) -> None:
        tree = ordered.tree
        self.gates = dict(enumerate(tree.gates, tree.events))
        self.rank = {node: -float(node) for node in self.gates}
        self.places = tree.events + len(tree.gates)
        self.transitions: list[Transition] = []
        self.tests: dict[int, int] = {}  # by event, the transition that stands for its test
        spoilers = {node: self._spoiler(self.gates[node]) for node in ordered.priority}
        calls = self._calls(ordered)
        self.counter = {node: self._place() for node in self.gates}
        self.feeds: dict[int, dict[int, int]] = defaultdict(lambda: defaultdict(int))
        for node, gate in self.gates.items():
            for source in gate.inputs:
                self.feeds[source][self.counter[node]] += 1
        self.priority = {rank: n for n, rank in enumerate(sorted(set(self.rank.values())))}
        for node, gate in self.gates.items():
            self._add_gate(node, gate, spoilers.get(node, []))
        self.start = turn = self._place()
        for event, part in enumerate(parts):
            turn = self._add_start(event, part, turn)
            if part.rate is not None and (part.tests or part.repair_h != 0):
                self._add_life(event, part, *calls.get(event, (None, 1.0)))

    def _place(self) -> int:
        self.places += 1
        return self.places - 1

    def _all_of(self, inputs: Sequence[int]) -> int:
        node = self._place()
        self.gates[node], self.rank[node] = Gate(Logic.AND, tuple(inputs)), -math.inf
        return node

    def _spoiler(self, gate: Gate) -> list[tuple[int, int, int]]:
        """For each input but the first, a place that is marked if it failed while the one before it worked."""
        return [(self._place(), before, after) for before, after in pairwise(gate.inputs)]

    def _calls(self, ordered: Ordered) -> dict[int, tuple[int | None, float]]:
        """For each event of a spare: the node that holds while it is needed, and its share of the rate till then."""
        under = [{event} for event in range(ordered.tree.events)]
        for gate in ordered.tree.gates:
            under.append(set().union(*(under[source] for source in gate.inputs)))
        waits_for, shares = defaultdict[int, list[int]](list), defaultdict[int, float](lambda: 1.0)
        for node, share in ordered.standby.items():
            inputs = self.gates[node].inputs
            for turn in range(1, len(inputs)):
                for event in under[inputs[turn]].difference(*(under[source] for source in inputs[:turn])):
                    waits_for[event] += inputs[:turn]
                    shares[event] = min(shares[event], share)
        return {event: (self._all_of(inputs), shares[event]) for event, inputs in waits_for.items()}

    def _flip(
        self, node: int, fails: bool, delay: Delay, needs: dict[int, int], bars: dict[int, int], priority: int = 1
    ) -> None:
        own = {node: 1, **self.feeds[node]}
        arcs = (needs, needs | own, bars | {node: 1}) if fails else (needs | own, needs, bars)
        self.transitions.append(Transition(delay, *arcs, priority=priority))

    def _add_gate(self, node: int, gate: Gate, spoilers: list[tuple[int, int, int]]) -> None:
        counter, priority = self.counter[node], self.priority[self.rank[node]]
        spoilt = {place: 1 for place, _, _ in spoilers}
        holding = [gate.holds(failed) for failed in range(len(gate.inputs) + 1)]
        edges = [0, *(n for n in range(1, len(holding)) if holding[n] != holding[n - 1]), len(holding)]
        for low, high in pairwise(edges):
            bars = {counter: high} | (spoilt if holding[low] else {})
            self._flip(node, holding[low], Delay(), {counter: low}, bars, priority=priority)
        for place, before, after in spoilers:
            self.transitions += [
                Transition(Delay(), {after: 1}, {after: 1, place: 1}, {before: 1, place: 1}, priority=priority),
                Transition(Delay(), {place: 1}, {}, {after: 1}, priority=priority),
            ]

    def _add_start(self, event: int, part: Component, turn: int) -> int:
        """A token goes from event to event, and fails each with the chance that it is failed at the start."""
        if not (chance := part.unavailability(0)):
            return turn
        after, first = self._place(), len(self.priority)
        self.transitions += [
            Transition(Delay(), {turn: 1}, {after: 1, event: 1, **self.feeds[event]}, weight=chance, priority=first),
            Transition(Delay(), {turn: 1}, {after: 1}, weight=1 - chance, priority=first),
        ]
        return after

    def _add_life(self, event: int, part: Component, call: int | None, idle_share: float) -> None:
        rate = (part.rate or 0) * part.share
        self._flip(event, True, Delay.at_rate(rate), {} if call is None else {call: 1}, {})
        if call is not None:
            self._flip(event, True, Delay.at_rate(rate * idle_share), {}, {call: 1})
        if part.tests and part.test_repair_h:
            found, self.tests[event] = self._place(), len(self.transitions)
            self.transitions += [
                Transition(Delay.at_rate(1), {event: 1}, {event: 1, found: 1}, {found: 1}),
                Transition(Delay.at_rate(1 / part.test_repair_h), {event: 1, found: 1, **self.feeds[event]}),
            ]
        elif part.tests:
            self.tests[event] = len(self.transitions)
            self._flip(event, False, Delay.at_rate(1), {}, {})
        elif part.repair_h:
            self._flip(event, False, Delay.at_rate(1 / part.repair_h), {}, {})
