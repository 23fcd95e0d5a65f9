import numpy as np
import pytest

from algorithms.schedule.genetic.ga import solve_ga
from algorithms.schedule.solution import NoPlan, Options
from tests.algorithms.schedule.peers import problem_of
from tests.algorithms.schedule.problems import mixed_problem, plant


@pytest.mark.parametrize("seed", range(12))
def test_a_small_problem_ends_near_the_best_of_all_plans(seed):
    problem, plans = mixed_problem(seed)
    solution = solve_ga(problem, Options(generations=15))
    assert plans.within(slack=1e-8)[plans.place(solution.plan)]
    assert solution.lower_bound <= plans.least_cost() * (1 + 1e-9)
    assert solution.cost <= 1.02 * plans.least_cost()


def test_twenty_assets_end_within_two_percent_of_the_bound(plan_model):
    table, settings = plan_model.make_problem(20, 12, 1)
    solution = solve_ga(problem_of(table, settings), Options(generations=60))
    assert plan_model.score(table, solution.plan, settings) == (pytest.approx(solution.cost), [])
    assert solution.gap <= 0.02


def test_the_history_has_every_generation_and_never_worsens():
    history = solve_ga(plant(30, 8), Options(generations=20)).history
    costs = [standing.cost for standing in history if standing.cost]
    assert [standing.step for standing in history] == list(range(21))
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] < costs[0]


def test_the_seed_decides_the_plan():
    first, same, other = (solve_ga(plant(30, 8), Options(seed=seed, generations=5)).plan for seed in (1, 1, 2))
    assert np.array_equal(first, same)
    assert not np.array_equal(first, other)


def test_an_impossible_limit_is_named():
    with pytest.raises(NoPlan) as failure:
        solve_ga(plant(10, 4).with_limits(max_inspections=0))
    assert failure.value.proven
    assert "max_inspections" in [shortfall.limit for shortfall in failure.value.shortfalls]
