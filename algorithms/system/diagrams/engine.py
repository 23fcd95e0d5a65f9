"""What is needed around the oxidd library: a node limit, cancelling, and reading a diagram out."""

from collections.abc import Callable, Sequence
from itertools import chain, compress
from typing import Any

import numpy as np
from oxidd.util import DDMemoryError

from algorithms.progress import Progress
from algorithms.system.diagrams.arrays import Diagram
from algorithms.system.tree import TooHard

# Reading a node out takes a Python object and a dictionary entry, several times the node's own memory.
_READ_SHARE, _ALWAYS_READ = 3, 1 << 22
_BATCH = 20_000


class Engine:
    def __init__(self, manager_type: Callable[[int, int, int], Any], variables: int, nodes: int, progress: Progress):
        self.nodes = nodes
        self.progress = progress
        # With a cache much smaller than the diagram, one operation can take exponential time.
        self.manager = manager_type(nodes + 2 * variables, min(nodes, max(1 << 16, nodes // 8)), 1)
        self.manager.add_vars(variables)

    def apply(self, operation: Callable[..., Any], *operands: Any) -> Any:
        self.progress.check()
        try:
            return operation(*operands)
        except DDMemoryError:
            self.manager.gc()
        try:
            if self.manager.num_inner_nodes() < 0.8 * self.nodes:
                return operation(*operands)
        except DDMemoryError:
            pass
        raise self._full()

    def _full(self) -> TooHard:
        return TooHard(f"the limit of {self.nodes:,} nodes")

    def read(self, root: Any, false: Any, true: Any, inputs: Sequence[int], first_level: int = 0) -> Diagram:
        # The loops are all in C. Each link draws a ticket, and a node keeps the ticket of the first link to it.
        ticket_of = {false: 0, true: 1}
        tickets, links = [np.arange(2)], [np.array([0, 0, 1, 1])]
        levels = [np.full(2, len(inputs))]
        waiting = [] if root in ticket_of else [root]
        ticket_of.setdefault(root, 2)
        tickets.append(np.full(len(waiting), 2))
        drawn, kind = 3, type(root)
        while waiting:
            self.progress.check()
            if len(ticket_of) > max(self.nodes // _READ_SHARE, _ALWAYS_READ):
                raise self._full()
            batch, waiting = waiting[:_BATCH], waiting[_BATCH:]
            levels.append(np.fromiter(map(kind.node_level, batch), np.int32, len(batch)) - first_level)
            children = list(chain.from_iterable(map(kind.cofactors, batch)))
            offered = range(drawn, drawn + len(children))
            links.append(np.fromiter(map(ticket_of.setdefault, children, offered), np.int32, len(children)))
            is_new = links[-1] == np.arange(offered.start, offered.stop)
            waiting += compress(children, is_new.tolist())
            tickets.append(links[-1][is_new])
            drawn = offered.stop
        level = np.concatenate(levels).astype(np.int32)
        order = np.argsort(-level, kind="stable")
        place = np.empty(drawn, dtype=np.int32)
        place[np.concatenate(tickets)[order]] = np.arange(len(order))
        high, low = place[np.concatenate(links).reshape(-1, 2)[order].T]
        return Diagram(tuple(inputs), level[order], high, low, int(place[ticket_of[root]]))
