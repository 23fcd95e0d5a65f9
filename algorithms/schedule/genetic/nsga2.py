"""NSGA-II (Deb et al. 2002): cost against reliability, availability and risk."""

from collections.abc import Sequence

import numpy as np

from algorithms.progress import Progress
from algorithms.schedule.evaluation import evaluate
from algorithms.schedule.genetic.operators import Breeding, Population
from algorithms.schedule.objectives import OBJECTIVES, efficient
from algorithms.schedule.problem import Floats, Plan, Problem
from algorithms.schedule.solution import Front, Options

_REFINED = 1 / 3  # of the children; refining seeks a low cost, and the rest keep the front wide


def solve_nsga2(
    problem: Problem, options: Options | None = None, progress: Progress | None = None, seeds: Sequence[Plan] = ()
) -> Front:
    """`seeds`, such as the exact solver's plans, take the place of as many random starts."""
    options = options or Options()
    breeding = Breeding(problem, options, progress, tuple(OBJECTIVES))
    plans = np.array([*seeds, *breeding.random_plans(max(options.population - len(seeds), 0))], np.int8)
    population = _survivors(breeding.assess(plans), options.population)
    breeding.record(0, population)
    for generation in breeding.generations():
        # The population is in order of merit, so the lower of two places wins a tournament.
        parents = breeding.random.integers(0, len(population.plans), (2, 2, (options.population + 1) // 2)).min(0)
        mothers, fathers = population.plans[parents]
        population = _survivors(population + breeding.offspring(mothers, fathers, _REFINED), options.population)
        breeding.record(generation, population)
    cheapest = breeding.solution(population)
    within = population[np.flatnonzero(population.violation == 0)]
    front = tuple(evaluate(problem, within.plans[row]) for row in efficient(within.scores))
    return Front(("cost", *OBJECTIVES), front, cheapest)


def _survivors(population: Population, count: int) -> Population:
    import moocore

    population = population.distinct()
    rank, room = np.zeros(len(population.plans)), np.zeros(len(population.plans))
    within = np.flatnonzero(population.violation == 0)
    if len(within):
        rank[within] = moocore.pareto_rank(population.scores[within])
    for layer in np.unique(rank[within]):
        members = within[rank[within] == layer]
        room[members] = _crowding(population.scores[members])
    return population[np.lexsort((population.scores[:, 0], -room, rank, population.violation))[:count]]


def _crowding(scores: Floats) -> Floats:
    order = scores.argsort(0, kind="stable")
    ranked = np.take_along_axis(scores, order, 0)
    gaps = np.full(scores.shape, np.inf)
    gaps[1:-1] = (ranked[2:] - ranked[:-2]) / np.maximum(ranked[-1] - ranked[0], 1e-300)
    return np.take_along_axis(gaps, order.argsort(0), 0).sum(1)
