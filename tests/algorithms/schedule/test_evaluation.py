from dataclasses import replace

import numpy as np
import pytest

from algorithms.schedule.bound.limit_rows import Model
from algorithms.schedule.evaluation import Breach, evaluate
from algorithms.schedule.genetic.constraint_repair import mend
from algorithms.schedule.outsourcing import work_balance
from algorithms.schedule.problem import (
    INSPECT,
    LIMIT_NAMES,
    NONE,
    REPAIR,
    REPLACE,
    Assets,
    Limits,
    Outsourcing,
    Problem,
)
from tests.algorithms.schedule.problems import HOURS, mixed_problem, plant


@pytest.mark.parametrize("seed", range(15))
def test_every_figure_follows_the_definition(seed):
    problem, plans = mixed_problem(seed)
    within = plans.within()
    for place in np.random.default_rng(seed).integers(0, plans.cost.shape, (10, plans.cost.ndim)):
        result = evaluate(problem, [own[at] for own, at in zip(plans.own, place, strict=True)])
        assert result.cost == pytest.approx(plans.cost[*place])
        assert result.feasible == within[*place]
        for name in LIMIT_NAMES:
            assert result.figure(name) == pytest.approx(plans.figures[name][*place])


def test_broken_limits_and_rules_are_named_with_their_places():
    assets = Assets([2.0, 2.0], 1e4, may_replace=[True, False])
    problem = Problem(assets, 4, HOURS, Limits(max_repairs=1), closed=frozenset({1}), pins={(0, 3): REPLACE})
    plan = [[REPAIR, INSPECT, NONE, INSPECT], [REPAIR, NONE, INSPECT, REPLACE]]
    assert set(evaluate(problem, plan).breaches) == {
        Breach("max_repairs", (0,), 1, 2),
        Breach("closed", (1,), assets=(0,)),
        Breach("inspect_every", (2,), assets=(0,)),
        Breach("pins", (3,), assets=(0,)),
        Breach("not_allowed", (3,), assets=(1,)),
    }


def test_bought_in_work_is_told_from_the_crew_s():
    assets = Assets([2.0] * 3, 1e4, repair_cost=[100, 200, 600])
    problem = Problem(assets, 2, HOURS, Limits(max_repairs=1), Outsourcing(repair=50))
    result = evaluate(problem, [[REPAIR, REPAIR], [REPAIR, INSPECT], [REPAIR, INSPECT]])
    (repairs,) = (balance for balance in work_balance(result) if balance.limit == "max_repairs")
    assert (repairs.need.tolist(), repairs.balance.tolist(), repairs.bought.tolist()) == ([3, 1], [-2, 0], [2, 0])
    assert repairs.in_house_cost == pytest.approx([300, 100])
    assert repairs.outsourced_cost == pytest.approx([700, 0])
    assert result.feasible
    assert result.cost == pytest.approx(1100)


def test_mending_brings_random_plans_within_the_crew_and_the_rules():
    problem = replace(plant(40, 12), closed=frozenset({4}), pins={(3, 2): REPLACE})
    problem = problem.with_limits(min_reliability=None, min_availability=None)
    plans = np.random.default_rng(0).integers(0, 4, (10, 40, 12), np.int8)
    assert all(evaluate(problem, plan).feasible for plan in mend(Model(problem), plans))


@pytest.mark.parametrize("wrong", [{"age_h": -1}, {"failure_cost": np.nan}, {"scale_h": 0}, {"repair_factor": 1.1}])
def test_impossible_values_are_refused_by_name(wrong):
    with pytest.raises(ValueError, match=next(iter(wrong))):
        Assets(**{"shape": [2.0], "scale_h": 100} | wrong)
