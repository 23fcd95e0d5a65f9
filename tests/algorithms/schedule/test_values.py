"""What a limit costs, what a job is worth, and the plans to compare with."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from algorithms.schedule.evaluation import evaluate
from algorithms.schedule.exact import solve_exact
from algorithms.schedule.problem import INSPECT, NONE, REPAIR, REPLACE, Limits
from algorithms.schedule.what_if.baselines import best_fixed_interval, run_to_failure
from algorithms.schedule.what_if.break_even import break_even
from algorithms.schedule.what_if.limit_prices import limit_values
from tests.algorithms.schedule.problems import HOURS, plant, small_problem


@pytest.mark.parametrize("limit", ["max_repairs", "max_crew_hours", "min_reliability", "max_risk", "budget"])
def test_a_confirmed_saving_is_that_of_the_best_of_all_plans(limit):
    cases = (small_problem(seed, [limit]) for seed in range(40))
    problem, plans = next(case for case in cases if case[1].least_cost() > 1.01 * case[1].cost.min())
    (value,) = limit_values(solve_exact(problem))
    saving = plans.least_cost() - plans.least_cost(problem.with_limits(**{limit: value.eased}))
    assert (value.limit, value.confirmed_saving) == (limit, pytest.approx(saving, abs=1e-3))


def test_on_a_whole_plant_the_prices_foretell_the_saving():
    problem = replace(plant(200, 12), limits=Limits(max_repairs=8, max_replacements=8, max_crew_hours=1e6))
    values = limit_values(solve_exact(problem))
    assert {value.limit for value in values} == {"max_repairs", "max_replacements"}
    assert values[0].tenth_saving >= values[1].tenth_saving
    for value in values:
        assert value.confirmed_saving == pytest.approx(value.estimated_saving, rel=0.2)


@pytest.mark.parametrize(("action", "word"), [(REPAIR, "repair"), (REPLACE, "replace")])
def test_at_the_break_even_price_the_job_changes_nothing(action, word):
    problem = replace(plant(8, 24), limits=Limits())
    plan = problem.routine.copy()
    plan[::2, 15] = REPAIR
    found = break_even(problem, plan)
    prices, periods = getattr(found, f"{word}_price"), getattr(found, f"{word}_period")
    priced = replace(problem, assets=replace(problem.assets, **{f"{word}_cost": prices}))
    assert (prices > 0).all()
    for asset in range(8):
        extra = []
        for period in np.flatnonzero(plan[asset] == INSPECT):
            changed = plan.copy()
            changed[asset, period] = action
            extra.append((evaluate(priced, changed).cost - evaluate(priced, plan).cost, period))
        assert min(extra) == (pytest.approx(0, abs=1e-6), periods[asset])


def test_without_wear_no_price_breaks_even():
    problem = plant(4, 12)
    found = break_even(replace(problem, assets=replace(problem.assets, shape=[0.5, 0.9, 1, 1])), problem.routine)
    assert not found.repair_price.any()
    assert not found.replace_price.any()


def test_run_to_failure_costs_the_whole_hazard_and_the_inspections():
    problem = replace(plant(5, 12), pins={(0, 0): REPLACE})
    assets = problem.assets
    start, end = ((age / assets.scale_h) ** assets.shape for age in (assets.age_h, assets.age_h + 12 * HOURS))
    inspections = 12 * (assets.inspect_cost + assets.downtime_cost_h * assets.inspect_h).sum()
    assert run_to_failure(problem).cost == pytest.approx(assets.failure_cost @ (end - start) + inspections)


def test_without_limits_each_asset_gets_its_best_interval():
    problem = replace(plant(6, 10), limits=Limits())
    costs = [evaluate(problem, problem.routine).cell_cost.sum(1)]
    for action, every in product((REPAIR, REPLACE), range(1, 11)):
        for first in range(every):
            plan = problem.routine.copy()
            plan[:, first::every] = action
            costs.append(evaluate(problem, plan).cell_cost.sum(1))
    assert best_fixed_interval(problem).evaluation.cost == pytest.approx(np.min(costs, 0).sum())


def test_fixed_intervals_are_staggered_to_fit_the_crew():
    problem = plant(60, 18).with_limits(min_reliability=None, min_availability=None)
    fixed = best_fixed_interval(problem)
    assert fixed.evaluation.feasible
    assert solve_exact(problem).cost < fixed.evaluation.cost < run_to_failure(problem).cost
    for row, action, every in zip(fixed.evaluation.plan, fixed.action, fixed.every, strict=True):
        assert set(row) <= {INSPECT, action}
        assert action == NONE or (np.diff(np.flatnonzero(row == action)) == every).all()
