"""NSGA-II (Deb et al. 2002) on real numbers, with simulated binary crossover and polynomial mutation."""

from collections.abc import Iterator

import moocore
import numpy as np

from algorithms.policy.fronts import Evaluator, Points, best_rows, crowding, joined

POPULATION = 200
_CROSSOVER_INDEX, _MUTATION_INDEX = 15, 20


def nsga2(evaluate: Evaluator, random: np.random.Generator) -> Iterator[Points]:
    population = _survivors(evaluate(random.random((POPULATION, evaluate.problem.size))))
    yield population[best_rows(population)]
    while evaluate.affords(POPULATION):
        # The population is in order of merit, so the lower of two rows wins a tournament.
        parents = population.positions[random.integers(POPULATION, size=(2, POPULATION)).min(axis=0)]
        children = _mutated(_crossed(parents, random), random).clip(0, 1)
        population = _survivors(joined(population, evaluate(children)))
        yield population[best_rows(population)]


def _survivors(points: Points) -> Points:
    ranks, room = np.zeros(len(points), int), np.zeros(len(points))
    within = np.flatnonzero(points.excess == 0)
    if len(within):
        ranks[within] = moocore.pareto_rank(points.objectives[within])
    for rank in np.unique(np.sort(ranks[within])[:POPULATION]):
        rows = within[ranks[within] == rank]
        room[rows] = crowding(points.objectives[rows])
    return points[np.lexsort((-room, ranks, points.excess))[:POPULATION]]


def _crossed(parents: np.ndarray, random: np.random.Generator) -> np.ndarray:
    first, second = parents[::2], parents[1::2]
    draw = random.random(first.shape)
    spread = np.where(draw <= 0.5, 2 * draw, 0.5 / (1 - draw)) ** (1 / (_CROSSOVER_INDEX + 1))
    spread *= random.choice((-1, 1), first.shape)
    spread[(random.random(first.shape) < 0.5) | (random.random((len(first), 1)) > 0.9)] = 1
    middle, half = (first + second) / 2, (first - second) / 2
    return np.concatenate([middle + spread * half, middle - spread * half])


def _mutated(children: np.ndarray, random: np.random.Generator) -> np.ndarray:
    chosen = random.random(children.shape) < min(0.5, 1 / children.shape[1])
    draw = random.uniform(-1, 1, chosen.sum())
    children[chosen] += np.sign(draw) * (1 - np.abs(draw) ** (1 / (_MUTATION_INDEX + 1)))
    return children
