from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from algorithms.schedule import evaluation as asset_evaluation
from algorithms.schedule import problem as asset_problem
from algorithms.weekly import solve as solving
from algorithms.weekly.evaluation import evaluate
from algorithms.weekly.joint import solve_together
from algorithms.weekly.solve import solve
from algorithms.weekly.whole_assets import around_assets
from tests.algorithms.weekly.plain import Plain, all_plans
from tests.algorithms.weekly.problems import RULES, random_problem, some_rules

CASES = [(seed, [rule]) for seed, rule in enumerate(RULES)] + [(seed, some_rules(seed)) for seed in range(20, 28)]


@pytest.mark.parametrize(("seed", "rules"), CASES)
def test_the_plan_is_the_best_of_all_and_both_bounds_hold(seed, rules, monkeypatch):
    problem = random_problem(seed, rules, *((3, 3), (2, 4))[seed % 2], pace=2)
    plans = list(all_plans(problem))
    least = min(plan.objective for plan in plans)
    lagrangian, bound = [], solving.Relaxation.bound
    monkeypatch.setattr(solving.Relaxation, "bound", lambda self: lagrangian.append(bound(self)) or lagrangian[-1])
    solution = solve(problem)
    assert solution.evaluation.objective == pytest.approx(least, rel=1e-7)
    assert max(lagrangian) <= least + 1e-9 * abs(least)
    assert solution.gap < 1e-5
    rivals = [plan.total for plan in plans if plan.penalty <= solution.evaluation.penalty]
    assert solution.lower_bound + solution.carry_over <= min(rivals) + 1e-4
    assert not solution.evaluation.penalty or solution.floor <= min(plan.total for plan in plans) + 1e-6
    assert solution.cost == pytest.approx(Plain(problem, solution.plan).cost())


@pytest.mark.parametrize("seed", range(60))
def test_no_rule_is_broken_silently_by_any_plan(seed):
    problem = random_problem(seed, some_rules(seed, 0.5), 6, 14, pace=4)
    plan = np.random.default_rng(seed).random(problem.size) < 0.3
    assert_all_reported(evaluate(problem, plan))


@pytest.mark.parametrize("seed", range(100, 108))
def test_no_rule_is_broken_silently_by_the_solver(seed):
    solution = solve(random_problem(seed, some_rules(seed), 12, 16, pace=5, room=1.5), solving.Options(gap=1e6))
    assert_all_reported(solution.evaluation)
    assert solution.lower_bound <= solution.cost


def assert_all_reported(evaluation):
    reported = {(breach.rule, breach.task) for breach in evaluation.breaches}
    broken = Plain(evaluation.problem, evaluation.jobs).broken()
    assert broken <= reported
    assert {each for each in reported if each[1] is None} <= broken


@pytest.mark.parametrize("seed", range(3))
def test_tasks_and_whole_assets_share_hours_and_budget_under_one_bound(seed):
    problem = random_problem(seed, ["months", "budget", "contractors"][: seed + 1], 2, 2, pace=1.5)
    problem = replace(problem, tasks=replace(problem.tasks, trade=0))
    assets = asset_problem.Assets(
        [2.5], 2000, 1500, failure_cost=900, repair_cost=90, replace_cost=250, repair_h=2, replace_h=4, inspect_every=0
    )
    whole = asset_problem.Problem(assets, 2, 730.0, carry_over=True)
    actions = (asset_problem.REPAIR, asset_problem.REPLACE, asset_problem.NONE)
    options = [asset_evaluation.evaluate(whole, np.array([plan])) for plan in product(actions, repeat=2)]
    least = min(jobs.total + plan.objective for jobs in options for plan in all_plans(around_assets(problem, jobs, 0)))
    together = solve_together(problem, whole, 0)
    assert together.bound - 1e-6 <= least <= together.objective + 1e-6
    assert together.objective <= 1.03 * least
    assert not together.tasks.evaluation.breaches
