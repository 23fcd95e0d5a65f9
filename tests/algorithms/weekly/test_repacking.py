from dataclasses import replace

import numpy as np
import pytest

from algorithms.weekly import repacking
from algorithms.weekly.evaluation import Rule, evaluate
from algorithms.weekly.paths import arc_table, cheapest_paths
from algorithms.weekly.problem import WEEK_H, Crew, LastPlan
from algorithms.weekly.solve import solve
from tests.algorithms.weekly.plain import all_plans
from tests.algorithms.weekly.problems import RULES, pm_list, random_problem, services


@pytest.mark.parametrize("seed", range(6))
def test_annealing_alone_reaches_the_best_of_all_plans(seed):
    problem = random_problem(seed, RULES[seed % 2 :: 2] if seed < 4 else RULES, 3, 3, pace=2)
    empty = evaluate(problem, np.zeros(problem.size, bool))
    arcs = arc_table(empty.network)
    first = empty.of(cheapest_paths(arcs, np.zeros(problem.size[::-1])).T)
    stages = repacking.repacked(first, arcs, np.zeros(empty.limits.size), np.random.default_rng(seed), None)
    least = min(plan.objective for plan in all_plans(problem))
    assert min(first.of(jobs.T).objective for jobs in stages) == pytest.approx(least, rel=1e-5)


def test_jobs_that_fill_every_week_exactly_are_all_placed():
    random = np.random.default_rng(1)
    first, second = random.integers(3, 9, (2, 12))
    week = np.tile(np.arange(1, 13), 3) + random.integers(-1, 2, 36)  # within a week of a packing that is known
    problem = services(
        36,
        12,
        20.0,
        hours=np.r_[first, second, 20 - first - second],
        interval_h=52 * WEEK_H,
        tolerance_h=WEEK_H,
        due_in_h=np.clip(week, 1, 11) * WEEK_H,
    )
    assert not solve(problem).evaluation.breaches


def test_an_overloaded_crew_is_kept_full_puts_off_the_least_risk_and_moves_nothing_when_planning_again():
    problem = pm_list(2, 60, 1.0, periods=16)
    tasks = replace(problem.tasks, trade=0, hours=problem.tasks.hours.clip(1, 3), statutory=False)
    hours = np.full((1, 16), round((tasks.hours * WEEK_H / tasks.interval_h).sum() / 1.3))
    problem = replace(problem, tasks=tasks, crew=Crew(hours))
    plan = solve(problem).evaluation
    assert {breach.rule for breach in plan.breaches} <= {Rule.LATE, Rule.EARLY}
    free = problem.crew.hours - plan.hours
    assert all(free[tasks.trade[job.task], job.latest] < tasks.hours[job.task] for job in plan.put_off)
    risk = plan.network.risk / tasks.hours
    assert np.mean([risk[job.task] for job in plan.put_off]) < 0.5 * risk.mean()
    last = LastPlan(plan.jobs, 2, 0.05 * tasks.price + 2 * plan.network.straying)
    assert solve(replace(problem, last_plan=last)).evaluation.moved == 0
