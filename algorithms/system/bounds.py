"""What can still be said of a tree that is too hard to solve."""

from dataclasses import dataclass

import numpy as np

from algorithms.progress import Progress
from algorithms.system.tree import FaultTree, Gate, Logic

_CELLS = 8_000_000  # nodes times cases held at once
_MAX_FIXED = 12
_WORDS = 512  # of 64 trials each, in one batch


@dataclass(frozen=True)
class Estimate:
    trials: int
    hits: int

    def interval(self, confidence: float) -> tuple[float, float]:
        """By Clopper and Pearson."""
        from scipy.special import betaincinv

        tail, misses = (1 - confidence) / 2, self.trials - self.hits
        low = float(betaincinv(self.hits, misses + 1, tail)) if self.hits else 0.0
        return low, float(betaincinv(self.hits + 1, misses, 1 - tail)) if misses else 1.0


def certain_bounds(tree: FaultTree, failed: np.ndarray, progress: Progress) -> tuple[float, float]:
    """Bounds that hold however the gates depend on one another, averaged over all states of the most shared events."""
    paths = np.zeros(tree.events + len(tree.gates))
    paths[-1] = 1
    for node, gate in reversed(list(enumerate(tree.gates, tree.events))):
        np.add.at(paths, list(gate.inputs), min(paths[node], 1e200))
    shared = int((paths[: tree.events] > 1).sum())
    most = min(_MAX_FIXED, shared, max(0, (_CELLS // len(paths)).bit_length() - 1))
    fixed = np.argsort(-(paths[: tree.events] - 1) * failed * (1 - failed), kind="stable")[:most]
    states = (np.arange(1 << most) >> np.arange(most)[:, None]) & 1
    weights = np.where(states, failed[fixed, None], 1 - failed[fixed, None]).prod(axis=0)
    low = np.empty((len(paths), 1 << most))
    low[: tree.events], low[fixed] = failed[:, None], states
    high = low.copy()
    support = [1 << event for event in range(tree.events)]
    for event in fixed:
        support[event] = 0
    monotone = [True] * tree.events
    for node, gate in enumerate(tree.gates, tree.events):
        progress.check()
        inputs, union = list(gate.inputs), 0
        for source in inputs:
            union |= support[source]
        apart = union.bit_count() == sum(support[source].bit_count() for source in inputs)
        rising = all(monotone[source] for source in inputs)
        low[node], high[node] = np.clip(_gate_bounds(gate, low[inputs], high[inputs], apart, rising), 0, 1)
        support.append(union)
        monotone.append(rising and gate.logic not in (Logic.NOT, Logic.XOR))
    return float(low[-1] @ weights), min(1.0, float(high[-1] @ weights))


def _gate_bounds(gate: Gate, low: np.ndarray, high: np.ndarray, apart: bool, rising: bool) -> tuple[np.ndarray, ...]:
    """Inputs are `apart` if independent. Inputs that all rise with the failures are never negatively correlated."""
    size = len(low)
    if gate.logic is Logic.NOT:
        return 1 - high[0], 1 - low[0]
    if gate.logic is Logic.XOR:
        return (low + high - high.sum(axis=0)).max(axis=0), high.sum(axis=0)
    k = {Logic.OR: 1, Logic.AND: size}.get(gate.logic, gate.k)
    if apart:
        return _at_least(k, low), _at_least(k, high)
    surest, least = -np.sort(-low, axis=0)[:k], np.sort(high, axis=0)[: size - k + 1]
    if rising:
        return _at_least(k, surest), np.minimum(_at_least(1, least), high.sum(axis=0) / k)
    return surest.sum(axis=0) - (k - 1), np.minimum(least.sum(axis=0), high.sum(axis=0) / k)


def _at_least(k: int, chances: np.ndarray) -> np.ndarray:
    if k == len(chances):
        return chances.prod(axis=0)
    reached = np.zeros((k + 1, chances.shape[1]))
    reached[0] = 1
    for chance in chances:
        reached[1:] = chance * reached[:-1] + (1 - chance) * reached[1:]
    return reached[k]


def simulate(
    tree: FaultTree, failed: np.ndarray, trials: int, rng: np.random.Generator, progress: Progress
) -> Estimate:
    """At least `trials` random states of the plant, 64 to a machine word."""
    bits = np.empty((tree.events + len(tree.gates), _WORDS), dtype=np.uint64)
    batch, done, hits = 64 * _WORDS, 0, 0
    while done < trials:
        progress.report(done / trials, "Simulating the tree")
        for event, count in enumerate(rng.binomial(batch, failed)):
            progress.check()
            state = np.zeros(batch, dtype=bool)
            state[rng.choice(batch, count, replace=False, shuffle=False)] = True
            bits[event] = np.packbits(state).view(np.uint64)
        for node, gate in enumerate(tree.gates, tree.events):
            progress.check()
            bits[node] = _gate_bits(gate, bits[list(gate.inputs)])
        done, hits = done + batch, hits + int(np.bitwise_count(bits[-1]).sum())
    return Estimate(done, hits)


def _gate_bits(gate: Gate, inputs: np.ndarray) -> np.ndarray:
    if gate.logic is Logic.NOT:
        return ~inputs[0]
    if gate.logic is not Logic.AT_LEAST:
        return {Logic.AND: np.bitwise_and, Logic.OR: np.bitwise_or, Logic.XOR: np.bitwise_xor}[gate.logic].reduce(
            inputs
        )
    failed = np.zeros(64 * _WORDS, dtype=np.min_scalar_type(max(len(inputs), gate.k)))
    for bits in inputs:
        failed += np.unpackbits(bits.view(np.uint8))
    return np.packbits(failed >= gate.k).view(np.uint64)
