from dataclasses import replace

import numpy as np
import pytest

from algorithms.schedule.evaluation import evaluate
from algorithms.schedule.exact import solve_exact
from algorithms.schedule.genetic.ga import solve_ga
from algorithms.schedule.problem import NONE, REPLACE, Assets, Problem
from algorithms.schedule.solution import Options
from algorithms.schedule.what_if.break_even import break_even
from tests.algorithms.schedule.problems import HOURS, random_assets

YEARS = 8
QUICK = Options(gap=2e-3)


def year_by_year(problem, carry_over):
    assets, plans = problem.assets, []
    for _ in range(YEARS):
        year = solve_exact(replace(problem, assets=assets, periods=12, carry_over=carry_over), QUICK).evaluation
        left = assets.age_left[np.arange(len(assets)), year.plan[:, -1]]
        assets, plans = replace(assets, age_h=(year.age_h[:, -1] + HOURS) * left), [*plans, year.plan]
    return evaluate(problem, np.hstack(plans)).total


@pytest.mark.parametrize(("lives", "limits"), [((8, 30), {"max_repairs": 2, "max_replacements": 1}), ((40, 90), {})])
def test_planning_a_year_at_a_time_costs_within_a_percent_of_one_long_plan(lives, limits):
    assets = random_assets(np.random.default_rng(3), 6, lives)
    problem = Problem(assets, 12 * YEARS, HOURS, carry_over=True).with_limits(**limits)
    least = solve_exact(problem, Options(gap=5e-3)).bound
    assert year_by_year(problem, carry_over=True) < 1.01 * least < year_by_year(problem, carry_over=False)


def test_the_value_of_an_age_matches_the_closed_form_for_periodic_replacement():
    # Shape 2: a cycle of T costs price + failure_cost (T / scale)², least at T = 20 periods, where it is 100 a period.
    assets = Assets([2.0], 40 * HOURS, failure_cost=4000, replace_cost=1000, may_repair=False, inspect_every=0)
    ages = np.array([0.0, 5, 10, 19])
    found = Problem(assets, 1, HOURS, carry_over=True).age_value.at(ages * HOURS, np.zeros(4, int))
    assert found == pytest.approx(100 * ages - 4000 * (ages / 40) ** 2, abs=15)


def test_a_job_in_the_last_period_pays_only_through_the_carry_over():
    assets = Assets([2.0], 40 * HOURS, 30 * HOURS, failure_cost=4000, replace_cost=1000, may_repair=False)
    paper, carried = (Problem(assets, 1, HOURS, carry_over=flag) for flag in (False, True))
    assert solve_exact(paper).plan[0, 0] != REPLACE
    assert solve_exact(carried).plan[0, 0] == solve_ga(carried, Options(generations=2)).plan[0, 0] == REPLACE
    idle = np.full((1, 1), NONE)
    assert break_even(paper, idle).replace_price[0] == 0 < 1000 < break_even(carried, idle).replace_price[0]
