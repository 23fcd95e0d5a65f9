"""Tasks in the plan: their dates, the crew's hours, shutdowns, and planning again."""

import json
import runpy
from collections import Counter, defaultdict
from datetime import date, timedelta
from itertools import pairwise

import pytest

from algorithms.progress import Progress
from algorithms.schedule.problem import NONE, REPLACE
from domain.core.analysis import State, result_state
from domain.core.errors import InputError, NoFeasiblePlan
from domain.plant.calendar import LEAVE, SHUTDOWNS
from domain.plant.logbook import LOGBOOK
from domain.plant.trades import TRADES
from domain.programme.tasks import TASKS
from domain.schedule.analysis import SCHEDULE
from domain.schedule.gantt.chart import Gantt
from domain.schedule.gantt.rows import Selection
from domain.schedule.model.planning import planning_of
from domain.schedule.opportunity import OPPORTUNITY
from domain.schedule.plan import edits
from domain.schedule.plan.done import Outcome, mark_done, start_again
from domain.schedule.plan.jobs import planned_jobs
from domain.schedule.plan.stored import stored_schedule
from domain.schedule.results import named_plans
from domain.schedule.results.alternatives import quick_review
from domain.schedule.shutdowns import SHUTDOWN_REVIEW
from domain.schedule.tables import DROPPED_JOBS
from domain.schedule.wording.limits import broken_limits
from domain.workbook.files import open_project, save_project
from domain.workflow import with_overrides
from main import main
from tests.domain.schedule.plants import MONDAY, optimised, plant, run, three_pumps, with_rows, with_settings, workshop

WEEKLY = {"id": "T1", "asset": "P1", "text": "Grease", "interval_h": 168, "duration_h": 2, "cost": 30}
RENEWAL = {"id": "T2", "asset": "P1", "text": "Swap", "interval_h": 2920, "duration_h": 5, "cost": 1500}
WEEK = timedelta(days=7)


def with_task(project, task, **changes):
    return with_rows(project, TASKS, task | changes)


def days_of(project, task):
    return [job.due for job in planned_jobs(project) if job.task_id == task]


def test_every_round_counts_in_cost_crew_hours_and_budget():
    bare = plant({"shape": 1})
    project = with_task(bare, WEEKLY, first_due=date(2025, 1, 1))
    result = run(project)
    assert result.table("periods")["tasks"] == (5, 4, 4, 5, 4, 4, 5, 4, 4, 5, 4, 5)  # the Wednesdays of 2025
    assert result.table("periods")["crew_hours"][0] == 5 * 2 + 0.5
    assert result.summary["cost"] - run(bare).summary["cost"] == pytest.approx(53 * 30)
    assert result.table("outlook")["cost"][0] == pytest.approx(result.summary["cost"])
    with pytest.raises(NoFeasiblePlan, match=r"budget.*can be met is 2190"):
        run(with_settings(project, budget=2000))


def test_a_daily_round_falls_on_working_days_and_a_longer_task_replaces_a_weekly_one():
    tasks = {"interval_h": 24}, {"interval_h": 168}, {"interval_h": 672, "includes": "T2", "duration_h": 6, "cost": 300}
    project = optimised(workshop(*tasks, periods=8, country="DE-BY"))
    assert len(days_of(project, "T1")) == 39 and date(2025, 1, 6) not in days_of(project, "T1")
    assert (len(days_of(project, "T2")), len(days_of(project, "T3"))) == (6, 2)
    schedule, jobs = stored_schedule(project), planned_jobs(project)
    assert schedule.load.sum() == sum(job.hours for job in jobs) and schedule.cost == sum(job.price for job in jobs)


def test_work_that_names_no_trade_is_held_to_the_only_trades_hours():
    tasks = [{"interval_h": 672, "trade": None, "first_due": MONDAY + WEEK}] * 2
    project = workshop(*tasks, hours=4, periods=4)
    result, jobs = run(project), planned_jobs(optimised(project))
    assert [job.trade for job in jobs] == ["Mechanical"] * 2 and jobs[0].period != jobs[1].period
    assert "Tasks that name no trade are given to Mechanical, the only one." in result.warnings
    two_trades = run(with_rows(project, TRADES, {"trade": "Electrical", "hours_per_week": 40}))
    assert any(warning.startswith("These tasks name no trade") for warning in two_trades.warnings)


def test_a_governing_task_is_the_assets_only_renewal_and_is_costed_once():
    project = optimised(with_task(plant({}), RENEWAL, renews_asset=True))
    assert [job.period for job in planned_jobs(project) if job.text != "Inspect"] == [0, 4, 8]
    assert stored_schedule(project).work_cost[0, 4] == 1500
    assert run(project).table("outlook")["renewal"] == ("Fixed interval: 4 months",)
    with pytest.raises(InputError, match="fixed interval governs"):
        edits.move_job(project, (0, 4), 6)
    moved = stored_schedule(edits.move_job(project, (0, 4), 3))
    assert (moved.plan[0] == REPLACE).nonzero()[0].tolist() == [0, 3, 7, 11]


def test_a_governing_tasks_first_date_is_kept():
    project = with_task(plant({}), RENEWAL, renews_asset=True, first_due=date(2025, 3, 5))
    assert (planning_of(project).problem.default_plan[0] == REPLACE).nonzero()[0].tolist() == [2, 6, 10]


def test_ten_undated_yearly_jobs_fit_a_small_crew():
    result = run(workshop(*[{"interval_h": 8760, "needs_stop": True}] * 10, hours=20))
    jobs = result.table("jobs").records
    assert Counter(job.task for job in jobs).keys() == {f"T{n}" for n in range(1, 11)}
    assert max(Counter(job.period for job in jobs).values()) <= 5 and result.summary["hours_short"] == 0


def test_jobs_avoid_weekends_holidays_and_leave_and_an_assets_stops_share_a_day():
    project = workshop(
        *[{"interval_h": 336, "needs_stop": True, "since_h": 0}] * 2, {"interval_h": 730}, hours=40, country="US"
    )
    leave = {"first_day": date(2025, 7, 7), "last_day": date(2025, 7, 9), "trade": "mechanical"}
    project = optimised(with_rows(project, LEAVE, leave))
    days = {job.due for job in planned_jobs(project)}
    assert {day.weekday() for day in days} <= set(range(5))
    assert days.isdisjoint({date(2025, 1, 20), date(2025, 5, 26), *(date(2025, 7, day) for day in (4, 7, 8, 9))})
    assert days_of(project, "T1") == days_of(project, "T2")


@pytest.mark.parametrize("interval_days", [28, 30, 91])
def test_no_gap_of_a_statutory_task_exceeds_its_interval_by_a_day(interval_days):
    last = MONDAY - timedelta(days=11)
    task = {"interval_h": 24 * interval_days, "statutory": True, "last_done": last}
    project = optimised(workshop(task, *[{"interval_h": 504}] * 3, hours=16, country="DE"))
    assert max((after - before).days for before, after in pairwise([last, *days_of(project, "T1")])) <= interval_days


def test_too_much_work_is_an_answer():
    result = run(workshop(*[{"interval_h": 672, "since_h": 0}] * 6, hours=4, periods=12))
    load = result.table("load")
    assert max(load["hours"]) == 4 and sum(load["short_h"]) == result.summary["hours_short"] > 0
    assert len(result.table("put_off")) == result.summary["put_off"] > 0 and "put off" in result.findings[0]


@pytest.mark.parametrize("hours", [None, 40])
def test_one_cap_on_all_hours_holds_for_the_tasks_too(hours):
    tasks = [{"interval_h": 2190, "since_h": 1000, "trade": trade} for trade in ("Mechanical", "Electrical", None)]
    result = run(workshop(*tasks, hours=hours, max_crew_hours=5, periods=26))
    assert max(result.table("periods")["crew_hours"]) == 4 and not result.summary["put_off"]


def test_tasks_and_whole_assets_share_the_budget():
    summary = run(with_task(three_pumps(periods=6, budget=3000), WEEKLY, interval_h=2190, cost=400)).summary
    assert 2000 < summary["spend"] <= 3000 and summary["tasks"] == 1 and summary["lower_bound"] <= summary["cost"]


def test_a_missed_statutory_job_is_due_at_once_and_keeps_its_number():
    project = optimised(workshop({"interval_h": 8760, "statutory": True, "first_due": MONDAY + 2 * WEEK}))
    missed = planned_jobs(project)[0]
    again = planned_jobs(optimised(start_again(project, MONDAY + 4 * WEEK)))[0]
    assert (again.due, again.number) == (MONDAY + 4 * WEEK, missed.number)


def test_fixed_dates_roll_forward_stay_after_a_late_job_and_are_not_skipped_once_planned():
    project = optimised(workshop({"interval_h": 2190, "fixed_dates": True, "first_due": date(2024, 2, 12)}))
    first = planned_jobs(project)[0]
    assert [day.month for day in days_of(project, "T1")] == [2, 5, 8, 11]
    start = date(2025, 3, 17)
    assert days_of(optimised(start_again(project, start)), "T1")[0] < start + WEEK
    done = mark_done(project, [first], Outcome(date(2025, 3, 12)), start)
    assert [day.month for day in days_of(optimised(start_again(done, start)), "T1")] == [5, 8, 11, 2]


def test_todays_programme_keeps_the_overhauls_that_the_logbook_shows():
    log = [
        {"asset": "P1", "start": date(2022 + n // 2, 1 + 6 * (n % 2), 2), "kind": "repair", "whole_asset": True}
        for n in range(6)
    ]
    project = optimised(with_rows(with_task(plant({}), WEEKLY), LOGBOOK, *log))
    assert quick_review(project, stored_schedule(project)).baselines["today"].schedule.renewals in (2, 3)


def test_planning_again_moves_no_undated_job_and_renumbers_none():
    project = optimised(workshop(*[{"interval_h": hours} for hours in (168, 730, 2190, 4380, 8760, 8760)], hours=12))
    start, before = MONDAY + 4 * WEEK, planned_jobs(project)
    done = mark_done(project, [job for job in before if job.due < start], Outcome(), start)
    assert set(done[LOGBOOK]["task"]) <= set(project[TASKS]["id"]) and set(done[LOGBOOK]["order"]) == {None}
    after = {job.number: job for job in planned_jobs(optimised(start_again(done, start)))}
    assert all(after[job.number].due == job.due for job in before if job.due >= start)
    assert all(number > len(before) for number in after.keys() - {job.number for job in before})


def test_the_frozen_weeks_stay_though_a_price_changes():
    def planned(failure_cost, stored=None, **settings):
        part = {"kind": "renew", "shape": 3, "scale_h": 6000, "since_h": 5000, "failure_cost": failure_cost}
        project = workshop(part, periods=26, **settings)
        return optimised(stored.with_tables(project[TASKS]) if stored else project)

    first = planned(50_000)
    assert planned_jobs(first)[0].period == 0
    assert planned_jobs(planned(110, first))[0].due == planned_jobs(first)[0].due
    afresh = planned(110, with_settings(first, keep_plan=False))
    assert not planned_jobs(afresh) and len(afresh[DROPPED_JOBS]) == len(planned_jobs(first))


def test_a_tasks_job_moves_within_its_window_is_pinned_and_comes_back_with_a_named_plan(tmp_path):
    project = optimised(workshop({"interval_h": 20 * 168, "since_h": 10 * 168}, periods=26))
    schedule, (job,) = stored_schedule(project), planned_jobs(project)
    cell = (job.line, job.period)
    assert job.period == 9 and edits.move_window(schedule, cell) == range(7, 12)
    moved = optimised(edits.move_job(named_plans.keep_plan(project, "First"), cell, 14))
    assert [(each.number, each.period, each.pinned) for each in planned_jobs(moved)] == [(1, 14, True)]
    assert "put off" in broken_limits(stored_schedule(edits.move_job(project, cell, 14)))[0]
    assert planned_jobs(named_plans.load_plan(moved, "First"))[0].period == 9
    assert planned_jobs(optimised(edits.set_action(project, cell, NONE)))[0].period in (8, 10)
    save_project(moved, tmp_path / "plant.xlsx")
    reopened = open_project(tmp_path / "plant.xlsx")
    assert result_state(reopened, SCHEDULE) is State.CURRENT and planned_jobs(reopened) == planned_jobs(moved)


@pytest.mark.parametrize(("statutory", "weeks"), [(False, [5]), (True, [0, 5])])
def test_an_overdue_job_that_is_dragged_later_is_not_planned_twice_unless_the_law_asks(statutory, weeks):
    project = optimised(workshop({"interval_h": 17520, "since_h": 20000, "statutory": statutory}, periods=26))
    (job,) = planned_jobs(project)
    assert [each.period for each in planned_jobs(optimised(edits.move_job(project, (job.line, 0), 5)))] == weeks


@pytest.mark.parametrize(("weeks_on", "next_weeks"), [(2, [0, 4, 8]), (3, [1, 5, 9])])
def test_after_a_missed_job_the_next_ones_keep_their_interval(weeks_on, next_weeks):
    """It is done at once, unless the next is already in a frozen week."""
    project = optimised(workshop({"interval_h": 4 * 168, "last_done": MONDAY - 3 * WEEK - timedelta(days=3)}))
    assert [job.period for job in planned_jobs(project)][:2] == [0, 4]
    again = optimised(start_again(project, MONDAY + weeks_on * WEEK))
    assert [job.period for job in planned_jobs(again)][:3] == next_weeks
    assert not any("Earlier" in said for said in broken_limits(stored_schedule(again)))


def test_a_shutdown_gathers_the_stops_and_another_date_is_priced():
    tasks = [{"interval_h": 8760, "since_h": 168 * weeks, "needs_stop": True} for weeks in (30, 34)]
    shutdown = {
        "name": "Spring",
        "first_day": date(2025, 5, 24),
        "last_day": date(2025, 5, 25),
        "area": "north",
        "hours": 16,
    }
    project = optimised(
        with_rows(workshop(*tasks, {"interval_h": 8760, "since_h": 5000, "shutdown_only": True}), SHUTDOWNS, shutdown)
    )
    assert {(job.due, job.shutdown) for job in planned_jobs(project)} == {(date(2025, 5, 24), "Spring")}
    assert stored_schedule(project).cost == 300 and stored_schedule(project).downtime_h == 0
    review = SHUTDOWN_REVIEW.run(project, Progress())
    assert [(row.jobs, row.hours, row.available_h) for row in review.table("shutdown_hours").records] == [(3, 12, 16)]
    costs = {row.first_day: row.extra_cost for row in review.table("shutdown_dates").records}
    assert costs[date(2025, 5, 24)] == 0 and costs[date(2025, 5, 24) - 8 * WEEK] > 400


@pytest.mark.parametrize(("first_day", "is_late"), [(4, False), (7, True)])
def test_a_statutory_job_is_in_time_in_a_shutdown_that_has_begun_by_its_day(first_day, is_late):
    task = {"interval_h": 8760, "last_done": date(2024, 8, 5), "statutory": True, "shutdown_only": True}
    shutdown = {"name": "August", "first_day": date(2025, 8, first_day), "last_day": date(2025, 8, 8)}
    project = optimised(with_rows(workshop(task), SHUTDOWNS, shutdown))
    assert bool(stored_schedule(project).tasks.put_off) == (days_of(project, "T1")[0] > date(2025, 8, 5)) == is_late


def test_an_opportunity_gains_the_stop_less_the_life_given_up():
    tasks = [
        {"interval_h": 20 * 168, "since_h": 168 * weeks, "needs_stop": True, "cost": cost}
        for weeks, cost in ((16, 100), (10, 100), (2, 5000))
    ]
    project = optimised(workshop(*tasks, periods=19))

    def asked(**settings):
        return OPPORTUNITY.run(with_overrides(project, OPPORTUNITY, settings.items()), Progress()).table("jobs")

    rows = asked(asset="North", hours=24).records
    assert [row.task for row in rows] == ["T1", "T2"]
    assert [row.gain for row in rows] == [500 - 100 * row.period / 20 for row in rows]
    assert asked(asset="p1", hours=5)["task"] == ("T1",) and len(asked(asset="P1", hours=5, teams=2)) == 2
    with pytest.raises(InputError, match="Did you mean North"):
        asked(asset="Nort", hours=5)


def test_the_reference_tools_tasks_cost_what_it_scores(shared, tmp_path, capsys):
    tool, book = runpy.run_path(str(shared / "tools" / "task_model.py")), str(tmp_path / "plant.xlsx")
    problem = tool["make_problem"](4, 20, 2)
    tool["write_problem"](problem, tmp_path)
    for kind in ("assets", "trades", "programme"):
        assert main(["import", kind, str(tmp_path / f"{kind}.csv"), "--into", book]) == 0
    capsys.readouterr()
    assert main(["run", "schedule", book, "--set", "periods=20", "--set", "simulations=0", "--json"]) == 0
    output, weeks = json.loads(capsys.readouterr().out), defaultdict(list)
    for job in output["tables"]["jobs"]:
        weeks[job["task"]].append(job["period"])
    (cost, broken), summary = tool["score"](problem, weeks), output["summary"]
    assert not broken and summary["cost"] + summary["carry_over"] == pytest.approx(cost, rel=1e-3)
    assert 0.97 * cost < summary["lower_bound"] + summary["carry_over"] <= 1.001 * cost


def test_a_task_has_one_row_under_its_asset_and_rows_filter_and_group():
    project = with_task(with_task(three_pumps(), WEEKLY, trade="Oiler"), WEEKLY, id="T9", asset=None, text="Walk round")
    schedule = stored_schedule(optimised(project))

    def labels(**selection):
        return [row.label for row in Gantt.of(schedule, (), Selection(**selection)).rows]

    assert labels(group_by="area") == ["North", "P1", "Grease", "P3", "South", "P2", "Tasks of no asset", "Walk round"]
    assert labels(text="FAN") == ["P3"] and labels(text="greas") == ["P1", "Grease"] and labels(assets={"P2"}) == ["P2"]
    assert labels(group_by="trade") == ["No trade", "P1", "P2", "P3", "Walk round", "Oiler", "P1: Grease"]
