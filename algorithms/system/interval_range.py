"""The lambda-tau indices by interval arithmetic, gate by gate, as in Gopal and Panchal (2021).

Each formula holds its inputs more than once, so the intervals come out wider than the true range.
"""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from algorithms.system.lambda_tau import Indices
from algorithms.system.tree import FaultTree, Gate, Logic
from algorithms.system.true_range import Range


def is_series_parallel(tree: FaultTree) -> bool:
    """Whether the gate formulas apply to the tree as it is drawn."""
    uses = Counter(source for gate in tree.gates for source in gate.inputs)
    plain = all(gate.logic in (Logic.AND, Logic.OR) and gate.inputs for gate in tree.gates)
    return plain and max(uses.values()) == 1


def cut_set_tree(events: int, cut_sets: Sequence[tuple[int, ...]]) -> FaultTree:
    gates = [Gate(Logic.AND, cut_set) for cut_set in cut_sets]
    return FaultTree(events, [*gates, Gate(Logic.OR, tuple(range(events, events + len(gates))))])


def interval_range(tree: FaultTree, rates: np.ndarray, repairs: np.ndarray, spread: float, hours: float) -> Range:
    """Each quantity is a pair (low, high), so that `[::-1]` is what to divide by or to subtract."""
    band = np.array([1 - spread, 1 + spread])
    rate, repair = np.zeros((2, tree.events + len(tree.gates), 2))
    rate[: tree.events], repair[: tree.events] = rates[:, None] * band, repairs[:, None] * band
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        for node, gate in enumerate(tree.gates, tree.events):
            each_rate, each_repair = rate[list(gate.inputs)], repair[list(gate.inputs)]
            if len(gate.inputs) == 1:
                rate[node], mean = each_rate[0], each_repair[0]
            elif gate.logic is Logic.OR:
                rate[node] = each_rate.sum(axis=0)
                mean = (each_rate * each_repair).sum(axis=0) / rate[node, ::-1]
            else:
                others = sum(np.delete(each_repair, place, axis=0).prod(axis=0) for place in range(len(each_repair)))
                rate[node] = each_rate.prod(axis=0) * others
                mean = each_repair.prod(axis=0) / np.flip(others)
            repair[node] = np.nan_to_num(mean)
    low, high = np.array(_indices(rate[-1], repair[-1], hours)).T
    return Range(Indices(*low), Indices(*high), proven=True)


def _indices(rate: np.ndarray, repair: np.ndarray, hours: float) -> Indices:
    mend = 1 / np.maximum(repair[::-1], 1e-12)
    divisor = (mend + rate)[::-1]
    fading = np.exp(-divisor * hours)
    availability = np.minimum(1, (mend + rate * fading) / divisor)
    expected = rate * mend * hours / divisor + (rate / divisor) ** 2 * (1 - fading[::-1])
    return Indices(rate, repair, 1 / rate[::-1] + repair, np.exp(-rate[::-1] * hours), availability, expected)
