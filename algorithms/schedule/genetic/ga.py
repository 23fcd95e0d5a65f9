"""The genetic algorithm of Bavarsad Salehpour and Shahrokhi, with constraint repair."""

import numpy as np

from algorithms.progress import Progress
from algorithms.schedule.genetic.operators import Breeding, Population
from algorithms.schedule.problem import Problem
from algorithms.schedule.solution import Options, Solution

_PRESSURE = 4  # the best plan's slot on the roulette is e to this power times the worst's


def solve_ga(problem: Problem, options: Options | None = None, progress: Progress | None = None) -> Solution:
    options = options or Options()
    breeding = Breeding(problem, options, progress, ())
    population = _fittest(breeding.assess(breeding.random_plans(options.population)), options.population)
    breeding.record(0, population)
    for generation in breeding.generations():
        # The roulette's slots go by rank, so that neither the scale of the costs nor a broken limit upsets them.
        slots = np.exp(-_PRESSURE * np.arange(len(population.plans)) / len(population.plans))
        parents = breeding.random.choice(len(slots), (2, (options.population + 1) // 2), p=slots / slots.sum())
        mothers, fathers = population.plans[parents]
        population = _fittest(population + breeding.offspring(mothers, fathers), options.population)
        breeding.record(generation, population)
    return breeding.solution(population)


def _fittest(population: Population, count: int) -> Population:
    population = population.distinct()
    return population[np.lexsort((population.scores[:, 0], population.violation))[:count]]
