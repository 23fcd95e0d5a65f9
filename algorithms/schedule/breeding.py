"""What the two genetic solvers share: random plans, crossover, mutation, repair, and the run of generations."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from algorithms.progress import Progress
from algorithms.schedule.clock import Clock
from algorithms.schedule.evaluation import evaluate
from algorithms.schedule.exact import solve_within
from algorithms.schedule.mending import mend
from algorithms.schedule.model import Model
from algorithms.schedule.objectives import worst_strain
from algorithms.schedule.problem import INSPECT, Floats, Integers, Plan, Problem
from algorithms.schedule.reach import fewest_failures
from algorithms.schedule.redundancy import Redundancy
from algorithms.schedule.search import Effort
from algorithms.schedule.solution import NoPlan, Options, Solution, Standing, Start

_CELLS = 2_000_000  # bred at a time, which bounds the memory and the wait for Cancel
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
        self.clock.progress.report(0.0, "Proving the bound")
        effort = Effort(gap=0.02, polish=0, branching=3, seed=options.seed)
        self._proof = solve_within(problem, self.clock.aside(0.7), effort, Start())
        self._model = Model(problem)
        if problem.structure and problem.has_limit("min_reliability"):
            models = Redundancy(problem, fewest_failures(problem))
            self._model = models.tangent(self._proof.evaluation.failures, np.zeros(problem.periods))

    def generations(self) -> Iterator[int]:
        assets, periods = self.problem.size
        work = periods * (assets + 40) * self.options.population  # in proportion to one generation's time
        self._last = self.options.generations or int(np.clip(5e7 / work, 20, 1000))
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
        """Repair the plans and score them. When time is out, those not yet reached are dropped."""
        parts, size = [], max(1, _CELLS // (8 * plans[0].size))
        for first in range(0, len(plans), size):
            result = evaluate(self.problem, mend(self._model, plans[first : first + size]))
            scores = [result.period_cost.sum(-1), *(worst_strain(result, name) for name in self._objectives)]
            parts.append(Population(result.plan, np.stack(scores, 1), result.violation))
            if self.clock.out():
                break
        return sum(parts[1:], parts[0])

    def offspring(self, mothers: Plan, fathers: Plan) -> Population:
        """One-point crossover on the assets' plans laid end to end; each pair has two children."""
        pairs, cells = len(mothers), mothers[0].size
        cut = np.where(self.random.random(pairs) < self.options.crossover, self.random.integers(0, cells, pairs), 0)
        head = (np.arange(cells) < cut[:, None]).reshape(mothers.shape)
        children = np.concatenate([np.where(head, mothers, fathers), np.where(head, fathers, mothers)])
        mutants = np.flatnonzero(self.random.random(len(children)) < self.options.mutation)
        for _ in range(_MOST_CHANGES):
            self._mutate(children, mutants)
            mutants = mutants[self.random.random(len(mutants)) < _ANOTHER_CHANGE]
        return self.assess(children)

    def _mutate(self, plans: Plan, mutants: Integers) -> None:
        """In one asset: draw a cell's action afresh, change a job or drop it, or move a job by one period."""
        random, count, (assets, periods) = self.random, len(mutants), self.problem.size
        asset, kind = random.integers(0, assets, count), random.integers(0, 3, count)
        is_job = np.isin(plans[mutants, asset], (1, 2))
        period = (random.random((count, periods)) + is_job * (kind > 0)[:, None]).argmax(1)
        beside = np.where(kind == 2, np.clip(period + random.choice((-1, 1), count), 0, periods - 1), period)
        here, there = plans[mutants, asset, period], plans[mutants, asset, beside]
        plans[mutants, asset, beside] = here
        plans[mutants, asset, period] = np.where(kind == 2, there, (here % 3 + random.integers(1, 3, count)) % 3)

    def record(self, generation: int, population: Population) -> None:
        costs = population.scores[:, 0]
        best = float(costs[population.violation == 0].min(initial=np.inf))
        bound = min(self._proof.lower_bound, best)
        standing = Standing(generation, self.clock.seconds, best if best < np.inf else None, bound, float(costs.mean()))
        self.clock.record(generation / self._last if generation else 0.0, f"Generation {generation}", standing)

    def solution(self, population: Population) -> Solution:
        """The cheapest plan within the limits."""
        within = population[np.flatnonzero(population.violation == 0)]
        if not len(within.plans):
            self.clock.progress.check()
            raise NoPlan(False, self.clock.stop)
        best = evaluate(self.problem, within.plans[within.scores[:, 0].argmin()])
        bound = min(self._proof.lower_bound, best.cost)
        history = tuple(self.clock.history)
        return replace(self._proof, evaluation=best, lower_bound=bound, stop=self.clock.stop, history=history)
