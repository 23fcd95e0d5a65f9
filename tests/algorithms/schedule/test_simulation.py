from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from algorithms.life.weibull import Weibull
from algorithms.schedule.evaluation import evaluate
from algorithms.schedule.exact import solve_exact
from algorithms.schedule.problem import INSPECT, REPAIR, REPLACE, Assets, FixedLoad, Outsourcing, Problem
from algorithms.schedule.what_if.baselines import run_to_failure
from algorithms.schedule.what_if.simulation import simulate
from tests.algorithms.schedule.problems import HOURS, plant

RUNS = 40_000
PLAN = [[INSPECT, REPAIR, INSPECT, REPLACE, INSPECT, INSPECT]]


def one_asset(law):
    assets = Assets([law.shape], law.scale, age_h=HOURS, failure_cost=1, failure_h=2, replace_cost=3)
    return Problem(assets, 6, HOURS)


def test_with_certain_fits_the_mean_is_the_computed_cost():
    problem = replace(plant(60, 8), outsourcing=Outsourcing(repair=50), fixed_load=FixedLoad(400, 0, 1))
    plan, idle = solve_exact(problem).evaluation, run_to_failure(problem)
    result = simulate(plan, {"idle": idle}, RUNS, 0)
    error = np.sqrt(problem.assets.failure_cost**2 @ idle.failures.sum(1) / RUNS)
    assert result.cost.mean == pytest.approx(plan.cost, abs=4 * error)
    assert result.baselines["idle"].mean == pytest.approx(idle.cost, abs=4 * error)
    assert result.downtime_h.mean == pytest.approx((plan.planned_downtime_h + plan.failure_downtime_h).sum(), rel=0.005)


def test_percentiles_and_chances_are_poisson_s():
    problem = one_asset(Weibull(2, 1.5 * HOURS))
    plan, idle = evaluate(problem, PLAN), run_to_failure(problem)
    result = simulate(plan, {"idle": idle, "itself": plan}, RUNS, 1)
    failures, avoided = plan.failures.sum(), idle.failures.sum() - plan.failures.sum()
    expected = stats.poisson.ppf([0.1, 0.5, 0.9], failures)
    assert [result.cost.p10, result.cost.p50, result.cost.p90] == pytest.approx(3 + expected)
    assert result.downtime_h.p90 == 2 * expected[2]
    assert result.chance_cheaper["idle"] == pytest.approx(stats.poisson.sf(3, avoided), abs=0.005)
    assert result.chance_equal["idle"] == pytest.approx(stats.poisson.pmf(3, avoided), abs=0.005)
    assert (result.chance_cheaper["itself"], result.chance_equal["itself"]) == (0, 1)


@pytest.mark.parametrize(("shape_sd", "evidence"), [(0.3, 12), (0, 4)])
def test_uncertain_fits_agree_with_the_law_s_own_draws(shape_sd, evidence):
    law, random = Weibull(2, 0.3 * HOURS, shape_sd, evidence, pivot=1.2 * HOURS), np.random.default_rng(2)
    problem = one_asset(law)
    shapes, scales = law.draw(random, RUNS)
    drawn = evaluate(Problem(Assets(shapes, scales, age_h=HOURS), 6, HOURS), PLAN * RUNS)
    costs = 3 + random.poisson(drawn.failures.sum(1))
    cost = simulate(evaluate(problem, PLAN), {}, RUNS, 3, [law]).cost
    assert [cost.p10, cost.p50, cost.p90] == pytest.approx(np.percentile(costs, [10, 50, 90]), rel=0.025)
    assert cost.mean == pytest.approx(costs.mean(), rel=0.02)


def test_a_shared_shape_does_not_average_out():
    law = Weibull(2, HOURS, 0.3, 1000, pivot=HOURS)
    problem = Problem(Assets([2.0] * 25, HOURS, failure_cost=1), 6, HOURS)
    apart, shared = (simulate(run_to_failure(problem), {}, 2000, 0, [law] * 25, by).cost for by in (None, [0] * 25))
    assert shared.p90 - shared.p10 > 3 * (apart.p90 - apart.p10)


def test_the_seed_decides_the_futures():
    plan = run_to_failure(plant(10, 6))
    assert simulate(plan, {}, 200, 1) == simulate(plan, {}, 200, 1) != simulate(plan, {}, 200, 2)
