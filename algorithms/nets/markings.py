"""All the markings that a net can reach, found a whole generation at a time."""

from dataclasses import dataclass

import numpy as np

from algorithms.nets.net import MANY, Marking, Net
from algorithms.progress import Progress

_CELLS_AT_ONCE = 4_000_000
_MOST_CELLS = 40_000_000  # markings times places
_FIRST_LOOK = 64  # the depth at which growth is first looked for
_DEEPEST = 50_000  # a generation costs the same however few markings it has


@dataclass(frozen=True)
class Growth:
    """After `lead_in`, the firings of `loop` can be repeated for ever, and each round adds to `places`."""

    lead_in: tuple[int, ...]
    loop: tuple[int, ...]
    places: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Graph:
    """Marking 0 is the first. Each edge is one firing, and edges are only listed if the graph is whole."""

    markings: np.ndarray  # a row for each place
    parent: np.ndarray  # the marking that each was first reached from
    reached_by: np.ndarray
    source: np.ndarray
    target: np.ndarray
    transition: np.ndarray
    is_whole: bool = True
    growth: Growth | None = None

    @property
    def size(self) -> int:
        return len(self.parent)

    def marking(self, number: int) -> Marking:
        return tuple(self.markings[:, number].tolist())

    def firings_to(self, number: int) -> tuple[int, ...]:
        """A shortest way there from the start."""
        firings = []
        while number:
            firings.append(int(self.reached_by[number]))
            number = self.parent[number]
        return tuple(reversed(firings))


class _Rule:
    """The firing rule on many markings at once."""

    def __init__(self, net: Net) -> None:
        width = max(map(len, net.guards), default=0)
        padded = [guards + [(0, 0, MANY)] * (width - len(guards)) for guards in net.guards]
        self._guards = np.array(padded, np.int32).reshape(len(padded), width, 3).transpose(1, 2, 0)
        priorities = sorted({each.priority for each in net.transitions if each.is_immediate})
        ranks = [priorities.index(each.priority) + 2 if each.is_immediate else 1 for each in net.transitions]
        self._ranks = np.array(ranks, np.int16)[:, None] if priorities else None
        self.changes = np.zeros((len(net.tokens), len(net.transitions)), np.int32)
        for number, transition in enumerate(net.transitions):
            self.changes[list(transition.changes), number] = list(transition.changes.values())

    def firings(self, markings: np.ndarray) -> tuple[np.ndarray, ...]:
        """The transition and the marking of each."""
        ready = np.ones((self.changes.shape[1], markings.shape[1]), bool)
        for places, lows, highs in self._guards:
            held = markings[places]
            ready &= (held >= lows[:, None]) & (held < highs[:, None])
        if self._ranks is not None:
            ready &= self._ranks == (ready * self._ranks).max(axis=0)
        return np.nonzero(ready)


def explore(net: Net, limit: int, progress: Progress) -> Graph:
    """Stops short at `limit` markings, or on finding that a place grows without bound."""
    rule, places = _Rule(net), len(net.tokens)
    limit = min(limit, _MOST_CELLS // places)
    # A marking is known by a random linear form of it. Among a million, two share one about once in 10^7 nets.
    form = np.random.default_rng(0).integers(-(2**63), 2**63, places) | 1
    steps = form @ rule.changes
    front = np.array(net.tokens, np.int32)[:, None]
    seen = front_keys = form @ front
    markings, keys, parents, reached_by = [front], [front_keys], [np.zeros(1, int)], [np.zeros(1, int)]
    edges: list[tuple[np.ndarray, ...]] = []
    first, depth, at_once = 0, 0, max(1, _CELLS_AT_ONCE // max(1, len(net.transitions)))

    def so_far(growth: Growth | None = None) -> Graph:
        none = np.zeros(0, int)
        return Graph(np.hstack(markings), np.hstack(parents), np.hstack(reached_by), none, none, none, False, growth)

    while front.shape[1]:
        begun, depth = len(markings), depth + 1
        for start in range(0, front.shape[1], at_once):
            progress.check()
            fired, origin = rule.firings(front[:, start : start + at_once])
            origin += start
            reached = front_keys[origin] + steps[fired]
            edges.append((origin + first, reached, fired))
            order = np.argsort(reached)
            ordered = reached[order]
            spot = np.searchsorted(seen, ordered)
            is_new = seen[np.minimum(spot, len(seen) - 1)] != ordered
            is_new[1:] &= ordered[1:] != ordered[:-1]
            new = order[is_new]
            seen = np.insert(seen, spot[is_new], reached[new])
            markings.append(front[:, origin[new]] + rule.changes[:, fired[new]])
            keys.append(reached[new])
            parents.append(origin[new] + first)
            reached_by.append(fired[new])
            if len(seen) > limit or depth > _DEEPEST:
                return so_far(_growth(net, so_far()))
        first += front.shape[1]
        front, front_keys = np.hstack(markings[begun:]), np.hstack(keys[begun:])
        if depth >= _FIRST_LOOK and depth.bit_count() == 1 and (growth := _growth(net, so_far())):
            return so_far(growth)
    source, reached, fired = map(np.hstack, zip(*edges, strict=True))
    target = np.argsort(np.hstack(keys))[np.searchsorted(seen, reached)]
    return Graph(np.hstack(markings), np.hstack(parents), np.hstack(reached_by), source, target, fired)


def _growth(net: Net, graph: Graph) -> Growth | None:
    """On the way to the fullest marking, one that covers an earlier one (Karp and Miller, 1969)."""
    firings = graph.firings_to(int(graph.markings.sum(axis=0).argmax()))[:2_000]
    way = [net.tokens]
    for transition in firings:
        way.append(net.fired(way[-1], transition))
    held, tries = np.array(way), 0
    for end in range(1, len(way)):
        for start in np.flatnonzero((held[:end] <= held[end]).all(axis=1))[-1:].tolist():
            gain = held[end] - held[start]
            if _repeats(net, held[start], gain, firings[start:end]):
                return Growth(firings[:start], firings[start:end], tuple(np.flatnonzero(gain).tolist()))
            if (tries := tries + 1) > 50:
                return None
    return None


def _repeats(net: Net, start: np.ndarray, gain: np.ndarray, loop: tuple[int, ...]) -> bool:
    """An inhibitor, a capacity or a priority may end it, so it is tried again once past every weight."""
    bounds = {bound for guards in net.guards for place, *ends in guards if gain[place] for bound in ends}
    for rounds in sorted({1, 2, *(bound + 1 for bound in bounds - {MANY})}):
        marking = tuple((start + rounds * gain).tolist())
        for transition in loop:
            if transition not in net.enabled(marking):
                return False
            marking = net.fired(marking, transition)
    return True
