from dataclasses import replace

import numpy as np
import pytest

from algorithms.schedule.bound import exact_pricing
from algorithms.schedule.bound.limit_rows import Model
from algorithms.schedule.evaluation import evaluate
from algorithms.schedule.exact import solve_exact
from algorithms.schedule.integer import gap_closing as closing
from algorithms.schedule.problem import INSPECT, LIMIT_NAMES, REPAIR, REPLACE, Assets, Limits, Outsourcing, Problem
from algorithms.schedule.solution import Options, Start
from tests.algorithms.schedule.brute_force import AllPlans
from tests.algorithms.schedule.peers import problem_of
from tests.algorithms.schedule.problems import FEATURES, HOURS, mixed_problem, plant, small_problem

ODD = {
    "equal assets": lambda assets: assets.take(np.zeros(len(assets), int)),
    "free failures": lambda assets: replace(assets, failure_cost=0),
    "free jobs": lambda assets: replace(assets, inspect_cost=0, repair_cost=0, replace_cost=0, downtime_cost_h=0),
    "very old": lambda assets: replace(assets, age_h=100 * assets.age_h),
    "perfect and useless repairs": lambda assets: replace(assets, repair_factor=np.arange(len(assets)) % 2),
    "prices far apart": lambda assets: replace(assets, failure_cost=10.0 ** (3 * np.arange(len(assets)))),
    "extreme shapes": lambda assets: replace(assets, shape=np.resize([0.1, 20, 1], len(assets))),
    "dear inspections": lambda assets: replace(assets, inspect_cost=assets.replace_cost, inspect_h=5),
    "never fails": lambda assets: replace(assets, scale_h=np.inf),
}


def assert_best(problem, plans):
    solution, least = solve_exact(problem), plans.least_cost()
    place = plans.place(solution.plan)
    assert plans.within(slack=1e-8)[place]
    assert solution.evaluation.total == pytest.approx(plans.cost[place], rel=1e-9)
    assert solution.evaluation.total == pytest.approx(least, rel=1e-7)
    assert solution.lower_bound + solution.carry_over <= least * (1 + 1e-9)
    assert solution.optimal


@pytest.mark.parametrize("feature", [None, *FEATURES])
@pytest.mark.parametrize("limit", LIMIT_NAMES)
def test_each_limit_with_each_feature_gives_the_best_of_all_plans(limit, feature):
    seed = LIMIT_NAMES.index(limit) + 10 * (None, *FEATURES).index(feature)
    assert_best(*small_problem(seed, [limit], [feature]))


@pytest.mark.parametrize("limit", LIMIT_NAMES)
def test_the_best_plan_is_found_where_the_limit_binds(limit):
    cases = (small_problem(seed, [limit]) for seed in range(100, 140))
    assert_best(*next(case for case in cases if case[1].least_cost() > 1.001 * case[1].cost.min()))


@pytest.mark.parametrize("seed", range(40))
def test_mixed_limits_give_the_best_of_all_plans(seed):
    assert_best(*mixed_problem(seed))


@pytest.mark.parametrize("seed", range(12))
def test_the_best_of_all_plans_is_found_with_a_carry_over(seed):
    problem, _ = small_problem(seed, LIMIT_NAMES[seed % 9 :][:2], ["young", "barred", "pins"][: seed % 4])
    problem = replace(problem, carry_over=True)
    assert_best(problem, AllPlans(problem))


@pytest.mark.parametrize("seed", range(8))
def test_the_gap_is_closed_under_a_structure(seed):
    assert_best(*small_problem(seed, ["min_reliability", "max_replacements"], ["structure"]))


@pytest.mark.parametrize("seed", range(5))
def test_what_is_bought_in_counts_against_the_budget(seed):
    assert_best(*small_problem(seed, ["budget"], size=(3, 3)))
    problem, plans = small_problem(seed, size=(3, 3))
    limits = Limits(max_repairs=0, max_replacements=1, budget=float(np.median(plans.figures["budget"])) / 2)
    problem = replace(problem, limits=limits, outsourcing=Outsourcing(repair=700, replace=1500))
    assert_best(problem, AllPlans(problem))


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize("oddity", ODD)
def test_odd_assets(oddity, seed):
    assert_best(*mixed_problem(seed, alter=ODD[oddity]))


@pytest.mark.parametrize("size", [(1, 1), (5, 1), (1, 7)])
def test_one_asset_or_one_period(size):
    assert_best(*mixed_problem(3, size=size))


def test_with_shapes_below_one_inspecting_is_cheapest():
    problem = plant(20, 12)
    solution = solve_exact(replace(problem, assets=replace(problem.assets, shape=np.full(20, 0.7)), limits=Limits()))
    assert (solution.plan == INSPECT).all()
    assert solution.optimal


def test_a_fixed_interval_is_kept_whatever_it_costs():
    assets = Assets([1.0], 1e5, age_h=HOURS, replace_cost=1e6, renew_every_h=3.5 * HOURS)
    assert np.flatnonzero(solve_exact(Problem(assets, 10, HOURS)).plan == REPLACE).tolist() == [1, 4, 7]


def test_merged_labels_still_give_a_valid_bound(monkeypatch):
    model = Model(plant(10, 24))
    tariff = model.tariff(np.full(model.size, 300.0))
    true = exact_pricing.price_exactly(model, tariff).values
    monkeypatch.setattr(exact_pricing, "MOST_LABELS", 2)
    merged = exact_pricing.price_exactly(model, tariff).values
    assert (merged <= true * (1 + 1e-12)).all()
    assert (merged < true * (1 - 1e-6)).any()


@pytest.mark.parametrize("seed", range(6))
def test_closing_copes_when_merged_labels_put_an_asset_far_below_its_best_plan(monkeypatch, seed):
    monkeypatch.setattr(exact_pricing, "MOST_LABELS", 1)
    monkeypatch.setattr(closing, "_FEW", 1)
    assert_best(*small_problem(seed, ["max_replacements"], size=(2, 5)))


@pytest.mark.parametrize(("size", "gap"), [((20, 12), 1e-4), ((100, 12), 2e-3), ((100, 36), 1e-3)])
def test_the_reference_tool_finds_no_broken_limit_and_the_same_cost(plan_model, size, gap):
    table, settings = plan_model.make_problem(*size, 1)
    solution = solve_exact(problem_of(table, settings))
    assert plan_model.score(table, solution.plan, settings) == (pytest.approx(solution.cost, rel=1e-10), [])
    assert solution.gap <= gap


@pytest.mark.parametrize(("seed", "gap"), [(15, 1e-4), (19, 1e-4)])
def test_a_plan_is_found_where_the_limits_leave_little_room(plan_model, seed, gap):
    table, settings = plan_model.make_problem(20, 12, seed)
    solution = solve_exact(problem_of(table, settings))
    assert plan_model.score(table, solution.plan, settings)[1] == []
    assert solution.gap <= gap


def test_one_seed_gives_one_plan():
    first, second = (solve_exact(plant(60, 18), Options(time_limit_s, seed=5)) for time_limit_s in (None, 3600))
    assert (first.plan == second.plan).all()
    assert first.lower_bound == second.lower_bound


def test_planning_again_keeps_a_pin_and_agrees_with_a_fresh_start():
    problem = plant(100, 18)
    first = solve_exact(problem)
    cell = tuple(np.argwhere(first.plan == REPAIR)[7].tolist())
    pinned = replace(problem, pins={cell: REPLACE})
    again, fresh = solve_exact(pinned, start=first.start), solve_exact(pinned)
    assert again.plan[cell] == REPLACE
    assert evaluate(pinned, again.plan).feasible
    assert again.gap <= 1e-3
    assert max(again.lower_bound, fresh.lower_bound) <= min(again.cost, fresh.cost)


@pytest.mark.parametrize("seed", range(6))
def test_planning_again_after_pins_come_and_go_gives_the_best_of_all_plans(seed):
    problem, _ = small_problem(seed, ["max_repairs", "max_replacements"])
    problem, start = replace(problem, outsourcing=Outsourcing(repair=900, replace=2000)), None
    for pins in ({}, {(0, 0): REPLACE, (1, 1): REPLACE}, {(1, 1): REPAIR}, {}):
        pinned = replace(problem, pins=pins)
        solution, least = solve_exact(pinned, start=start), AllPlans(pinned).least_cost()
        assert (solution.cost, solution.lower_bound) == pytest.approx((least, least))
        start = solution.start


def test_a_start_from_another_problem_does_no_harm():
    problem, plans = mixed_problem(4)
    other = solve_exact(plant(30, 6)).start
    wild = Start(np.full(problem.size, REPLACE), dict.fromkeys(LIMIT_NAMES, np.full(problem.periods, 1e9)))
    for start in (other, wild):
        assert solve_exact(problem, start=start).cost == pytest.approx(plans.least_cost())
