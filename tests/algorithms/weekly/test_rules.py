"""What a planner would expect of each rule."""

from dataclasses import replace

import numpy as np
import pytest

from algorithms.progress import Progress
from algorithms.schedule.solution import Stop
from algorithms.weekly.evaluation import Rule, evaluate
from algorithms.weekly.gap_costs import Failures, Kind
from algorithms.weekly.problem import WEEK_H, LastPlan, Shutdown
from algorithms.weekly.solution import Options
from algorithms.weekly.solve import solve
from tests.algorithms.weekly.problems import random_problem, services, weeks

YEAR_H = 52 * WEEK_H


def test_a_monthly_task_stays_on_its_dates():
    assert weeks(solve(services(1, interval_h=730, since_h=100))) == [
        np.ceil((k * 730 - 100) / 168) for k in range(1, 13)
    ]


def test_sharing_stops_never_stretches_an_agreed_interval():
    solution = solve(
        services(2, stop_cost=5000, asset=0, needs_stop=True, interval_h=[4 * WEEK_H, 5 * WEEK_H]), Options(gap=0.5)
    )
    assert all(week <= 4 * count + 1 for count, week in enumerate(weeks(solution), 1))
    assert len(weeks(solution)) >= 12
    assert solution.evaluation.stops.sum() < 20  # 13 + 10 - 2 on their own dates
    assert not solution.evaluation.breaches


@pytest.mark.parametrize("fixed_dates", [False, True])
def test_a_statutory_job_moves_earlier_for_a_closed_week(fixed_dates):
    problem = services(1, 30, interval_h=13 * WEEK_H, statutory=True, fixed_dates=fixed_dates)
    assert weeks(solve(replace(problem, closed=frozenset({12})))) == [12, 26 if fixed_dates else 25]


def test_an_overdue_job_is_due_at_once():
    solution = solve(services(2, interval_h=[YEAR_H, 0], max_interval_h=[0, YEAR_H], since_h=1.5 * YEAR_H))
    assert weeks(solution, 0) == weeks(solution, 1) == [1]


def test_ten_yearly_jobs_that_fall_due_together_are_spread_within_their_tolerance():
    solution = solve(services(10, hours_a_week=20, interval_h=YEAR_H, since_h=YEAR_H / 2))
    assert solution.plan.sum(1).tolist() == [1] * 10
    assert solution.evaluation.hours.max() == 20
    assert not solution.evaluation.breaches


def test_a_longer_task_replaces_the_shorter_ones_that_it_includes():
    intervals = np.array([4, 8, 16]) * WEEK_H
    solution = solve(services(3, 18, asset=0, interval_h=intervals, included_in=[1, 2, -1], price=[100, 300, 900]))
    assert [weeks(solution, task) for task in range(3)] == [[4, 12], [8], [16]]
    assert (solution.cost, solution.evaluation.hours.sum()) == (1400, 16)


def test_a_shutdown_takes_its_tasks_with_its_own_hours_and_free_stops():
    problem = services(2, 30, 4, 900, needs_stop=True, interval_h=YEAR_H, since_h=30 * WEEK_H, shutdown_only=[1, 0])
    solution = solve(replace(problem, shutdowns=(Shutdown((0, 1), (19,), {0: 8}),), closed=frozenset({19})))
    assert weeks(solution, 0) == weeks(solution, 1) == [20]
    assert (solution.cost, solution.evaluation.hours.sum()) == (200, 0)


def test_backups_are_stopped_in_different_weeks():
    solution = solve(replace(services(2, 26, needs_stop=True, interval_h=8 * WEEK_H), backups=((0, 1),)))
    assert solution.plan.sum(0).max() == 1
    assert not solution.evaluation.breaches


def test_contractors_come_before_a_job_is_put_off():
    problem = services(3, 3, 8, max_interval_h=YEAR_H, since_h=YEAR_H)
    solution = solve(replace(problem, crew=replace(problem.crew, contractor_hours=np.inf, contractor_price=50)))
    assert (solution.cost, solution.evaluation.contractor_hours.sum(), solution.evaluation.breaches) == (500, 4, ())
    assert solution.hour_prices[0, 0] == pytest.approx(50)


def test_with_too_much_work_the_least_risk_is_put_off_and_a_statutory_job_never():
    problem = services(5, 6, 8, max_interval_h=10 * WEEK_H, since_h=10 * WEEK_H, statutory=[1, 0, 0, 0, 0])
    failures = Failures([Kind.TEST] * 5, scale_h=1e5, failure_cost=[0, 4e4, 1e4, 3e4, 2e4], demand_h=1e4)
    solution = solve(replace(problem, tasks=replace(problem.tasks, failures=failures)))
    assert [weeks(solution, task)[0] for task in range(5)] == [1, 1, 3, 2, 2]
    assert {job.task for job in solution.evaluation.put_off} == {2, 3, 4}
    risks = [job.risk for job in solution.evaluation.put_off]
    assert risks == sorted(risks)
    assert solution.evaluation.hours_short[0].tolist() == [12, 0, 0, 0, 0, 0]


def test_statutory_work_beyond_the_hours_is_planned_and_reported():
    solution = solve(services(3, 4, 8, interval_h=YEAR_H, since_h=YEAR_H, statutory=True))
    assert solution.plan[:, 0].all()
    assert [(breach.rule, breach.period, breach.amount) for breach in solution.evaluation.breaches] == [
        (Rule.HOURS, 0, 4)
    ]


def test_planning_again_keeps_the_frozen_weeks_and_moves_only_for_a_real_gain():
    problem = random_problem(1, ["agreed"], 20, 20, pace=6, room=2)
    rough = Options(gap=0.02)
    before = solve(problem, rough)
    dearer = replace(problem, stop_cost=1.3 * problem.stop_cost)
    after = solve(replace(dearer, last_plan=LastPlan(before.plan, 4, 150)), rough)
    assert (after.plan[:, :4] == before.plan[:, :4]).all()
    assert after.evaluation.total + 150 * after.evaluation.moved <= evaluate(dearer, before.plan).total + 1e-6


def test_a_pin_beats_a_rule_which_is_then_reported():
    problem = replace(services(1, 20, interval_h=13 * WEEK_H), closed=frozenset({4}))
    solution = solve(problem.pinned({(0, 4): True}), start=solve(problem).start)
    assert weeks(solution) == [5, 18]
    assert {breach.rule for breach in solution.evaluation.breaches} == {Rule.EARLY, Rule.CLOSED}


def test_one_seed_gives_one_plan_and_cancel_keeps_the_best_so_far():
    problem, rough = random_problem(2, [], 40, 20, pace=6, room=1.3), Options(gap=0.01)
    whole = solve(problem, rough)
    assert (whole.plan == solve(problem, rough).plan).all()
    progress = Progress(lambda update: progress.cancel())
    cut = solve(problem, rough, progress)
    assert (cut.stop, cut.evaluation.breaches) == (Stop.CANCELLED, ())
    assert cut.bound <= whole.evaluation.total <= cut.evaluation.total <= cut.history[0].cost


def test_no_tasks_leave_the_fixed_load():
    solution = solve(replace(services(0, 4), fixed_cost=25))
    assert (solution.cost, solution.gap, solution.evaluation.breaches, solution.evaluation.failures.sum()) == (
        100,
        0,
        (),
        0,
    )
