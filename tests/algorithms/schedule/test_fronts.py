from itertools import permutations

import numpy as np
import pytest

from algorithms.schedule.exact import solve_exact
from algorithms.schedule.front import trace_front
from algorithms.schedule.nsga2 import solve_nsga2
from algorithms.schedule.objectives import OBJECTIVES
from algorithms.schedule.solution import Options
from tests.algorithms.schedule.problems import plant, small_problem

WORSE = {"cost": 1, "reliability": -1, "availability": -1, "risk": 1}


def assert_none_dominated(front):
    points = np.array([WORSE[name] * np.array(front.figures(name)) for name in front.objectives]).T
    assert len(points) > 2
    assert not any((one <= other).all() for one, other in permutations(points, 2))
    assert all(plan.feasible for plan in front.plans)
    assert front.figures("cost") == sorted(front.figures("cost"))


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_each_traced_plan_is_the_cheapest_at_its_level(objective):
    problem, plans = small_problem(3, size=(3, 3))
    front = trace_front(problem, objective)
    levels = (WORSE[objective] * plans.figures[OBJECTIVES[objective]][..., 1:]).max(-1)
    traced = WORSE[objective] * np.array(front.figures(objective))
    assert front.plans[0].cost == pytest.approx(plans.least_cost())
    assert traced[-1] == pytest.approx(levels.min(), abs=(traced[0] - levels.min()) / 10)
    for plan, level in zip(front.plans, traced, strict=True):
        assert plan.cost == pytest.approx(plans.cost[levels <= level + 1e-12].min())


def test_a_plant_s_traced_front_has_no_dominated_plan():
    assert_none_dominated(trace_front(plant(60, 8), "reliability", points=5))


def test_nsga2_returns_no_dominated_plan():
    assert_none_dominated(solve_nsga2(plant(30, 8), Options(generations=20)))


def test_nsga2_keeps_a_good_start():
    problem = plant(60, 8)
    best = solve_exact(problem)
    assert solve_nsga2(problem, Options(generations=5), seeds=[best.plan]).cheapest.cost <= best.cost * (1 + 1e-12)
