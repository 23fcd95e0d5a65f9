import math

import numpy as np
import pytest

from algorithms.weekly.gap_costs import Failures, Kind
from algorithms.weekly.solve import solve
from tests.algorithms.schedule.peers import load_tool
from tests.algorithms.weekly.peers import jobs_of, problem_of


def test_a_part_that_fails_at_random_fails_at_its_rate_at_any_age():
    hours = np.array([[0, 3.7, 900, 25_000]])
    assert Failures([Kind.RENEW], 1.0, 1000).expected(hours, 5000) == pytest.approx(hours / 1000, rel=2e-3)


@pytest.mark.parametrize(("shape", "age_h"), [(0.7, 0), (2.5, 0), (2.5, 900), (6, 300)])
def test_renewals_match_a_simulation(shape, age_h):
    draws = np.random.default_rng(0).exponential(size=(40_000, 40))
    draws[:, 0] += (age_h / 1000) ** shape
    times = np.cumsum(1000 * draws ** (1 / shape), 1) - age_h
    hours = np.array([400.0, 1500, 12_000])
    simulated = [(times <= each).sum(1).mean() for each in hours]
    found = Failures([Kind.RENEW], shape, 1000).expected(hours[None], age_h)[0]
    assert found == pytest.approx(simulated, rel=0.015, abs=0.005)


def test_checks_and_tests_match_their_formulas():
    failures = Failures([Kind.CHECK, Kind.TEST, Kind.SERVICE], 1, 5000, 900, 100, 250, 0.8, 2000)
    missed = 0.2**2 * (1 - 0.5 * 0.8)
    expected = [100 / 5000 * (missed * 900 + (1 - missed) * 100), 900 / 2000 * (100 - 5000 * (1 - math.exp(-0.02))), 0]
    assert failures.gap_cost(100) == pytest.approx(expected)
    assert failures.cost_rate(100, [10, 20, 30]) == pytest.approx(np.add(expected, [10, 20, 30]) / 100)
    assert failures.failure_rate(1e9) == pytest.approx(failures.untended_failure_rate, rel=1e-4)


def test_extreme_parts_give_finite_costs():
    failures = Failures([Kind.RENEW] * 4, [0.1, 20, 20, 3], [1e-2, 1e-2, 1e9, np.inf], 1e9)
    costs = failures.gap_cost(np.array([[0, 1, 1e6]]), 1e5)
    assert np.isfinite(costs).all()
    assert (np.diff(costs) >= 0).all()


def test_the_plan_and_its_cost_agree_with_the_independent_scorer(shared):
    task_model = load_tool(shared, "task_model")
    made = task_model.make_problem(10, 26, 1)
    solution = solve(problem_of(made))
    assert task_model.score(made, jobs_of(made, solution.plan)) == (
        pytest.approx(solution.evaluation.total, rel=1e-4),
        [],
    )
    assert solution.bound < 101_420.5 < solution.evaluation.total < 1.005 * solution.bound  # the optimum, by HiGHS
