from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from algorithms.schedule.exact import solve_exact
from algorithms.schedule.genetic.nsga2 import solve_nsga2
from algorithms.schedule.objectives import OBJECTIVES
from algorithms.schedule.solution import Options
from algorithms.schedule.what_if.front import trace_front
from tests.algorithms.schedule.problems import plant, small_problem

WORSE = {"cost": 1, "reliability": -1, "availability": -1, "risk": 1}


def assert_none_dominated(front):
    points = np.array([WORSE[name] * np.array(front.figures(name)) for name in front.objectives]).T
    assert len(points) > 2
    assert not any((one <= other).all() for one, other in permutations(points, 2))
    assert all(plan.feasible for plan in front.plans)
    assert front.figures("cost") == sorted(front.figures("cost"))


@pytest.mark.parametrize("features", [(), ("structure",)])
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_each_traced_plan_is_the_cheapest_at_its_level(objective, features):
    problem, plans = small_problem(3, features=features, size=(3, 3))
    front, figures = trace_front(problem, objective), plans.figures[OBJECTIVES[objective]]
    means = np.exp(np.log(figures).mean(-1)) if objective == "reliability" else figures.mean(-1)
    levels, traced = WORSE[objective] * means, WORSE[objective] * np.array(front.figures(objective))
    assert front.plans[0].cost == pytest.approx(plans.least_cost())
    assert traced[-1] == pytest.approx(levels.min(), abs=(traced[0] - levels.min()) / 10)
    for plan, level in zip(front.plans, traced, strict=True):
        assert level == pytest.approx(levels[plans.place(plan.plan)])
        assert plan.cost == pytest.approx(plans.cost[levels <= level + 1e-12].min())


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_a_backlog_that_fills_the_crew_still_leaves_a_front(objective):
    problem = plant(60, 12).with_limits(min_reliability=None, min_availability=None)
    problem = replace(problem, assets=replace(problem.assets, age_h=4 * problem.assets.age_h))
    assert_none_dominated(trace_front(problem, objective, points=5))


def test_nsga2_returns_no_dominated_plan():
    assert_none_dominated(solve_nsga2(plant(30, 8), Options(generations=20)))


def test_nsga2_keeps_a_good_start():
    problem = plant(60, 8)
    best = solve_exact(problem)
    assert solve_nsga2(problem, Options(generations=5), seeds=[best.plan]).cheapest.cost <= best.cost * (1 + 1e-12)
