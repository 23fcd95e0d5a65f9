"""Decision diagrams as plain arrays, free of the library that built them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np


@dataclass(frozen=True, eq=False)
class Diagram:
    """One module. Nodes 0 and 1 are false and true; the others follow from the deepest level up, the root last.

    As a function, a node is `high if input else low`. As a family of cut sets, it is the sets of `low`, and those of
    `high` each joined by the input.
    """

    inputs: tuple[int, ...]  # by level: an event, or the number of events plus the position of an earlier diagram
    level: np.ndarray
    high: np.ndarray
    low: np.ndarray
    root: int
    monotone: bool = True
    chain: str = ""  # "and" or "or" where it is just that of its inputs; it is then its own family of cut sets

    def levels(self) -> Iterator[tuple[int, slice]]:
        """Each level that has nodes, with those nodes, from the deepest up."""
        starts = (2 + np.flatnonzero(np.diff(self.level[2:], prepend=-1))).tolist()
        for start, stop in zip(starts, [*starts[1:], len(self.level)], strict=False):
            yield int(self.level[start]), slice(start, stop)

    def nodes(self) -> Iterator[tuple[int, int, int]]:
        """The level, high and low of each node from number 2 on."""
        return zip(self.level[2:].tolist(), self.high[2:].tolist(), self.low[2:].tolist(), strict=True)


def chain_diagram(logic: str, inputs: Sequence[int]) -> Diagram:
    size = len(inputs)
    below = np.arange(-1, size + 1)
    below[:3] = [0, 1, int(logic == "and")][: size + 2]
    other = np.full(size + 2, int(logic == "or"))
    other[:2] = 0, 1
    high, low = (below, other) if logic == "and" else (other, below)
    level = np.array([size, size, *range(size - 1, -1, -1)])
    return Diagram(tuple(inputs), level, high, low, size + 1 if size else int(logic == "and"), chain=logic)


@dataclass(frozen=True, eq=False)
class Circuit:
    """All the modules of a tree as one graph, evaluated a whole layer at a time. The last diagram is the top.

    Nodes 0 and 1 are the constants and the events come next. Each other node has a test, which is an event or the
    root of a module, and a high and a low branch.
    """

    events: int
    diagrams: Sequence[Diagram]

    @cached_property
    def _wiring(self) -> tuple[np.ndarray, np.ndarray, int]:
        size = 2 + self.events
        node_of, depth_of = list(range(2, size)), [0] * self.events
        columns = [np.zeros((4, size), dtype=np.int32)]
        for diagram in self.diagrams:
            number = np.arange(size - 2, size - 2 + len(diagram.level))
            number[:2] = 0, 1
            depth = max((depth_of[source] for source in diagram.inputs), default=0) + len(diagram.inputs)
            tests, level = np.array([node_of[source] for source in diagram.inputs], dtype=int), diagram.level[2:]
            rows = [tests[level], number[diagram.high[2:]], number[diagram.low[2:]], depth - level]
            columns.append(np.array(rows, dtype=np.int32))
            node_of.append(int(number[diagram.root]))
            depth_of.append(depth)
            size += len(level)
        table = np.concatenate(columns, axis=1)
        return table[:3], table[3], node_of[-1]

    @property
    def branches(self) -> np.ndarray:
        """Three rows: each node's test, high and low."""
        return self._wiring[0]

    @property
    def size(self) -> int:
        return self.branches.shape[1]

    @property
    def root(self) -> int:
        return self._wiring[2]

    @cached_property
    def layers(self) -> list[tuple[np.ndarray, ...]]:
        """Nodes with their tests, highs and lows; each layer needs only those before it."""
        depth = self._wiring[1]
        order = np.argsort(depth, kind="stable")[2 + self.events :]
        groups = np.split(order, 1 + np.flatnonzero(np.diff(depth[order]))) if len(order) else []
        return [(nodes, *self.branches[:, nodes]) for nodes in groups]

    def start(self, false: object, true: object, events: np.ndarray) -> np.ndarray:
        """Room for a value at each node, with those of the constants and the events filled in."""
        values = np.empty((self.size, *events.shape[1:]), dtype=events.dtype)
        values[0], values[1], values[2 : 2 + self.events] = false, true, events
        return values

    def renumbered(self, events: Sequence[int]) -> "Circuit":
        """With event i called events[i]. Any later events keep their numbers."""
        diagrams = [
            replace(diagram, inputs=tuple(events[old] if old < len(events) else old for old in diagram.inputs))
            for diagram in self.diagrams
        ]
        return Circuit(self.events, diagrams)
