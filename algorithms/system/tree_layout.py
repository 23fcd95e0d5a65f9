"""A tidy layout of a rooted tree, after Reingold and Tilford (1981): subtrees packed close, parents centred."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

K = TypeVar("K", bound=Hashable)


@dataclass
class _Side:
    """One flank of a subtree: its position at each depth, the root's last, all moved by `shift`."""

    positions: list[float]
    shift: float = 0

    def at(self, depth: int) -> float:
        return self.positions[-1 - depth] + self.shift

    def over(self, inner: "_Side") -> "_Side":
        """This flank, carried on by `inner` where that goes deeper."""
        if len(self.positions) >= len(inner.positions):
            return self
        for depth in range(len(self.positions)):
            inner.positions[-1 - depth] = self.at(depth) - inner.shift
        return inner


def tidy(root: K, children: Mapping[K, Sequence[K]]) -> dict[K, tuple[float, int]]:
    """Each node's position across, with the root at 0 and neighbours at least 1 apart, and its depth."""
    order = [root]
    for node in order:
        order += children.get(node, ())
    flanks: dict[K, tuple[_Side, _Side]] = {}
    offset: dict[K, float] = {}
    for node in reversed(order):
        below = children.get(node, ())
        left, right = flanks.pop(below[0]) if below else (_Side([]), _Side([]))
        shifts = [0.0]
        for child in below[1:]:
            near, far = flanks.pop(child)
            depths = range(min(len(right.positions), len(near.positions)))
            shifts.append(1 + max(right.at(depth) - near.at(depth) for depth in depths))
            near.shift += shifts[-1]
            far.shift += shifts[-1]
            left, right = left.over(near), far.over(right)
        centre = shifts[-1] / 2
        offset.update(zip(below, (shift - centre for shift in shifts), strict=False))
        for side in (left, right):
            side.shift -= centre
            side.positions.append(-side.shift)
        flanks[node] = (left, right)
    placed = {root: (0.0, 0)}
    for node in order:
        across, depth = placed[node]
        placed.update({child: (across + offset[child], depth + 1) for child in children.get(node, ())})
    return placed
