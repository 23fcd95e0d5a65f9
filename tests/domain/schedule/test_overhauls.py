"""Repairs and replacements of whole assets, under the limits that the tasks have."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from algorithms.schedule.evaluation import evaluate
from algorithms.schedule.exact import solve_exact
from algorithms.schedule.problem import REPLACE
from algorithms.schedule.solution import Options
from domain.examples import load_example
from domain.plant.calendar import SHUTDOWNS
from domain.plant.trades import TRADES
from domain.programme.tasks import TASKS
from domain.schedule.model.planning import planning_of
from domain.schedule.plan import edits
from domain.schedule.plan.jobs import planned_jobs
from domain.schedule.plan.stored import stored_schedule
from domain.schedule.wording.limits import broken_limits
from tests.domain.schedule.plants import optimised, plant, with_rows, with_settings

JUNE = {"name": "June", "first_day": date(2025, 6, 10), "last_day": date(2025, 6, 12)}
PAIR = [{"standby_group": "Feed"}] * 2


@pytest.mark.parametrize("closed", [None, "6"])
def test_an_overhaul_goes_into_a_shutdown_on_its_hours_and_loses_no_production(closed):
    project = plant({"downtime_cost_h": 50_000}, inspect_every=0, closed_periods=closed)
    assert not planned_jobs(optimised(project))
    project = with_rows(project, TRADES, {"trade": "Mechanical", "hours_per_week": 0.5})
    project = optimised(with_rows(project, SHUTDOWNS, JUNE | {"hours": 8}))
    (job,), schedule = planned_jobs(project), stored_schedule(project)
    assert job.shutdown == "June" and schedule.work_cost.sum() == job.price
    assert not (schedule.load.any() or schedule.planned_downtime_h.any() or broken_limits(schedule))


def test_backups_are_not_overhauled_together_and_a_pin_that_does_so_is_reported():
    assert stored_schedule(optimised(plant({}, {}))).is_renewal.all(0).any()
    project = optimised(plant(*PAIR))
    schedule = stored_schedule(project)
    assert schedule.is_renewal.any(1).all() and not schedule.is_renewal.all(0).any()
    clash = edits.set_action(project, (1, int(schedule.is_renewal[0].argmax())), REPLACE)
    assert "standby group “Feed”" in broken_limits(stored_schedule(clash))[0]


def test_a_task_does_not_stop_the_backup_of_an_asset_under_overhaul():
    project = plant(PAIR[0], PAIR[1] | {"shape": 1})
    period = int(stored_schedule(optimised(project)).is_renewal[0].argmax())
    task = {"id": "T1", "asset": "P2", "text": "Clean", "interval_h": 8760, "needs_stop": True, "cost": 10}
    project = with_rows(project, TASKS, task | {"first_due": date(2025, period + 1, 15), "tolerance_h": 730})
    schedule = stored_schedule(optimised(project))
    assert schedule.tasks.jobs.any() and not (schedule.tasks.jobs[0] & schedule.is_renewal[0]).any()


def year_after_year(problem, years):
    assets, plans = problem.assets, []
    for _ in range(years):
        year = solve_exact(replace(problem, assets=assets), Options(gap=2e-3)).evaluation
        left = assets.age_left[np.arange(len(assets)), year.plan[:, -1]]
        assets, plans = replace(assets, age_h=(year.age_h[:, -1] + problem.period_hours) * left), [*plans, year.plan]
    return np.hstack(plans)


def test_the_generator_planned_a_year_at_a_time_costs_within_a_percent_of_one_long_plan():
    project = with_settings(load_example("generator"), carry_over=True)
    problem, year = (planning_of(with_settings(project, periods=periods)).problem for periods in (120, 12))
    least = solve_exact(problem, Options(gap=2e-3)).bound
    carried, paper = (
        evaluate(problem, year_after_year(replace(year, carry_over=flag), 10)).total for flag in (True, False)
    )
    assert carried < 1.01 * least < paper
