from datetime import date, datetime

import numpy as np
import pytest

from algorithms.schedule.problem import INSPECT, REPAIR, REPLACE
from domain.core.errors import InputError
from domain.life.prices import asset_prices
from domain.plant.logbook import LOGBOOK
from domain.schedule.checks import schedule_problems
from domain.schedule.model.planning import planning_of
from domain.schedule.plan import edits
from domain.schedule.plan.done import Outcome, mark_done, restart_day, start_again
from domain.schedule.plan.jobs import next_jobs, planned_jobs
from domain.schedule.plan.stored import stored_schedule
from domain.schedule.results import named_plans as named
from domain.schedule.results.alternatives import quick_review
from domain.schedule.tables import PINS, PLAN
from domain.schedule.wording.status_line import status_of
from tests.domain.schedule.plants import optimised, plant, three_pumps, wearing_logbook, with_rows, with_settings

TODAY = date(2025, 1, 20)


@pytest.fixture(scope="module")
def project():
    return optimised(three_pumps(max_repairs=1))


def plan_of(project):
    return stored_schedule(project).plan


def job_at(project, line, period):
    return next(job for job in planned_jobs(project) if (job.line, job.period) == (line, period))


def limits_said(project):
    schedule = stored_schedule(project)
    return status_of(project, schedule).limits(schedule)[0]


def first_job(project):
    """A repair or replacement with an inspection after it."""
    plan = plan_of(project)
    return tuple(np.argwhere((plan[:, :-1] != INSPECT) & (plan[:, 1:] == INSPECT))[0].tolist())


def test_a_moved_job_is_pinned_and_optimising_the_rest_keeps_it(project):
    asset, period = first_job(project)
    action = plan_of(project)[asset, period]
    moved = edits.move_job(project, (asset, period), period + 1)
    assert plan_of(moved)[asset, period : period + 2].tolist() == [INSPECT, action]
    again = optimised(moved)
    assert plan_of(again)[asset, period + 1] == action and not stored_schedule(again).figures.breaches
    assert stored_schedule(again).figures.cost > stored_schedule(project).figures.cost
    assert np.array_equal(plan_of(optimised(edits.unpin_all(again))), plan_of(project))


def test_a_broken_limit_shows_in_problems(project):
    for asset in range(2):
        project = edits.set_action(project, (asset, 11), REPAIR)
    assert [problem.message for problem in schedule_problems(project)] == [
        "“Most repairs” is broken in Dec 2025: 2 against the limit of 1."
    ]


def test_moves_that_would_lose_a_job_are_refused(project):
    asset, period = first_job(project)
    with pytest.raises(InputError, match="already has a job"):
        edits.move_job(edits.set_action(project, (asset, 11), REPLACE), (asset, period), 11)
    with pytest.raises(InputError, match="Only a repair"):
        edits.move_job(project, (asset, period + 1), 11)


def test_pinning_and_closing_are_undone_by_doing_them_again(project):
    assert edits.toggle_pin(edits.toggle_pin(project, (0, 3)), (0, 3)) == project
    closed = edits.toggle_closed(project, 4)
    assert planning_of(closed).problem.closed == {4} and edits.toggle_closed(closed, 4) == project
    assert planning_of(edits.toggle_closed(with_settings(project, closed_periods="2,3"), 1)).problem.closed == {2}


def test_an_edit_keeps_the_users_own_column(project):
    noted = project.with_tables(project[PLAN].with_own_column("Note", [f"n{row}" for row in range(36)]))
    assert edits.set_action(noted, (0, 0), REPLACE)[PLAN]["Note"] == noted[PLAN]["Note"]


def test_jobs_and_pins_keep_their_dates_when_the_start_moves(project):
    pinned = edits.set_action(project, (0, 5), REPLACE)
    later = with_settings(pinned, plan_start=date(2025, 3, 1))
    assert planning_of(later).pins == {(0, 3): REPLACE}
    assert np.array_equal(plan_of(later)[:, :10], plan_of(pinned)[:, 2:])


def test_a_pin_outside_the_plan_is_reported(project):
    stray = with_rows(project, PINS, {"asset": "P1", "due": date(2030, 1, 1), "action": "repair"})
    assert [problem.place.table for problem in schedule_problems(stray)] == ["pins"]


def test_named_plans_stand_side_by_side_and_come_back_with_their_pins(project):
    edited = named.keep_plan(edits.set_action(project, (0, 11), REPLACE), "Late swap")
    best = optimised(edits.unpin_all(edited))
    schedule = stored_schedule(best)
    table = named.comparison_table(best, schedule, quick_review(best, schedule))
    assert table["plan"] == ("This plan", "Late swap", "Run to failure")
    assert table["difference"][1] == pytest.approx(1800 + 6 * 20 - (50 + 0.5 * 20))
    loaded = named.load_plan(best, "Late swap")
    assert np.array_equal(plan_of(loaded), plan_of(edited)) and planning_of(loaded).pins == {(0, 11): REPLACE}
    with pytest.raises(InputError, match="already"):
        named.keep_plan(loaded, " Late swap ")
    assert named.plan_names(named.delete_plan(loaded, "Late swap")) == []


def test_a_done_job_enters_the_logbook_and_the_next_plan_starts_from_the_new_age(project):
    project = edits.set_action(edits.set_action(project, (0, 0), REPAIR), (1, 0), REPLACE)
    jobs = [job_at(project, 0, 0), job_at(project, 1, 0)]
    done = mark_done(project, jobs, Outcome(day=date(2025, 1, 11)), TODAY)
    row = done[LOGBOOK].row(0)
    assert (row["start"], row["kind"], row["cost"], row["whole_asset"]) == (datetime(2025, 1, 11), "repair", 700, True)
    assert job_at(done, 0, 0).done
    assert not [job for job in next_jobs(done) if job.period == 0 and job.asset != "P3"]
    with pytest.raises(InputError, match="already"):
        mark_done(done, jobs, Outcome(), TODAY)
    with pytest.raises(InputError, match="is done"):
        edits.set_action(done, (0, 0), INSPECT)
    again = start_again(done, restart_day(done, TODAY))
    ages = planning_of(again).problem.assets.age_h
    assert ages == pytest.approx([(2000 + 240) * 0.4 + 216, 216, 3500 + 456])
    assert not planning_of(again).pins


def test_a_fitted_asset_is_renewed_by_its_done_job_and_no_guess_becomes_a_logged_price():
    project = edits.set_action(optimised(wearing_logbook()), (0, 0), REPLACE)
    schedule = stored_schedule(project)
    done = mark_done(project, [job_at(project, 0, 0)], Outcome(schedule.calendar.last_days[0]), TODAY)
    assert stored_schedule(done).calendar == schedule.calendar
    assert asset_prices(done)["Mill"].replace_cost.is_guess
    assert planning_of(start_again(done, schedule.calendar.first_day(1))).problem.assets.age_h[0] == 24


def test_a_job_done_on_the_plans_first_day_counts_once():
    project = optimised(edits.set_prices(wearing_logbook(), ["Mill"], {"replace_cost": 3000}))
    schedule = stored_schedule(project)
    job, start = job_at(project, 0, 0), schedule.calendar.start
    assert job.action == REPLACE
    done = mark_done(project, [job], Outcome(start), start)
    assert stored_schedule(done).figures.age_h[0, 0] == pytest.approx(schedule.figures.age_h[0, 0])


def test_jobs_that_a_later_start_leaves_behind_are_counted():
    project = optimised(three_pumps())
    missed = int(stored_schedule(project).is_renewal[:, :3].sum())
    moved = with_settings(project, plan_start=date(2025, 4, 1))
    assert missed > 1 and f"after {missed} of its jobs" in limits_said(moved)


def test_work_pinned_in_a_closed_period_is_pointed_out():
    pinned = edits.set_action(optimised(three_pumps(closed_periods="8")), (0, 7), REPLACE)
    assert "Work is pinned in Aug 2025, which is closed." in limits_said(pinned)


@pytest.mark.parametrize("project", [wearing_logbook(), plant({"shape": None, "scale_h": None, "age_h": None})])
def test_ticking_jobs_off_is_no_evidence_that_nothing_failed(project):
    project = optimised(project)
    schedule = stored_schedule(project)
    done = mark_done(project, [job_at(project, 0, period) for period in range(6)], Outcome(), date.today())
    assert stored_schedule(done).figures.cost == pytest.approx(schedule.figures.cost)
    again = planning_of(start_again(done, schedule.calendar.first_day(6)))
    assert again.assets[0].life.scale_h == pytest.approx(schedule.planning.assets[0].life.scale_h)
