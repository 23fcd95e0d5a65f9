import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

from algorithms.schedule.bound.limit_rows import Model
from algorithms.schedule.bound.pool import Pool
from algorithms.schedule.clock import Clock
from algorithms.schedule.integer.branch_and_bound import Branching
from algorithms.schedule.integer.column_choice import Programme
from algorithms.schedule.integer.enumeration import Enumeration
from algorithms.schedule.integer.simplex import Simplex
from algorithms.schedule.search import FIRST_PLAN, Search
from algorithms.schedule.solution import Start
from tests.algorithms.schedule.problems import plant, small_problem


def near_best_columns(seed, **limits):
    model = Model(plant(10, 8, seed).with_limits(min_availability=0.9, **limits))
    search = Search(model, Clock(), FIRST_PLAN).run(Start())
    proof, pool = search.relaxation.proof, Pool(model)
    pool.add(*Enumeration(model, model.tariff(proof.duals)).plans(proof.values + 400, 5000))
    pool.add(np.arange(pool.count), search.relaxation.pool.plans[search.relaxation.pool.starts])
    return pool


def by_highs(pool, whole, allowed=True, low=-np.inf, high=np.inf):
    one_each = LinearConstraint(pool.asset == np.arange(pool.count)[:, None], 1, 1)
    rows = [one_each, LinearConstraint(pool.use.T, low, np.minimum(pool.model.room, high))]
    options = {"mip_rel_gap": 0}
    result = milp(pool.cost, constraints=rows, integrality=whole, bounds=Bounds(0, allowed * 1.0), options=options)
    return result.fun if result.success else np.inf


@pytest.mark.parametrize("seed", range(3))
def test_the_simplex_agrees_with_highs(seed):
    pool = near_best_columns(seed)
    programme = Programme(pool, np.ones(len(pool), bool))
    allowed = np.random.default_rng(seed).random((8, len(pool))) < np.linspace(0.3, 1, 8)[:, None]
    allowed[:, programme.settled] = True
    simplex, cut_off = Simplex(programme), 2 * pool.least(pool.cost).sum()
    ranges = np.array([simplex.first_ranges] * 8)
    solved = simplex.solve(simplex.first_basis[None], np.zeros(8, int), allowed[:, programme.columns], ranges, cut_off)
    expected = [min(by_highs(pool, 0, each), cut_off) for each in allowed]
    assert np.minimum(solved.bound, cut_off) == pytest.approx(expected, rel=1e-7)
    assert min(expected) < cut_off


@pytest.mark.parametrize("seed", range(3))
def test_the_simplex_agrees_with_highs_as_counts_of_jobs_are_narrowed(seed):
    pool, random = near_best_columns(seed, max_repairs=3, max_replacements=2), np.random.default_rng(seed)
    programme = Programme(pool, np.ones(len(pool), bool))
    simplex, cut_off = Simplex(programme), 2 * pool.least(pool.cost).sum()
    allowed, used_anyway = np.ones((1, len(programme.columns)), bool), pool.model.room[programme.rows] - programme.room
    basis, ranges, bounds = simplex.first_basis[None], simplex.first_ranges, []
    for row in random.choice(programme.counts, 12):
        narrowed, limits = ranges.copy(), np.outer([-np.inf, np.inf], np.ones(pool.model.size))
        narrowed[:, row] = np.sort(random.integers(max(ranges[0, row], 0), ranges[1, row] + 1, 2))
        limits[:, programme.rows] = narrowed + used_anyway
        solved = simplex.solve(basis, np.zeros(1, int), allowed, narrowed[None], cut_off)
        assert min(solved.bound[0], cut_off) == pytest.approx(min(by_highs(pool, 0, True, *limits), cut_off), rel=1e-7)
        if solved.bound[0] < cut_off:
            basis, ranges, bounds = solved.basis, narrowed, [*bounds, solved.bound[0]]
    assert bounds[-1] > bounds[0] + 1


@pytest.mark.parametrize("limits", [{}, {"max_repairs": 3, "max_replacements": 2, "max_crew_hours": 22}])
@pytest.mark.parametrize("seed", range(3))
def test_branching_agrees_with_highs(seed, limits):
    pool, costs = near_best_columns(seed, **limits), [np.inf]

    def judge(chosen):
        if (pool.use[chosen].sum(0) <= pool.model.room + 1e-9).all():
            costs.append(pool.cost[chosen].sum())
        return np.arange(len(pool)) != chosen[pool.asset]

    branching, least = Branching(pool, judge), by_highs(pool, 1)
    while branching.step(min(costs)):
        assert min(branching.bound, *costs) <= least * (1 + 1e-9)
    assert min(costs) == pytest.approx(least, rel=1e-9)


@pytest.mark.parametrize("features", [(), ("young",), ("pins", "inspect_every")])
def test_enumeration_misses_no_plan_within_the_ceiling(features):
    problem, plans = small_problem(2, features=features, size=(1, 7))
    model, ceiling = Model(problem), 1.000001 * np.percentile(plans.cost, 10)
    _, found = Enumeration(model, model.tariff(np.zeros(0))).plans(np.array([ceiling]), 5000)
    assert sorted(plans.place(plan[None])[0] for plan in found) == np.flatnonzero(plans.cost <= ceiling).tolist()
