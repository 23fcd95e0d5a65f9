"""Random small trees, and their truth tables."""

from itertools import product

import numpy as np

from algorithms.system.tree import FaultTree, Gate, Logic

COHERENT = (Logic.AND, Logic.OR, Logic.OR, Logic.AT_LEAST)
ANY = (*COHERENT, Logic.AND, Logic.NOT, Logic.XOR)


def random_tree(rng, logics, most_events=8, constants=True):
    """Unused nodes are favoured as inputs, which gives both shared events and independent modules."""
    events = int(rng.integers(2, most_events + 1))
    gates, unused = [], list(range(events))
    if constants and rng.random() < 0.2:
        gates.append(Gate(Logic.AND if rng.random() < 0.5 else Logic.OR, ()))
        unused.append(events)
    sharing = rng.choice([0, 0.2, 0.5])
    while len(unused) > 1 or not gates:
        logic, inputs = logics[rng.integers(len(logics))], []
        for _ in range(1 if logic is Logic.NOT else rng.integers(2, 5)):
            if unused and rng.random() >= sharing:
                inputs.append(unused.pop(rng.integers(len(unused))))
            else:
                inputs.append(int(rng.integers(events + len(gates))))
        unused.append(events + len(gates))
        gates.append(Gate(logic, tuple(inputs), int(rng.integers(1, len(inputs) + 1))))
    return FaultTree(events, gates)


def truth_table(tree):
    """All states of the events, and whether the top holds in each."""
    states = np.array(list(product([False, True], repeat=tree.events)))
    values = list(states.T)
    for gate in tree.gates:
        count = sum((values[source].astype(int) for source in gate.inputs), np.zeros(len(states), dtype=int))
        rules = {"and": count == len(gate.inputs), "or": count > 0, "atleast": count >= gate.k, "not": count == 0}
        values.append(rules.get(gate.logic, count % 2 == 1))
    return states, values[-1]


def chance(states, holds, failed):
    return np.where(states, failed, 1 - failed).prod(axis=1)[holds].sum()


def minimal_sets(states, holds):
    sets = [frozenset(np.flatnonzero(state).tolist()) for state in states[holds]]
    return {one for one in sets if not any(other < one for other in sets)}
