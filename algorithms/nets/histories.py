"""One simulated history of a net, which can be carried on step by step."""

import math
from itertools import accumulate

import numpy as np

from algorithms.nets import kernel
from algorithms.nets.net import MANY, Law, Net
from algorithms.progress import Progress

_BETWEEN_CHECKS = 200_000  # firings


class TimeStands(Exception):
    """A million firings took no time. The argument holds the transitions that fired most."""


class Crowded(Exception):
    """A transition has more busy servers than clocks were set aside for."""


def _rows(rows: list, width: int) -> np.ndarray:
    return np.array(rows, np.int64).reshape(-1, width)


def _bound(low: int, high: int, any_change: int) -> int:
    return MANY if any_change else high if high < MANY else low


def _starts(lists: list) -> list[int]:
    return [0, *accumulate(map(len, lists))]


class Simulator:
    """`room` is the most clocks that one transition gets."""

    def __init__(self, net: Net, room: int, progress: Progress) -> None:
        self.net, self.progress = net, progress
        self.fired = 0  # in all its histories
        transitions, places = net.transitions, len(net.tokens)
        servers = [each.servers if each.takes else 1 for each in transitions]
        clocks = [
            range(0 if each.is_immediate else 1 if each.delay.law is Law.EXPONENTIAL else min(most, room))
            for each, most in zip(transitions, servers, strict=True)
        ]
        changes = [list(each.changes.items()) for each in transitions]
        watchers: list[list[tuple[int, ...]]] = [[] for _ in range(places)]
        facts = []
        for number, each in enumerate(transitions):
            facts.append((each.delay.law, each.priority, servers[number], -1 if each.pace is None else each.pace))
            for place, low, high in net.guards[number]:
                watchers[place].append((number, low, high, servers[number] > 1 or each.pace == place))
        lists = (_starts(clocks), [*map(len, clocks), 0], _starts(net.guards), _starts(changes))
        immediate = [number for number, each in enumerate(transitions) if each.is_immediate]
        terms = [term for count in net.down for term in count.terms]
        bounds = [*(count[1:] for count in net.down), (0, 0)]
        self.model = kernel.Model(
            np.column_stack([_rows([*facts, (0, 0, 0, 0)], 4), *lists]).astype(np.int64),
            np.array([(each.delay.scale, each.delay.shape, each.weight) for each in transitions], float).reshape(-1, 3),
            _rows([guard for guards in net.guards for guard in guards], 3),
            _rows([change for own in changes for change in own], 2),
            _rows([watcher for own in watchers for watcher in own], 4),
            np.array(_starts(watchers), np.int64),
            np.array([max((_bound(*watcher[1:]) for watcher in own), default=0) for own in watchers], np.int64),
            np.array(sorted(immediate, key=lambda number: -transitions[number].priority), np.int64),
            np.array([number for number, own in enumerate(clocks) for _ in own], np.int64),
            np.column_stack([_starts([count.terms for count in net.down]), _rows(bounds, 2)]).astype(np.int64),
            np.array(terms, np.int64),
            np.isin(np.arange(places), terms),
        )
        self.start = self._first_state()

    def _first_state(self) -> kernel.State:
        net, size = self.net, len(self.net.transitions)
        leaves = max(2, 1 << len(self.model.owner).bit_length())
        earliest = np.tile(np.arange(leaves), 2)
        for node in range(leaves - 1, 0, -1):
            earliest[node] = earliest[2 * node]
        is_timed = np.array([not each.is_immediate for each in net.transitions], bool)
        counts = np.zeros(7, np.int64)
        counts[kernel.STALE], counts[kernel.LAST_TIMED] = is_timed.sum(), size
        unmet = [sum(not low <= net.tokens[place] < high for place, low, high in guards) for guards in net.guards]
        return kernel.State(
            np.array([*net.tokens, *(0 for _ in net.down)], np.int64),
            np.array(unmet, np.int64),
            np.zeros(size, np.int64),
            np.array([each.delay.age for each in net.transitions], float),
            np.argsort(~is_timed, kind="stable").astype(np.int64),
            is_timed,
            np.full(leaves, np.inf),
            earliest.astype(np.int64),
            np.zeros(2),
            counts,
            np.zeros((len(net.tokens), 2)),
            np.zeros(size),
            np.zeros(size + 1),  # the last is for a stop that is there from the start
        )


class History:
    def __init__(self, simulator: Simulator, rng: np.random.Generator) -> None:
        self._simulator, self._rng = simulator, rng
        self.state = kernel.State(*(array.copy() for array in simulator.start))
        self.is_dead = False

    @property
    def now(self) -> float:
        return float(self.state.times[kernel.NOW])

    @property
    def fired(self) -> int:
        return int(self.state.counts[kernel.FIRED])

    @property
    def is_down(self) -> bool:
        return bool(self.state.counts[kernel.IS_DOWN])

    @property
    def marking(self) -> np.ndarray:
        return self.state.values[: len(self._simulator.net.tokens)]

    def run(self, until: float = math.inf, firings: float = math.inf, to_first_stop: bool = False) -> bool:
        """False if it ran out of firings first."""
        simulator, last = self._simulator, self.fired + firings
        while (left := last - self.fired) > 0:
            simulator.progress.check()
            before, step, seed = self.fired, int(min(left, _BETWEEN_CHECKS)), int(self._rng.integers(2**32))
            outcome = kernel.advance(simulator.model, self.state, float(until), step, to_first_stop, seed)
            simulator.fired += self.fired - before
            if outcome == kernel.CROWDED:
                raise Crowded
            if outcome == kernel.TIMELESS:
                raise TimeStands(np.flatnonzero(self.state.firings >= self.state.firings.max() / 20).tolist())
            if outcome != kernel.PAUSED:
                self.is_dead = outcome == kernel.DEAD
                return True
        return False

    def totals(self) -> np.ndarray:
        """So far: the time, the time down and the stops; then tokens times time, the same while down, the firings and
        the downtime that each transition set off."""
        state = self.state
        held = self.marking[:, None] * state.times - state.moments
        return np.hstack([state.times, state.counts[kernel.STOPS], *held.T, state.firings, state.downtime[:-1]])
