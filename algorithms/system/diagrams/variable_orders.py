"""Orders for a module's variables. The size of its decision diagram hangs on this, and no one rule suits all trees."""

import heapq
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from algorithms.system.diagrams.modules import Module

_FORCE_ROUNDS = 20
_WEIGHING_BUDGET = 30_000  # links walked, over all rounds
_MAX_RESORTED = 64  # the inputs of a wider gate are ranked once


class Orders:
    def __init__(self, module: Module) -> None:
        self.root = module.root
        self.inputs = {node: [literal >> 1 for literal in term.inputs] for node, term in module.terms.items()}
        self.uses = Counter(child for inputs in self.inputs.values() for child in inputs)
        self.variables = [node for node in self.uses if node not in self.inputs]

    @cached_property
    def _support(self) -> dict[int, int]:
        """The variables under each node, as bits."""
        support = {node: 1 << bit for bit, node in enumerate(self.variables)}
        for node, inputs in self.inputs.items():
            bits = 0
            for child in inputs:
                bits |= support[child]
            support[node] = bits
        return support

    def clustered(self) -> list[int]:
        """Each node pulled towards its gates, again and again: FORCE, by Aloul, Markov and Sakallah (2003)."""
        paths = dict.fromkeys(self.variables, 1.0)
        for node, inputs in self.inputs.items():
            paths[node] = sum(paths[child] for child in inputs)
        rank = {node: (-paths[node] / bits.bit_count(), -self.uses[node]) for node, bits in self._support.items()}
        start = self._depth_first(lambda inputs, _placed: iter(sorted(inputs, key=rank.__getitem__)))
        at = {node: float(position) for position, node in enumerate(start)}
        for node, inputs in self.inputs.items():
            at[node] = sum(at[child] for child in inputs) / len(inputs)
        index = {node: position for position, node in enumerate(at)}
        ties = [(gate, index[n]) for gate, (node, inputs) in enumerate(self.inputs.items()) for n in (node, *inputs)]
        gates, members = np.array(ties).T
        gate_sizes, memberships, positions = np.bincount(gates), np.bincount(members), np.array(list(at.values()))
        for _ in range(_FORCE_ROUNDS):
            centres = np.bincount(gates, positions[members]) / gate_sizes
            pulled = np.bincount(members, centres[gates]) / memberships
            positions = pulled.argsort(kind="stable").argsort()
        return [start[position] for position in positions[: len(start)].argsort()]

    def weightiest(self, loyalty: float = 2) -> list[int]:
        """Each gate shares its weight among its inputs; the heaviest variable is taken out, and all is weighed again.

        After Minato, Ishiura and Yajima (1990). Here a small input gets a larger share, and with `loyalty` a gate
        weighs more the nearer it is to having all its inputs placed.
        """
        left = {node: list(inputs) for node, inputs in reversed(self.inputs.items())}
        parents: dict[int, list[int]] = {node: [] for node in (self.root, *self.uses)}
        for node, inputs in left.items():
            for child in inputs:
                parents[child].append(node)
        waiting = [node for inputs in left.values() for node in inputs if node not in left]
        unplaced, order = dict.fromkeys(waiting), list[int]()
        at_once = 1 + len(unplaced) * self.uses.total() // _WEIGHING_BUDGET
        while unplaced:
            weight = self._weights(left, loyalty)
            gone = heapq.nlargest(at_once, unplaced, key=weight.__getitem__)
            order += gone
            for node in gone:
                unplaced.pop(node, None)
                for parent in parents.pop(node):
                    left[parent].remove(node)
                    if not left[parent]:
                        del left[parent]
                        gone.append(parent)
        return order

    def _weights(self, left: dict[int, list[int]], loyalty: float) -> dict[int, float]:
        size = dict.fromkeys(self.variables, 1.0)
        claim, weight = size.copy(), dict.fromkeys(self.uses, 0.0)
        for node, inputs in reversed(left.items()):
            size[node] = min(1e100, sum(map(size.__getitem__, inputs)))
            claim[node] = size[node] ** -0.3
        weight[self.root] = 1.0
        for node, inputs in left.items():
            begun = 1 - len(inputs) / len(self.inputs[node])
            share = min(1e100, weight[node] * (1 + loyalty * begun)) / sum(map(claim.__getitem__, inputs))
            for child in inputs:
                weight[child] += share * claim[child]
        return weight

    def most_shared(self) -> list[int]:
        """Depth first, into the input that most gates use, and among those the smallest."""
        rank = {node: (-self.uses[node], bits.bit_count()) for node, bits in self._support.items()}
        return self._depth_first(lambda inputs, _placed: iter(sorted(inputs, key=rank.__getitem__)))

    def finishing(self) -> list[int]:
        """Depth first, always into the input that is nearest to having all its variables placed."""
        support = self._support
        size = {node: bits.bit_count() for node, bits in support.items()}

        def pick(inputs: list[int], placed: Callable[[], int]) -> Iterator[int]:
            def rank(node: int) -> tuple[float, int, int]:
                return 1 - (support[node] & placed()).bit_count() / size[node], -size[node], -self.uses[node]

            left = sorted(inputs, key=rank)
            if len(left) > _MAX_RESORTED:
                yield from left
                return
            while left:
                left.remove(best := min(left, key=rank))
                yield best

        return self._depth_first(pick)

    def _depth_first(self, pick: Callable[[list[int], Callable[[], int]], Iterator[int]]) -> list[int]:
        order: list[int] = []
        placed, seen, stack = 0, set(), [iter([self.root])]

        def placed_now() -> int:
            return placed

        while stack:
            node = next(stack[-1], None)
            if node is None:
                stack.pop()
            elif node not in seen:
                seen.add(node)
                if node in self.inputs:
                    stack.append(pick(self.inputs[node], placed_now))
                else:
                    order.append(node)
                    placed |= self._support[node]
        return order
