from dataclasses import replace

import numpy as np
import pytest

from algorithms.schedule.evaluation import evaluate
from algorithms.schedule.exact import solve_exact
from algorithms.schedule.objectives import eased, strain, unstrain
from algorithms.schedule.problem import COUNT_LIMITS, REPLACE, Assets, Limits, Problem
from algorithms.schedule.solution import NoPlan, Shortfall
from tests.algorithms.schedule.problems import HOURS, mixed_problem, plant


def failure_of(problem):
    with pytest.raises(NoPlan) as failure:
        solve_exact(problem)
    return failure.value


def with_nearest(problem, shortfall):
    periods = np.isin(np.arange(len(problem.limit(shortfall.limit))), shortfall.periods or 0)
    return eased(problem, shortfall.limit, shortfall.nearest, periods)


def a_little_stricter(problem, shortfall):
    """In every period, so that no other choice of periods could have done better."""
    limit, nearest = shortfall.limit, shortfall.nearest
    value = nearest - 1 if limit in COUNT_LIMITS else unstrain(limit, 0.997 * strain(limit, nearest))
    return eased(problem, limit, value, np.isfinite(problem.limit(limit)))


@pytest.mark.parametrize("first_seed", range(0, 500, 20))
def test_the_nearest_value_can_be_met_and_no_nearer_one(first_seed):
    cases = (mixed_problem(seed, tightness=0.3) for seed in range(first_seed, first_seed + 20))
    problem, plans = next(case for case in cases if not case[1].within().any())
    failure = failure_of(problem)
    assert failure.proven
    assert failure.shortfalls
    for shortfall in failure.shortfalls:
        if failure.together:
            problem = with_nearest(problem, shortfall)
        else:
            assert plans.within(with_nearest(problem, shortfall), 1e-9).any()
            assert not plans.within(a_little_stricter(problem, shortfall)).any()
    assert not failure.together or plans.within(problem, 1e-9).any()


def test_only_the_period_at_fault_is_named():
    # Before any job, (4/10)^2 - (3/10)^2 = 0.07 failures are expected, and exp(-0.07) is 0.932394.
    assets = Assets([2.0], 10 * HOURS, age_h=3 * HOURS, replace_cost=100)
    failure = failure_of(Problem(assets, 6, HOURS, Limits(min_reliability=0.95)))
    assert failure.shortfalls == (Shortfall("min_reliability", (0,), 0.95, 0.93239),)


def test_pins_beyond_the_crew_are_counted():
    problem = replace(plant(12, 6), limits=Limits(max_replacements=1), pins={(asset, 2): REPLACE for asset in range(3)})
    assert failure_of(problem).shortfalls == (Shortfall("max_replacements", (2,), 1, 3),)


def test_the_asset_over_its_risk_ceiling_is_named():
    assets = Assets([1.0, 1.0], 10 * HOURS, risk_weight=[1, 50])
    (shortfall,) = failure_of(Problem(assets, 3, HOURS, Limits(max_asset_risk=2))).shortfalls
    assert (shortfall.assets, shortfall.periods) == ((1,), (0, 1, 2))
    assert shortfall.nearest == pytest.approx(50 * -np.expm1(-0.1), rel=1e-3)


def test_on_a_whole_plant_each_nearest_value_gives_a_plan_when_it_is_set():
    problem = plant(60, 8).with_limits(max_repairs=1, max_replacements=1, min_availability=None)
    failure = failure_of(problem)
    assert failure.proven
    assert not failure.together
    assert "min_reliability" in [shortfall.limit for shortfall in failure.shortfalls]
    for shortfall in failure.shortfalls:
        met = problem.with_limits(**{shortfall.limit: shortfall.nearest})
        assert evaluate(met, solve_exact(met).plan).feasible
