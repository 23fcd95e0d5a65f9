"""What is needed around the oxidd library: a node limit, cancelling, and reading a diagram out."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from oxidd.util import DDMemoryError

from algorithms.progress import Progress
from algorithms.system.diagram import Diagram
from algorithms.system.tree import TooHard

# Reading a node out takes a Python object and a dictionary entry, several times the node's own memory.
_READ_SHARE = 4


class Engine:
    def __init__(self, manager_type: Callable[[int, int, int], Any], variables: int, nodes: int, progress: Progress):
        self.nodes = nodes
        self.progress = progress
        self.manager = manager_type(nodes + 2 * variables, min(max(nodes // 8, 1 << 10), 1 << 21), 1)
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

    def read(self, root: Any, false: Any, true: Any, inputs: Sequence[int], monotone: bool = True) -> Diagram:
        number = {false: 0, true: 1}
        found = [] if root in number else [root]
        number.setdefault(root, 2)
        levels, highs, lows = [len(inputs)] * 2, [0, 1], [0, 1]
        size, claim = len(number), number.setdefault
        for done, node in enumerate(found):
            if not done & 0x3FFF:
                self.progress.check()
                if size > self.nodes // _READ_SHARE:
                    raise self._full()
            high, low = node.cofactors()
            levels.append(node.node_level())
            highs.append(index := claim(high, size))
            if index == size:
                found.append(high)
                size += 1
            lows.append(index := claim(low, size))
            if index == size:
                found.append(low)
                size += 1
        level = np.array(levels, dtype=np.int32)
        order = np.argsort(-level, kind="stable")
        place = np.empty(size, dtype=np.int32)
        place[order] = np.arange(size)
        high, low = place[np.array(highs)[order]], place[np.array(lows)[order]]
        return Diagram(tuple(inputs), level[order], high, low, int(place[number[root]]), monotone)
