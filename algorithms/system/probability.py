"""Exact probabilities on a circuit. `failed` has a row for each event, and any further axes."""

import numpy as np

from algorithms.system.diagrams.arrays import Circuit

_CELLS_AT_ONCE = 4_000_000


def _node_chances(circuit: Circuit, failed: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The chance that each node holds, and that it does not. One minus the other would lose the small one's digits."""
    yes, no = circuit.start(0, 1, failed), circuit.start(1, 0, 1 - failed)
    for nodes, test, high, low in circuit.layers:
        taken, left = yes[test], no[test]
        yes[nodes] = taken * yes[high] + left * yes[low]
        no[nodes] = taken * no[high] + left * no[low]
    return yes, no


def top_chances(circuit: Circuit, failed: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The probability of the top event, and of its absence."""
    failed = np.asarray(failed, dtype=float)
    cases = failed.reshape(circuit.events, int(np.prod(failed.shape[1:])))
    chances = np.empty((2, cases.shape[1]))
    step = max(1, _CELLS_AT_ONCE // circuit.size)
    for start in range(0, cases.shape[1], step):
        yes, no = _node_chances(circuit, cases[:, start : start + step])
        chances[:, start : start + step] = yes[circuit.root], no[circuit.root]
    np.clip(chances, 0, 1, out=chances)
    return chances[0].reshape(failed.shape[1:]), chances[1].reshape(failed.shape[1:])


def birnbaum(circuit: Circuit, failed: np.ndarray) -> np.ndarray:
    """The slope of the top probability in each event's, in the shape of `failed`."""
    yes, no = _node_chances(circuit, np.asarray(failed, dtype=float))
    slope = np.zeros_like(yes)
    slope[circuit.root] = 1
    for nodes, test, high, low in reversed(circuit.layers):
        here = slope[nodes]
        np.add.at(slope, high, here * yes[test])
        np.add.at(slope, low, here * no[test])
        np.add.at(slope, test, here * np.where(yes[low] < 0.5, yes[high] - yes[low], no[low] - no[high]))
    return slope[2 : 2 + circuit.events]
