"""Counting and listing the cut sets in a family, without ever holding them all."""

import heapq
from itertools import count

import numpy as np

from algorithms.progress import Progress
from algorithms.system.diagrams.arrays import Circuit


def weighted_sums(family: Circuit, weights: np.ndarray) -> np.ndarray:
    """At each node, the sum over its sets of the product of their events' weights."""
    sums = family.start(0, 1, weights)
    for nodes, test, high, low in family.layers:
        sums[nodes] = sums[test] * sums[high] + sums[low]
    return sums


def sum_slopes(family: Circuit, weights: np.ndarray) -> np.ndarray:
    """For each event, the sum over the sets that hold it of the product of the other events' weights."""
    sums = weighted_sums(family, weights)
    slope = np.zeros_like(sums)
    slope[family.root] = 1
    for nodes, test, high, low in reversed(family.layers):
        here = slope[nodes]
        np.add.at(slope, high, here * sums[test])
        np.add.at(slope, low, here)
        np.add.at(slope, test, here * sums[high])
    return slope[2 : 2 + family.events]


def count_sets(family: Circuit) -> int:
    with np.errstate(over="ignore", invalid="ignore"):
        rough = weighted_sums(family, np.ones(family.events))[family.root]
    return int(rough if rough < 2**53 else weighted_sums(family, np.ones(family.events, dtype=object))[family.root])


def counts_by_order(family: Circuit, highest: int) -> list[float]:
    """How many sets have 0, 1, ... `highest` events."""
    single = np.zeros((family.events, highest + 1))
    single[:, 1] = 1
    counts = family.start(0, np.eye(1, highest + 1), single)
    for nodes, test, high, low in family.layers:
        total, tested, rest = counts[low], counts[test], counts[high]
        for order in np.flatnonzero(tested.any(axis=0)):
            total[:, order:] += tested[:, order, None] * rest[:, : highest + 1 - order]
        counts[nodes] = total
    return counts[family.root].tolist()


def single_points(family: Circuit) -> list[int]:
    """The events that are a cut set by themselves."""
    return np.flatnonzero(sum_slopes(family, np.zeros(family.events))).tolist()


def list_sets(
    family: Circuit, failed: np.ndarray, limit: int, by_order: bool = False, progress: Progress | None = None
) -> list[tuple[int, ...]]:
    """The `limit` most probable sets; or the smallest, and among those of one size the most probable."""
    # Whole-number costs add exactly, so equal sets tie exactly and the search goes straight down to one of them.
    surprise = np.rint(-np.log(np.maximum(failed, 1e-300)) * 2**24)
    cost = surprise + 2.0**40 if by_order else surprise * 2**4 + 1
    cheapest = family.start(np.inf, 0, cost)
    for nodes, test, high, low in family.layers:
        cheapest[nodes] = np.minimum(cheapest[test] + cheapest[high], cheapest[low])
    test, high, low = family.branches
    found: list[tuple[int, ...]] = []
    newest = count(0, -1)
    # The nodes still to open and the events taken are linked lists, which the queue's entries share.
    queue: list[tuple] = [(cheapest[family.root], 0, (family.root, None), None)]
    while queue and len(found) < limit and queue[0][0] < np.inf:
        if progress:
            progress.check()
        total, _, pending, taken = heapq.heappop(queue)
        while pending:
            node, pending = pending
            if node >= 2 + family.events:
                options = [
                    (cheapest[test[node]] + cheapest[high[node]], (test[node], (high[node], pending))),
                    (cheapest[low[node]], (low[node], pending)),
                ]
                (best, pending), (worse, other) = options if options[0][0] <= options[1][0] else options[::-1]
                if worse < np.inf:
                    heapq.heappush(queue, (total + worse - best, next(newest), other, taken))
            elif node >= 2:
                taken = (int(node) - 2, taken)
        events = []
        while taken:
            event, taken = taken
            events.append(event)
        found.append(tuple(sorted(events)))
        if len(queue) > 20 * limit:
            queue = heapq.nsmallest(limit, queue)
    return found
