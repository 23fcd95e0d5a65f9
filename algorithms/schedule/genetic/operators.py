"""What the two genetic solvers share: random plans, crossover, mutation, repair, and the run of generations."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from algorithms.progress import Progress
from algorithms.schedule.bound.limit_rows import Model
from algorithms.schedule.bound.redundancy import Redundancy
from algorithms.schedule.clock import Clock, Stage
from algorithms.schedule.evaluation import evaluate
from algorithms.schedule.exact import solve_within
from algorithms.schedule.genetic.constraint_repair import mend
from algorithms.schedule.genetic.mutation import mutated, refined
from algorithms.schedule.objectives import mean_strain
from algorithms.schedule.problem import INSPECT, Floats, Integers, Plan, Problem
from algorithms.schedule.search import Effort
from algorithms.schedule.solution import NoPlan, Options, Solution, Standing, Start
from algorithms.schedule.what_if.period_bounds import fewest_failures

_CELLS = 250_000  # bred at a time, which bounds the memory and the wait for Cancel
_MOST_CHANGES = 4  # in one mutation
_ANOTHER_CHANGE = 0.5  # the chance, after each


@dataclass(frozen=True, eq=False)
class Population:
    plans: Plan  # (plans, assets, periods)
    scores: Floats  # (plans, objectives), cost first; less is better
    violation: Floats

    def __getitem__(self, chosen: Integers) -> "Population":
        return Population(self.plans[chosen], self.scores[chosen], self.violation[chosen])

    def __add__(self, other: "Population") -> "Population":
        return Population(
            np.concatenate([self.plans, other.plans]),
            np.concatenate([self.scores, other.scores]),
            np.concatenate([self.violation, other.violation]),
        )

    def distinct(self) -> "Population":
        return self[np.unique(self.scores, axis=0, return_index=True)[1]]


class Breeding:
    def __init__(self, problem: Problem, options: Options, progress: Progress | None, objectives: tuple[str, ...]):
        self.problem, self.options, self._objectives = problem, options, objectives
        self.clock, self.random = Clock(options.time_limit_s, progress), np.random.default_rng(options.seed)
        # The exact method supplies the bound, and explains limits that cannot be met. Its plan is not bred from.
        self.clock.progress.report(0.0, Stage.PROVING)
        effort = Effort(gap=0.02, polish=0, branching=3, seed=options.seed)
        self._proof = solve_within(problem, self.clock.aside(0.7), effort, Start())
        self._model = Model(problem)
        if problem.structure and problem.has_limit("min_reliability"):
            models = Redundancy(problem, fewest_failures(problem))
            self._model = models.tangent(self._proof.evaluation.failures, np.zeros(problem.periods))

    def generations(self) -> Iterator[int]:
        assets, periods = self.problem.size
        work = periods * (assets + 40) * self.options.population  # in proportion to one generation's time
        self._last = self.options.generations or int(np.clip(2e7 / work, 20, 300))
        for generation in range(1, self._last + 1):
            if self.clock.out():
                return
            yield generation

    def random_plans(self, count: int) -> Plan:
        busy = self.random.uniform(0.02, 0.4, (count, 1, 1))
        shape = (count, *self.problem.size)
        jobs = self.random.random(shape, np.float32) < busy
        return np.where(jobs, self.random.integers(1, 3, shape, np.int8), np.int8(INSPECT))

    def assess(self, plans: Plan) -> Population:
        """Bring any plans within the limits, as far as mending can, and score them."""
        return self._scored(plans, partial(mend, self._model))

    def offspring(self, mothers: Plan, fathers: Plan, refined_share: float = 1.0) -> Population:
        """One-point crossover on the assets' plans laid end to end; each pair has two children."""
        random, pairs, cells = self.random, len(mothers), mothers[0].size
        cut = np.where(random.random(pairs) < self.options.crossover, random.integers(0, cells, pairs), 0)
        head = (np.arange(cells) < cut[:, None]).reshape(mothers.shape)
        children = np.concatenate([np.where(head, mothers, fathers), np.where(head, fathers, mothers)])
        mutants = np.flatnonzero(random.random(len(children)) < self.options.mutation)
        for _ in range(_MOST_CHANGES):
            who = random.integers(0, len(self.problem.assets), len(mutants))
            children[mutants, who] = mutated(self._model, random, who, children[mutants, who])
            mutants = mutants[random.random(len(mutants)) < _ANOTHER_CHANGE]
        share = math.ceil(refined_share * len(children))
        brood = self._scored(children[:share], partial(refined, self._model, random))
        # Mending is slow and blunt, so it waits until refining has left nearly all outside the limits.
        if np.mean(brood.violation > 0) > 0.9:
            brood = brood + self.assess(brood.plans)
        return brood + self.assess(children[share:]) if share < len(children) else brood

    def _scored(self, plans: Plan, repair: Callable[[Plan], Plan]) -> Population:
        """When time is out, those not yet reached are dropped."""
        parts, size = [], max(1, _CELLS // plans[0].size)
        for first in range(0, len(plans), size):
            result = evaluate(self.problem, repair(plans[first : first + size]))
            totals = result.period_cost.sum(-1) + result.asset_carry_over.sum(-1)
            scores = [totals, *(mean_strain(result, name) for name in self._objectives)]
            parts.append(Population(result.plan, np.stack(scores, 1), result.violation))
            if self.clock.out():
                break
        return sum(parts[1:], parts[0])

    def record(self, generation: int, population: Population) -> None:
        costs = population.scores[:, 0]
        best = float(costs[population.violation == 0].min(initial=np.inf))
        bound = min(self._proof.bound, best)
        standing = Standing(generation, self.clock.seconds, best if best < np.inf else None, bound, float(costs.mean()))
        self.clock.record(generation / self._last if generation else 0.0, Stage.BREEDING, standing)

    def solution(self, population: Population) -> Solution:
        """The cheapest plan within the limits."""
        within = population[np.flatnonzero(population.violation == 0)]
        if not len(within.plans):
            self.clock.progress.check()
            raise NoPlan(False, self.clock.stop)
        best = evaluate(self.problem, within.plans[within.scores[:, 0].argmin()])
        bound = min(self._proof.bound, best.total)
        history = tuple(self.clock.history)
        return replace(self._proof, evaluation=best, bound=bound, stop=self.clock.stop, history=history)
